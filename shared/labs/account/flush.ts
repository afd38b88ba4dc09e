// The flush: how a new view agrees on where the last one stopped.
//
// Idea:    every member tells the leader its replica and its queue. Take the replica that got
//          furthest, and queue every later update that a member of the latest view has. So an
//          update whose sender crashed halfway reaches all of the survivors or none, and a
//          newcomer, or a tab back from a minority, gets the balance in the same step.
// Assumes: that an update is delivered only once every member has it. If two parts both went on
//          and both changed the account, the one with fewer updates loses its own, and says so.
// Cost:    2(n − 1) messages a view, and n(n − 1) acknowledgements if anything was queued.
//          The lab's first view costs none, since every replica is new.

import * as v from 'valibot'
import { Count } from '../../protocol/basics'
import type { View } from '../../runtime/algorithm'
import { byLamport } from '../logical/lab'
import { lastApplied, openReplica } from './replica'
import { idOf, Replica, Update } from './updates'

export const AccountState = v.object({
  /** The last view in which this replica ran, or 0. */
  ranIn: Count,
  lamport: Count,
  replica: Replica,
  queue: v.array(Update),
})
export type AccountState = v.InferOutput<typeof AccountState>

export const nameOf = ({ number, members }: View): string => `${number}.${members[0]}`

export function flush(all: AccountState[], view: View): AccountState {
  const [{ replica } = { replica: openReplica() }] = all.sort(
    (a, b) => b.replica.applied - a.replica.applied || b.ranIn - a.ranIn,
  )
  const latestView = Math.max(...all.map(({ ranIn }) => ranIn))
  const undelivered = all
    .filter(({ ranIn }) => ranIn === latestView)
    .flatMap(({ queue }) => queue)
    .filter(({ node, seq }) => seq > lastApplied(replica, node))
  return {
    ranIn: view.number,
    lamport: Math.max(...all.map(({ lamport }) => lamport)),
    replica,
    queue: [...new Map(undelivered.map((update) => [idOf(update), update])).values()].sort(
      byLamport,
    ),
  }
}
