// Which view should this tab propose, if any? The members of a view must all hear each other.
// A tab may split only its own view and merge only whole ones, so a half-connected newcomer
// cannot pull a working view apart.

import type { PeerId } from '../../protocol/basics'
import type { Neighbour } from './failure-detector'

export interface Situation {
  me: PeerId
  neighbours: ReadonlyMap<PeerId, Pick<Neighbour, 'key' | 'members' | 'reach'>>
  /** The neighbours that share this tab's view. */
  companions: PeerId[]
  /** The companions that are overdue. We do not wait for them to lead, however senior. */
  passedOver: PeerId[]
  bySeniority(a: PeerId, b: PeerId): number
}

export interface Plan {
  members: PeerId[]
  /** True if it relies on others' reports, or a senior tab may propose soon. We then wait. */
  hesitant: boolean
}

export function planView(situation: Situation): Plan | undefined {
  const { me, neighbours, companions, passedOver, bySeniority } = situation
  const isSenior = (id: PeerId): boolean => bySeniority(id, me) < 0
  if (companions.some((id) => isSenior(id) && !passedOver.includes(id))) return undefined

  const hears = (a: PeerId, b: PeerId): boolean =>
    a === me ? neighbours.has(b) : (neighbours.get(a)?.reach.includes(b) ?? false)
  const linked = (a: PeerId, b: PeerId): boolean => a === b || (hears(a, b) && hears(b, a))

  let members = [me, ...companions.toSorted(bySeniority)]
  for (;;) {
    const missing = members.map((a) => members.filter((b) => !linked(a, b)).length)
    const worst = Math.max(0, ...missing.slice(1))
    if (worst === 0) break
    members = members.toSpliced(missing.lastIndexOf(worst), 1)
  }
  const split = members.length <= companions.length

  const strangers = [...neighbours.keys()].filter((id) => !companions.includes(id))
  const viewOf = (id: PeerId): readonly PeerId[] => neighbours.get(id)?.members ?? []
  function mergeViews(mayJoin: (id: PeerId, merged: PeerId[]) => boolean): PeerId[] {
    let planned = members
    for (const stranger of strangers.sort(bySeniority)) {
      if (planned.includes(stranger)) continue
      const added = viewOf(stranger).filter((id) => !planned.includes(id))
      if (!added.includes(stranger) || added.some(isSenior)) continue
      const merged = [...planned, ...added]
      if (added.every((a) => mayJoin(a, merged) && merged.every((b) => linked(a, b))))
        planned = merged
    }
    return planned
  }

  // A tab that has slept lists members that are in other views by now. They would refuse to leave
  // their companions, and each refused proposal outbids one that could have succeeded.
  const wouldFollow = (id: PeerId, merged: PeerId[]): boolean =>
    viewOf(id).includes(me) || viewOf(id).every((one) => merged.includes(one) || !hears(id, one))
  const widest = mergeViews(() => true)
  const planned = widest.every((id) => wouldFollow(id, widest)) ? widest : mergeViews(wouldFollow)
  return { members: planned.sort(bySeniority), hesitant: split || strangers.some(isSenior) }
}
