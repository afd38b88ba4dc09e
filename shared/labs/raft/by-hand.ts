// A student plays a Raft server. A copy of the textbook file marks the choices, and the student's
// choice is carried out even if it is wrong.

import type { PeerId } from '../../protocol/basics'
import type { Decision } from '../../runtime/decision'
import type { Command, Stored } from './schemas'
import type { AppendEntries, Log, Message, RequestVote } from './textbook/messages'
import { raftServer, type RaftNode } from './textbook/raft'
import { lastEntryOf, termAt, type LastEntry } from './textbook/rules'

export const MISTAKES = {
  votedInOldTerm: 'Voted in a term that is over',
  votedTwice: 'Voted twice in one term',
  votedForEarlierTerm: 'Voted for a log that ends in an earlier term',
  votedForShorter: 'Voted for a shorter log that ends in the same term',
  refusedVote: 'Refused its vote to a log that is as up to date',
  obeyedOldLeader: 'Accepted entries from the leader of an earlier term',
  acceptedAfterGap: 'Accepted entries without having the one before',
  acceptedAfterOther: 'Accepted entries after one of another term',
  keptConflict: 'Kept entries that conflict with the leader’s',
  erasedNeedlessly: 'Erased entries without a conflict',
  refusedEntries: 'Refused entries that fit its log',
}

/** The student's server, and the sender of the message that has reached it. */
export interface Arrival {
  node: RaftNode<Command>
  from: PeerId
  name: string
  /** Takes on a message's term if that is later, as any answer would. */
  learnTerm: (term: number) => void
}

/** A log as the terms of its entries, such as "1, 1, 3". */
export const termsOf = (log: readonly { term: number }[]): string =>
  log.map(({ term }) => term).join(', ') || 'empty'

/** What a lesson knows an AppendEntries by. */
export const subjectOf = ({ term, prevLogIndex }: Record<string, unknown>): string =>
  `${term} ${prevLogIndex}`

const entryAt = (index: number, term: number): string =>
  index === 0 ? 'none' : `entry ${index}, of term ${term}`

/** What the textbook file would answer, and what it would then have stored. */
function trial(
  node: RaftNode<Command>,
  from: PeerId,
  message: Message<Command>,
): [boolean, Stored] {
  const stored = { ...node.stored }
  let agrees = false
  raftServer({
    ...node,
    stored,
    store: (changes) => void Object.assign(stored, changes),
    send: (_, reply) => {
      agrees =
        ('voteGranted' in reply && reply.voteGranted) || ('success' in reply && reply.success)
    },
    apply: () => undefined,
    after: () => () => undefined,
    random: () => 0,
  }).onMessage(from, message)
  return [agrees, stored]
}

type Reason = [mistake: string, why: string]

function byLogs(its: LastEntry, own: LastEntry): Reason {
  if (its.lastLogTerm !== own.lastLogTerm)
    return [
      MISTAKES.votedForEarlierTerm,
      `Its log ends in term ${its.lastLogTerm}, and yours in term ${own.lastLogTerm}. The later term is ahead, whichever log is longer.`,
    ]
  return [
    MISTAKES.votedForShorter,
    `Both logs end in term ${own.lastLogTerm}, so length decides. Its log must be at least as long as yours: it has ${its.lastLogIndex}, and you have ${own.lastLogIndex}.`,
  ]
}

