import type { Script } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import { between, Cluster, ofType, raftLines, ruleLines, type Commands } from './steps'

const play: Script<Commands> = async (stage) => {
  const { cast, watch, beat, ending, turn, deliver, drop, check } = stage
  const servers = cast('leads first', 'leads second', 'leads third')
  const [first, second, third] = servers
  const majority = [second, third]
  const cluster = await Cluster.of(stage, servers)
  await cluster.elect(first, majority)
  await cluster.exchange()
  await watch({ ...cluster.picture(3), draws: between(servers) })

  await turn(first, 'Put x = 1')
  await cluster.append(first, 'x', '1')
  await beat(`${first.name} leads term 1. It adds x=1 to its log as entry 1, and sends copies.`, {
    code: raftLines('function submit(command: C): boolean {'),
  })
  await cluster.exchange()
  await beat('The followers store it. A majority holds it, so the leader commits it.', {
    working: [
      '3 of 3 hold it, and 2 would be enough',
      'this commits only an entry of the leader’s own term, with all before it',
    ],
    code: raftLines('function advanceCommitIndex(): void {'),
  })
  await cluster.heartbeat(first)
  await beat(
    'The leader’s next heartbeat, a message with no entries, tells them that it is committed.',
    {
      only: ofType('AppendEntries'),
      code: raftLines('commitUpTo(Math.min(leaderCommit, lastNewIndex))'),
    },
  )

  await cluster.append(first, 'y', '7')
  await cluster.append(first, 'z', '8')
  await drop(() => true)
  cluster.cutOff = [first]
  await beat(`${first.name} is cut off. It adds entries 2 and 3, but cannot commit them.`, {
    messages: false,
  })
  await cluster.elect(second, [third])
  await cluster.append(second, 'x', '2')
  await cluster.exchange(majority)
  await cluster.heartbeat(second, majority)
  await beat(`The other two elect ${second.name} for term 2, and commit a different entry 2.`, {
    messages: false,
  })
  await cluster.elect(third, [second])
  await deliver(between([third], [second]))
  await deliver(between([second], [third]))
  cluster.cutOff = []
  await beat(`Later ${third.name} wins term 3, and the cut heals. The logs disagree.`, {
    working: [`${first.name} has not heard of a later term, so it still thinks that it leads`],
    messages: false,
  })

  await deliver()
  await deliver()
  await beat(
    `${third.name}’s heartbeat names its last entry. ${first.name} steps down, but has a different entry 2, and refuses.`,
    {
      afresh: true,
      only: ({ arrivedAt }) => arrivedAt !== undefined,
      working: [`${third.name}: entry 2 is of term 2`, `${first.name}: entry 2 is of term 1`],
      code: raftLines('if (termAt(log, prevLogIndex) !== prevLogTerm)'),
    },
  )
  await cluster.exchange()
  await check('committed-kept', 'pass')
  return ending(
    `The leader steps back to entry 1, where they agree. ${first.name} drops all after it, and takes entry 2.`,
    {
      working: ['both: entry 1 is of term 1'],
      code: ruleLines('return hasAll ? log'),
    },
  )
}

export const repair = walkThroughLesson<Commands>({
  id: 'repair',
  title: 'Copying a log, and repairing one',
  tabs: 3,
  problem:
    'A majority of the servers elects a leader for a numbered term. It adds each client’s command to its log as an entry, marked with its term, and sends it to the followers. Once a majority holds that entry, the leader commits it: it is final, and the client is told so. A leader that is cut off goes on adding entries.',
  question: {
    text: 'An old leader returns with the longest log. Its last two entries reached nobody else. What becomes of them?',
    answers: {
      'The others copy them, since the longest log wins':
        'Entries flow only from the present leader. A long log may be long with what nobody agreed to.',
      'They move to the end of the log': 'An entry never moves. Its client may ask again, though.',
      'They are erased': null,
    },
  },
  act: 'Three leaders and one log',
  why: 'A follower accepts entries only after one that matches the leader’s, so two logs that agree on an entry’s term agree on all before it. The erased entries were never committed, and no client was told that they were done.',
  play,
  practice: { kind: 'raft-commit' },
})
