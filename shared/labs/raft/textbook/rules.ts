// The three rules that keep a committed entry in Raft's log for ever. Each is easy to get wrong.

import type { Log, RequestVote } from './messages'

/** 0 where the log has no entry, as before the first. */
export const termAt = (log: Log, index: number): number => log[index - 1]?.term ?? 0

export const isMajority = (count: number, servers: number): boolean => count > servers / 2

export type LastEntry = Pick<RequestVote, 'lastLogIndex' | 'lastLogTerm'>

export function lastEntryOf(log: Log): LastEntry {
  return { lastLogIndex: log.length, lastLogTerm: termAt(log, log.length) }
}

/** Whether a candidate's log is at least as up to date as the voter's (§5.4.1). */
export function isUpToDate(candidate: LastEntry, voter: LastEntry): boolean {
  return candidate.lastLogTerm === voter.lastLogTerm
    ? candidate.lastLogIndex >= voter.lastLogIndex
    : candidate.lastLogTerm > voter.lastLogTerm
}

/** A follower's log once it has accepted these entries. Only a conflict cuts it (§5.3). */
export function withEntries<C>(log: Log<C>, prevLogIndex: number, entries: Log<C>): Log<C> {
  const hasAll = entries.every(({ term }, i) => termAt(log, prevLogIndex + 1 + i) === term)
  // The message may be an old one, and what follows its entries may be committed.
  return hasAll ? log : [...log.slice(0, prevLogIndex), ...entries]
}

/** What a leader knows. `matchIndex` has a number for each server, and its own log's length. */
export interface Copies {
  log: Log
  currentTerm: number
  matchIndex: readonly number[]
}

/** Whether a leader may commit entry N, and with it all before (§5.4.2). */
export function mayCommit(N: number, { log, currentTerm, matchIndex }: Copies): boolean {
  const holders = matchIndex.filter((index) => index >= N)
  // An earlier term's entry can be overwritten even when a majority holds it: see Figure 8.
  return isMajority(holders.length, matchIndex.length) && termAt(log, N) === currentTerm
}

export const RULES = { isUpToDate, withEntries, mayCommit }
export type Rules = typeof RULES