export function giveVote({ node, from, name, learnTerm }: Arrival, request: RequestVote): Decision {
  const { currentTerm, votedFor, log } = node.stored
  const [isGranted] = trial(node, from, request)
  const hasVoted = request.term === currentTerm && votedFor !== null && votedFor !== from
  const [mistake, why]: Reason =
    request.term < currentTerm
      ? [
          MISTAKES.votedInOldTerm,
          `Term ${request.term} is over, since you know of term ${currentTerm}.`,
        ]
      : hasVoted
        ? [
            MISTAKES.votedTwice,
            `Your one vote in term ${currentTerm} is given, however good this log is.`,
          ]
        : byLogs(request, lastEntryOf(log))
  const answer = (voteGranted: boolean) => (): void => {
    learnTerm(request.term)
    if (voteGranted) node.store({ votedFor: from })
    node.send(from, { type: 'RequestVoteReply', term: node.stored.currentTerm, voteGranted })
  }
  return {
    question: `${name} stands in term ${request.term}. Do you give it your vote?`,
    facts: [
      ['Your term', String(currentTerm)],
      ['Its term', String(request.term)],
      [
        `Your vote in term ${request.term}`,
        request.term < currentTerm ? 'too late' : hasVoted ? 'given' : 'not given',
      ],
      ['Your log ends with', entryAt(log.length, termAt(log, log.length))],
      ['Its log ends with', entryAt(request.lastLogIndex, request.lastLogTerm)],
    ],
    choices: [
      { label: 'Vote for it', mistake, act: answer(true) },
      { label: 'Refuse', mistake: MISTAKES.refusedVote, act: answer(false) },
    ],
    right: isGranted ? 0 : 1,
    why,
    subject: from,
  }
}

function whyRefuse({ currentTerm, log }: Stored, request: AppendEntries<Command>): Reason {
  const { term, prevLogIndex, prevLogTerm } = request
  if (term < currentTerm)
    return [
      MISTAKES.obeyedOldLeader,
      `It led term ${term}, and you know of term ${currentTerm}. A deposed leader is refused, even if its entries fit.`,
    ]
  if (prevLogIndex > log.length)
    return [
      MISTAKES.acceptedAfterGap,
      `You have no entry ${prevLogIndex} for the new ones to follow.`,
    ]
  return [
    MISTAKES.acceptedAfterOther,
    `Your entry ${prevLogIndex} is of term ${termAt(log, prevLogIndex)}, and the leader’s is of term ${prevLogTerm}. So the logs differ before the new entries.`,
  ]
}

export function acceptEntries(
  { node, from, name, learnTerm }: Arrival,
  request: AppendEntries<Command>,
): Decision {
  const { currentTerm, log } = node.stored
  const { term, prevLogIndex, prevLogTerm, entries } = request
  const [isAccepted, after] = trial(node, from, request)
  const hasConflict = log.some((entry, i) => entry !== after.log[i])
  const [wrongly, whyNot] = isAccepted ? [] : whyRefuse(node.stored, request)

  const answer = (success: boolean, index: number, newLog: Log<Command>) => (): void => {
    learnTerm(term)
    node.store({ log: newLog })
    node.send(from, { type: 'AppendEntriesReply', term: node.stored.currentTerm, success, index })
  }
  const accept = (kept: Log<Command>): (() => void) =>
    answer(true, prevLogIndex + entries.length, [...kept, ...entries])
  const refuse = {
    label: 'Refuse',
    mistake: MISTAKES.refusedEntries,
    act: answer(false, Math.max(0, Math.min(prevLogIndex - 1, log.length)), log),
  }
  const keep = {
    label: 'Accept, and erase nothing',
    mistake: wrongly ?? MISTAKES.keptConflict,
    act: accept(log),
  }
  const erase = {
    label: `Accept, and erase from entry ${prevLogIndex + 1} on`,
    mistake: wrongly ?? MISTAKES.erasedNeedlessly,
    act: accept(log.slice(0, prevLogIndex)),
  }
  const choices = log.length > prevLogIndex ? [keep, erase, refuse] : [keep, refuse]
  const fit =
    prevLogIndex === 0
      ? 'The new entries begin the log, so they fit.'
      : `Your entry ${prevLogIndex} is of term ${prevLogTerm} too, so the logs agree up to there.`
  const rest = hasConflict
    ? 'But you have an entry of another term where a new one belongs. It must go, with all after it.'
    : 'Nothing of yours conflicts with the new entries.'
  return {
    question: `${name} sends you entries. Do you accept them?`,
    facts: [
      ['Your term', String(currentTerm)],
      ['Its term', String(term)],
      ['Your entries’ terms', termsOf(log)],
      ['The new entries’ terms', termsOf(entries)],
      ['They must follow', entryAt(prevLogIndex, prevLogTerm)],
    ],
    choices,
    right: choices.indexOf(!isAccepted ? refuse : hasConflict ? erase : keep),
    why: whyNot ?? `${fit} ${rest}`,
    subject: subjectOf({ term, prevLogIndex }),
  }
}
