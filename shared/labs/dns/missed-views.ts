import type { HolderLog, PastView } from './messages'

export const isUnknown = ({ members }: PastView): boolean => members.length === 0

export const numberOf = ({ view, formerly }: PastView): number => formerly ?? view

const rangeOf = ({ missed }: PastView): { after: number; upTo: number } =>
  missed ?? { after: 0, upTo: Infinity }

/** What some log knows of the majority views above `after`, up to `upTo`. */
function accountOf(after: number, upTo: number, logs: HolderLog[]): PastView[] | undefined {
  const witness = logs.find((log) =>
    log.pastViews.some((past) => numberOf(past) === upTo && !isUnknown(past)),
  )
  if (witness)
    return witness.pastViews.filter((past) => after < numberOf(past) && numberOf(past) <= upTo)
  // A later handover accounts for them too. Its log is not the latest if our part was told to go on.
  const lacksThem = (past: PastView): boolean =>
    isUnknown(past) && rangeOf(past).after < upTo && after < rangeOf(past).upTo
  return logs.find((log) => log.view > upTo && !log.pastViews.some(lacksThem))?.pastViews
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
    const account = accountOf(after, upTo, logs)
    if (!account) found.push(gap)
    for (const past of account ?? []) {
      const missed = past.missed && { ...past.missed, after: Math.max(after, past.missed.after) }
      if (isUnknown(past)) wanted.push({ ...past, missed })
      else found.push(past)
    }
  }
  return found
}
