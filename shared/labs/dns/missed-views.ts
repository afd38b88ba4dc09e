// Pieces the room's past views together from its members' logs.
//
// A room that begins again may count its views from a lower number. So a number alone does not say
// that one view came after another.

import type { HolderLog, Missed, PastView } from './messages'

export const isUnknown = ({ members }: PastView): boolean => members.length === 0

export const numberOf = ({ view, formerly }: PastView): number => formerly ?? view

const rangeOf = ({ missed }: PastView): Missed => missed ?? { after: 0, upTo: Infinity }

/** Whether the room went on from the missed views without using that number. */
const skips = ({ upTo, next = 0 }: Missed, number: number): boolean =>
  upTo < number && number < next

/** What some log knows of the majority views above `after`, up to `upTo`. */
function accountOf(missed: Missed, logs: HolderLog[]): PastView[] | undefined {
  const { after, upTo, last } = missed
  const isLast = (past: PastView): boolean =>
    numberOf(past) === upTo &&
    !isUnknown(past) &&
    past.missing.every((id) => last?.includes(id) ?? true)
  const witness = logs.find((log) => log.pastViews.some(isLast))
  if (witness)
    return witness.pastViews.filter((past) => after < numberOf(past) && numberOf(past) <= upTo)
  // A later handover accounts for them too. Its log is not the latest if our part was told to go on.
  const lacksThem = (past: PastView): boolean =>
    isUnknown(past) && rangeOf(past).after < upTo && after < rangeOf(past).upTo
  return logs.find(
    (log) => log.view > upTo && !skips(missed, log.view) && !log.pastViews.some(lacksThem),
  )?.pastViews
}

/**
 * The views that one node's log lacks, taken from the logs of other nodes. Those that none of
 * these nodes knows of stay unknown.
 */
export function missedViews(own: PastView[], logs: HolderLog[]): PastView[] {
  const found: PastView[] = []
  const wanted = own.filter(isUnknown)
  const looked = new Set<string>()
  for (const gap of wanted) {
    const { after, upTo } = rangeOf(gap)
    if (upTo <= after || looked.has(`${after} ${upTo}`)) continue
    looked.add(`${after} ${upTo}`)
    const account = accountOf(rangeOf(gap), logs)
    if (!account) found.push(gap)
    for (const past of account ?? []) {
      const missed = past.missed && { ...past.missed, after: Math.max(after, past.missed.after) }
      if (isUnknown(past)) wanted.push({ ...past, missed })
      else found.push(past)
    }
  }
  return found
}

/** Whom a log takes to have been in the majority view of that number, or in an attempt before it. */
function membersAt(number: number, { pastViews }: HolderLog): string[] {
  return pastViews.flatMap(({ view, members, missing, missed }) => {
    if (missed?.last && missed.upTo === number) return missed.last.join()
    return view === number && missing.length > 0 ? members.join() : []
  })
}

/** Whether this log's views did not pass through the one in which the `others` last handed over. */
function wentAnotherWay(log: HolderLog, number: number, others: HolderLog[]): boolean {
  if (log.pastViews.some((past) => skips(rangeOf(past), number))) return true
  const [ours, theirs] = [membersAt(number, log), others.flatMap((one) => membersAt(number, one))]
  return ours.length > 0 && theirs.length > 0 && !ours.some((one) => theirs.includes(one))
}

/** The views in which names may have been placed since the latest handover that these logs know of. */
export function viewsSinceHandover(logs: HolderLog[]): PastView[] {
  const latest = Math.max(...logs.map(({ view }) => view))
  const current = logs.filter(({ view }) => view === latest)
  const earlier = logs.filter(({ view }) => view < latest)
  const doubts = (views: PastView[]): number => views.filter(isUnknown).length
  const [missed = []] = current
    .map(({ pastViews }) => missedViews(pastViews, logs))
    .sort((a, b) => doubts(a) - doubts(b) || a.length - b.length)
  // A node that missed the latest handover may still have been in a view that came after it.
  const known = logs
    .flatMap((log) => log.pastViews.filter((past) => log.view === latest || past.view > latest))
    .filter((past) => !isUnknown(past))

  const isElsewhere = earlier.some((log) => wentAnotherWay(log, latest, current))
  return [...known, ...missed, ...(isElsewhere ? viewsSinceHandover(earlier) : [])]
}
