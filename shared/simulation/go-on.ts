import { mergeHistories, primariesOf, votersOf } from '../runtime/views/quorum'
import type { SimulatedRoom } from './simulated-room'
import type { Truth } from './truth'
import { hostOf } from './workloads/workload'

/** The host has to say "go on" only when too many tabs went for good with no goodbye. */
export async function goOnIfVotersAreGone(
  room: SimulatedRoom,
  lives: Truth['lives'],
): Promise<void> {
  const { membership } = room.tab(0).member
  // One tab alone may know of them, as when a cut kept a goodbye from the rest.
  const history = mergeHistories(room.tabs.map(({ member }) => member.membership.history))
  const voters = primariesOf(history).flatMap((primary) => votersOf(primary, history))
  const successors = room.tabs.flatMap(({ member }) =>
    member.predecessors.successorsOfVoters(history),
  )
  const missing = (voters.length > 0 ? voters : successors).some((id) => !lives.presentTabOf(id))
  if (!membership.view.primary && missing) (await hostOf(room)).cohort.host.goOn()
}
