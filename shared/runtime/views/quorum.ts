// Dynamic voting: a part may go on if it holds a majority of the last part that did.
// Attempts count too, since one may have succeeded without our hearing of it.

import type { PeerId } from '../../protocol/basics'
import type { History, Primary } from '../../protocol/views'

export const NO_HISTORY: History = { formed: null, attempts: [], departed: [], stoodDown: {} }

export function primariesOf({ formed, attempts }: History): Primary[] {
  return formed ? [formed, ...attempts] : attempts
}

export function latestPrimary(history: History): number {
  return Math.max(history.overruled ?? 0, ...primariesOf(history).map(({ number }) => number))
}

/** A part that was told to go on overrules the others, however many views they have had since. */
function isLater(a: Primary, b: Primary | null): boolean {
  return !b || ((a.start ?? 0) - (b.start ?? 0) || a.number - b.number) > 0
}

/** The `start` of a new majority view: itself if it needs no earlier majority, or else theirs. */
export function startOf(number: number, history: History, forced: boolean): number {
  const starts = primariesOf(history).map(({ start = 0 }) => start)
  return forced || starts.length === 0 ? number : Math.max(...starts)
}

export function mergeHistories(histories: History[]): History {
  let formed: Primary | null = null
  for (const history of histories) {
    if (history.formed && isLater(history.formed, formed)) formed = history.formed
  }
  // Of attempts with the same members and voters only the latest matters.
  const attempts = new Map<string, Primary>()
  for (const attempt of histories.flatMap((history) => history.attempts)) {
    const members = `${attempt.members.join()} ${attempt.voters?.join()}`
    const newest = attempts.get(members) ?? formed
    if (isLater(attempt, newest)) attempts.set(members, attempt)
  }
  const merged: History = { ...NO_HISTORY, formed, attempts: [...attempts.values()] }
  const highest = Math.max(...histories.map(latestPrimary))
  if (highest > latestPrimary(merged)) merged.overruled = highest
  const voters = new Set(primariesOf(merged).flatMap((primary) => primary.members))
  const departed = new Set(histories.flatMap((history) => history.departed))
  const stoodDown: History['stoodDown'] = {}
  for (const [id, upTo] of histories.flatMap((history) => Object.entries(history.stoodDown))) {
    if (upTo >= (stoodDown[id] ?? formed?.number ?? 0)) stoodDown[id] = upTo
  }
  return { ...merged, departed: [...departed].filter((id) => voters.has(id)), stoodDown }
}

/** Whether the tab has given up its place in the view of that number. */
export function hasWithdrawn(id: PeerId, number: number, history: History): boolean {
  return history.departed.includes(id) || number <= (history.stoodDown[id] ?? -1)
}

/**
 * Whose votes count. When all the voters have withdrawn, the other members get the vote, and when
 * those have too, the ones that will be back. Each step is safe because a tab passes on its
 * history as it withdraws: whoever knows that all of them did also knows of all that they tried.
 */
export function votersOf(primary: Primary, history: History): PeerId[] {
  const { number, members, voters = members } = primary
  const stays = (id: PeerId): boolean => !hasWithdrawn(id, number, history)
  if (voters.some(stays)) return voters.filter(stays)
  if (members.some(stays)) return members.filter(stays)
  return members.filter((id) => !history.departed.includes(id))
}

export function isMajority(part: readonly PeerId[], voters: readonly PeerId[]): boolean {
  return 2 * voters.filter((id) => part.includes(id)).length > voters.length
}

/** If no earlier voter is left, as in a new room, only a part with `everyone` is a quorum. */
export function isQuorum(members: readonly PeerId[], history: History, everyone: boolean): boolean {
  if (!history.formed && !everyone) return false
  return primariesOf(history).every((primary) => {
    const voters = votersOf(primary, history)
    return voters.length === 0 ? everyone : isMajority(members, voters)
  })
}
