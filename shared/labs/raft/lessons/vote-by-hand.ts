import { byHandOutcome, type ClassMistake } from '../../../teaching/lessons/by-hand'
import type { Consequence } from '../../../teaching/lessons/findings'
import type { Script } from '../../../teaching/lessons/lesson'
import { byHandLesson } from '../../../teaching/lessons/one-act'
import { MISTAKES } from '../by-hand'
import type { Report } from '../report'
import { ofType, type Commands } from './steps'
import { logTable, unevenLogs } from './uneven-logs'

/** How the election ended. A lacks a committed entry, and B has it. */
interface Result {
  a: Report
  b: Report
  servers: number
}

const isRequest = ofType('RequestVote')
const leads = ({ role }: Report): boolean => role === 'leader'

function endOf({ a, b, servers }: Result): string {
  if (leads(a) && leads(b)) return `A and B both lead term ${a.term}`
  if (leads(a)) return `A leads term ${a.term} without a committed entry`
  if (leads(b)) return `B leads term ${b.term}`
  return `Nobody leads term ${a.term}, since A has ${a.votes} of ${servers} votes and B has ${b.votes}`
}

function follow({ mistake }: ClassMistake, isAboutA: boolean, { a, b }: Result): Consequence {
  const [name, candidate] = isAboutA ? ['A', a] : ['B', b]
  const isRefusal = mistake === MISTAKES.refusedVote
  if (!isRefusal && leads(a) && leads(b))
    return { harm: 'wrong', cameOfIt: `This vote helped to give term ${a.term} two leaders.` }
  if (!isRefusal && isAboutA && leads(a))
    return {
      harm: 'wrong',
      cameOfIt: 'This vote helped to elect A, which lacks a committed entry and will overwrite it.',
    }
  // Each of these two keeps from B a vote that it should have had.
  if (isRefusal !== isAboutA && !leads(a) && !leads(b))
    return {
      harm: 'stuck',
      cameOfIt: `B went without this vote, and nobody won term ${a.term}. No command is served until another election.`,
    }
  const cameOfIt = isRefusal
    ? `${name} ${leads(candidate) ? 'won' : 'lost'} without this vote. A refusal can cost time, but never an entry.`
    : leads(candidate)
      ? 'B won. It has every committed entry, and A had too few votes to lead as well.'
      : `${name} had too few votes even with this one.`
  return { harm: 'none', cameOfIt }
}

const play: Script<Commands> = async (stage) => {
  const { tabs, cast, watch, beat, turn, offer, deliver } = stage
  const [first, second] = cast('candidate A', 'candidate B')
  const cluster = await unevenLogs(stage, { deposed: first, ahead: second }, true)
  const term = (await cluster.stateOf(second)).term + 1
  const voteOf = (state: Report): string =>
    state.term < term || state.votedFor === null
      ? 'not given'
      : tabs[state.votedFor] === first
        ? 'A'
        : 'B'
  await watch({
    label: (message) => (isRequest(message) ? 'vote?' : 'yes'),
    // A's and B's answers to each other would show who erred.
    draws: (message) =>
      !stage.amongCast(message) && (isRequest(message) || message.body.voteGranted === true),
    pictures: async () => [await logTable(cluster, `Vote in term ${term}`, voteOf)],
  })
  await beat('You are all servers, and your logs differ. The leader has fallen silent.')

  for (const candidate of [first, second]) {
    await turn(candidate, 'Stand for election')
    await candidate.cohort.raft.timeOut()
  }
  const lastEntries = await Promise.all(
    [first, second].map(async (one) => (await cluster.stateOf(one)).entries.at(-1)),
  )
  const working = lastEntries.map(
    (last, i) => `${'AB'[i]}’s log ends with entry ${last?.index}, of term ${last?.term}`,
  )
  await beat(`A and B both stand in term ${term}. A’s request will reach you first.`, { working })
  await offer((message) => isRequest(message) && message.from === first.id)
  await beat('Everyone has answered A. B’s request comes next.', { working, only: isRequest })
  await offer(isRequest)
  await beat('Everyone has answered B as well. Now the candidates count.', {
    working,
    only: isRequest,
  })
  await deliver(ofType('RequestVoteReply'))

  const [a, b] = [await cluster.stateOf(first), await cluster.stateOf(second)]
  const result = { a, b, servers: tabs.length }
  const outcome = await byHandOutcome(stage, endOf(result), (mistake) =>
    follow(mistake, mistake.subject === first.id, result),
  )
  return stage.ending(outcome, { afresh: true })
}

export const voteByHand = byHandLesson({
  title: 'Give a vote?',
  problem:
    'You are a Raft server, with one vote in each term. Give it to the first candidate whose log is at least as up to date as yours. The log whose last entry is of the later term is ahead. If those terms are equal, the longer log is ahead.',
  act: 'An election by hand',
  why: 'A majority holds each committed entry, and a winner needs a majority. So a candidate that lacks such an entry must ask someone who has it, and is refused.',
  play,
})
