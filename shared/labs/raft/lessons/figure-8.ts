// The paper's Figure 8, with its servers and terms. Where it crashes a server, this cuts it off.

import type { Lesson, Script, Stage } from '../../../teaching/lessons/lesson'
import { Cluster, ruleLines, type Commands, type Server } from './steps'

type Five = [Server, Server, Server, Server, Server]

const COMMIT_RULE = ruleLines('return isMajority(holders.length')
const VOTE_RULE = ruleLines('? candidate.lastLogIndex', ': candidate.lastLogTerm')

const WRONG_RULE = 'wrong: commit any entry that a majority holds'
const RAFT_RULE = 'Raft: count copies only of an entry of the leader’s own term'

/** Parts (a) to (c). */
async function untilCopied(stage: Stage<Commands>, ownTermOnly: boolean): Promise<[Cluster, Five]> {
  const { host, cast, watch, beat, turn, drop } = stage
  const servers = cast('S1', 'S2', 'S3', 'S4', 'S5')
  const [s1, s2, s3, s4, s5] = servers
  await host.cohort.raft.configure({ ownTermOnly })
  const cluster = await Cluster.of(stage, servers)
  await cluster.commitFirstEntry(s2)
  await cluster.elect(s1, servers)
  await cluster.exchange()
  await watch({ ...cluster.picture(3), messages: false })

  await turn(s1, 'Put x = 2')
  await cluster.append(s1, 'x', '2')
  await cluster.exchange([s1, s2])
  cluster.cutOff = [s1]
  await beat(
    `${ownTermOnly ? 'Once more, with Raft’s rule.' : 'First, with a wrong rule.'} ${s1.name} leads term 2, copies entry 2 only to ${s2.name}, and is cut off.`,
    { working: [ownTermOnly ? RAFT_RULE : WRONG_RULE] },
  )
  await cluster.elect(s5, [s3, s4])
  await cluster.append(s5, 'x', '3')
  await drop(() => true)
  cluster.cutOff = [s1, s5]
  await beat(
    `${s3.name} and ${s4.name} elect ${s5.name} for term 3. It adds its own entry 2, and is cut off too.`,
    { working: ['with its own vote, that is 3 of 5'] },
  )
  cluster.cutOff = [s5]
  await cluster.heartbeat(s1, [s1, s3])
  await cluster.elect(s1, [s2, s3])
  await cluster.exchange([s1, s2, s3])
  return [cluster, servers]
}

const byCounting: Script<Commands> = async (stage) => {
  const { beat, ending, turn, check } = stage
  const [cluster, [s1, s2, s3, s4, s5]] = await untilCopied(stage, false)
  const rest = [s2, s3, s4, s5]
  await beat(
    `${s1.name} is back, and wins term 4. It copies its old entry to ${s3.name}, and calls it committed.`,
    { working: ['3 of 5 hold entry 2 of term 2', WRONG_RULE] },
  )
  cluster.cutOff = [s1]
  await cluster.heartbeat(s5, [s3, s5])
  await turn(s5, 'Stand for election')
  await cluster.elect(s5, rest)
  await beat(
    `${s1.name} is cut off again, and ${s5.name} is back. Its log ends in a later term, so it wins term 5.`,
    {
      working: ['its log ends in term 3, and the voters’ in 2, 2 and 1'],
      code: VOTE_RULE,
    },
  )
  await cluster.exchange(rest)
  await check('committed-kept', 'fail')
  return ending(`${s5.name} overwrites entry 2, although a client was told that x=2 was done.`, {})
}

const ownTermOnly: Script<Commands> = async (stage) => {
  const { beat, ending, turn, check } = stage
  const [cluster, [s1, s2, s3, s4, s5]] = await untilCopied(stage, true)
  await beat(
    `${s1.name} wins term 4, and copies its old entry to ${s3.name}. This time that commits nothing.`,
    {
      working: ['3 of 5 hold entry 2 of term 2', 'but the leader’s own term is 4'],
      code: COMMIT_RULE,
    },
  )
  await turn(s1, 'Put y = 4')
  await cluster.append(s1, 'y', '4')
  await cluster.exchange([s1, s2, s3])
  await beat('A majority gets entry 3, of the leader’s own term. That commits entry 2 as well.', {
    working: ['3 of 5 hold entry 3 of term 4'],
    code: COMMIT_RULE,
  })
  cluster.cutOff = [s1]
  await cluster.heartbeat(s5, [s3, s5])
  await cluster.elect(s5, [s2, s3, s4])
  const { votes } = await cluster.stateOf(s5)
  await check('committed-kept', 'pass')
  return ending(`${s5.name} stands in term 5 as before, but now only ${s4.name} votes for it.`, {
    working: [
      'its log ends in term 3, and the voters’ in 4, 4 and 1',
      `${votes} of 5 votes is no majority`,
    ],
    code: VOTE_RULE,
  })
}

export const figure8: Lesson<Commands> = {
  id: 'figure-8',
  title: 'Figure 8: a majority is not enough',
  kind: 'experiment',
  tabs: 5,
  problem:
    'Five servers each keep a log of commands, and a majority elects a leader for a numbered term. Each entry is marked with the term in which it was added. A server votes only for a log that is as up to date as its own: the later last term wins, and then the longer log. To call an entry committed is to promise that it is never lost. When may a leader do that? This is Figure 8 of the Raft paper.',
  question: {
    text: 'The leader of term 4 sees that three of five servers hold an entry of term 2. Can that entry still be lost?',
    answers: {
      'No, since any majority of voters includes one that holds it':
        'It does, but that voter compares only last entries. A rival’s entry of term 3 beats it.',
      'Only if one of the three loses its log': 'No log need be lost. A new leader overwrites it.',
      'Yes, even if every server keeps its log': null,
    },
  },
  practice: { kind: 'raft-commit' },
  acts: [
    {
      id: 'by-counting',
      title: 'Committing by counting copies',
      why: 'An entry keeps its old term when it is copied. So a majority can hold it and still vote for a server that lacks it, if that server’s last entry is of a later term.',
      play: byCounting,
    },
    {
      id: 'own-term',
      title: 'Committing only the leader’s own term',
      why: 'Once a majority holds an entry of the present term, no log without it can be as up to date as theirs. Every later leader has that entry, and all that come before it.',
      play: ownTermOnly,
    },
  ],
}
