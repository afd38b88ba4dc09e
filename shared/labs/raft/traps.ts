// The wrong rules that take the textbook's place while a safeguard is off.

import type { RoomNode } from '../../runtime/algorithm'
import { OPTIONS } from './options'
import { isMajority, RULES, type Rules } from './textbook/rules'

export function rulesInForce({ option }: Pick<RoomNode<never>, 'option'>): Rules {
  return {
    isUpToDate: (candidate, voter) =>
      !option(OPTIONS.compareLogs) || RULES.isUpToDate(candidate, voter),
    withEntries: (log, prevLogIndex, entries) =>
      option(OPTIONS.cutAtConflict)
        ? RULES.withEntries(log, prevLogIndex, entries)
        : [...log.slice(0, prevLogIndex), ...entries],
    mayCommit: (N, copies) =>
      option(OPTIONS.ownTermOnly)
        ? RULES.mayCommit(N, copies)
        : isMajority(
            copies.matchIndex.filter((index) => index >= N).length,
            copies.matchIndex.length,
          ),
  }
}
