// The flush: how a new view agrees on where the last one stopped.
//
// Idea:    every member tells the leader its replica and its queue. Take the replica that got
//          furthest, and queue every later update that a member has. So an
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
import { mayHaveForgotten, openReplica } from './replica'
import { Replica, Update } from './updates'

export const AccountState = v.object({
  /** The last view in which this replica ran, or 0. */
  ranIn: Count,
  lamport: Count,
  replica: Replica,
  queue: v.array(Update),
})
export type AccountState = v.InferOutput<typeof AccountState>

export function flush(all: AccountState[], view: View): AccountState {
  const [{ replica } = { replica: openReplica() }] = all.sort(
    (a, b) => b.replica.applied - a.replica.applied || b.ranIn - a.ranIn,
  )
  const latestView = Math.max(...all.map(({ ranIn }) => ranIn))
  const lastSeq = new Map(replica.done)
  /** Takes each update once, and each sender's in order. */
  function takeQueued(states: AccountState[]): Update[] {
    const taken: Update[] = []
    for (const update of states.flatMap(({ queue }) => queue).sort(byLamport)) {
      if (update.seq <= (lastSeq.get(update.node) ?? 0)) continue
      lastSeq.set(update.node, update.seq)
      taken.push(update)
    }
    return taken
  }
  const queue = takeQueued(all.filter(({ ranIn }) => ranIn === latestView))
  let lamport = Math.max(...all.map((state) => state.lamport))
  // If the room began again, tabs that it did not know of may have applied an earlier view's queue.
  // That goes last, since an absent member of the latest view may have applied the others.
  for (const update of takeQueued(all))
    if (!mayHaveForgotten(replica, update.node)) queue.push({ ...update, lamport: ++lamport })
  return { ranIn: view.number, lamport, replica, queue }
}
