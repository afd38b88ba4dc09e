// Chooses the lookup that a walk-through follows.
//
// The wall shows only the first digits of each id, so the route must follow from those alone. The
// tabs' real tables are copied with short ids, and a route counts only if the tabs really take it.

import { hashKey, keyFromDigits } from '../../../helpers/key-ring'
import type { Actor, Stage } from '../../../teaching/lessons/lesson'
import type { DnsCommands } from '../commands'
import { nextHop, type Hop } from '../textbook/pastry-routing'
import { RoutingState, type Contact } from '../textbook/pastry-state'
import { leavesOf, stepsToKey, type Overlay } from './overlay'
import type { IdRing } from './ring-picture'

type Commands = { dns: DnsCommands }

export const BASE = 4
export const LEAVES = 4
const NAMES_TRIED = 200
const ASKERS_TRIED = 3

export interface LessonRoute {
  name: string
  asker: Actor<Commands>
  overlay: Overlay
  /** Between short ids. */
  hops: Hop[]
}

const keyOf = (digits: string): bigint => keyFromDigits(digits, BASE)

async function copyOfState(tab: Actor<Commands>, { idOf }: IdRing): Promise<RoutingState> {
  const contact = (id: string): Contact => ({
    id: idOf({ id }),
    key: keyOf(idOf({ id })),
    roundTripMs: 0,
  })
  const { leaves, table } = await tab.cohort.dns.routing()
  const state = new RoutingState(contact(tab.id), BASE, LEAVES)
  state.leaves = leaves.map(contact)
  state.table.push(...table.map((row) => row.map((id) => (id === null ? undefined : contact(id)))))
  return state
}

function routeIn({ from, key, stateOf }: Overlay): Hop[] {
  const hops: Hop[] = []
  for (let hop; (hop = nextHop(stateOf(hops.at(-1)?.to ?? from), key, hops));) hops.push(hop)
  return hops
}

/** A key that is an id, or halfway between two, would need a rule of its own. */
function isPlain(overlay: Overlay): boolean {
  const [least = 0, next] = overlay.nodes
    .map((node) => Number(stepsToKey(overlay, node)))
    .sort((a, b) => a - b)
  return least > 0 && least !== next
}

/** The best route uses the table, ends by the leaves, meets no empty cell, and makes no detour. */
function worth({ overlay, hops }: LessonRoute): number {
  const owner = hops.at(-1)?.to ?? ''
  const isDetour = hops.slice(0, -1).some(({ from }) => leavesOf(overlay, from).includes(owner))
  const count = (rule: Hop['rule']): number => hops.filter((hop) => hop.rule === rule).length
  const shown = 3 * Math.min(2, count('table')) + 2 * Math.min(1, count('leaf'))
  return shown - count('closer') - 3 * Number(isDetour)
}

export async function chooseRoute({ tabs }: Stage<Commands>, ring: IdRing): Promise<LessonRoute> {
  const copies = await Promise.all(tabs.map((tab) => copyOfState(tab, ring)))
  const nodes = tabs.map(ring.idOf).sort()
  function stateOf(node: string): RoutingState {
    const state = copies.find(({ self }) => self.id === node)
    if (!state) throw new Error(`A routing table names ${node}, which is not in the lesson.`)
    return state
  }
  const names = Array.from({ length: NAMES_TRIED }, (_, index) => `host${index + 1}.example`)
  const routes = tabs.slice(0, ASKERS_TRIED).flatMap((asker) =>
    names.map((name): LessonRoute => {
      const [from, keyText] = [ring.idOf(asker), ring.digits(hashKey(name))]
      const overlay: Overlay = {
        base: BASE,
        leafSetSize: LEAVES,
        nodes,
        from,
        keyText,
        key: keyOf(keyText),
        keyOf,
        stateOf,
      }
      return { name, asker, overlay, hops: routeIn(overlay) }
    }),
  )
  const usable = routes.filter(({ overlay, hops }) => hops.length > 0 && isPlain(overlay))
  for (const route of usable.sort((a, b) => worth(b) - worth(a))) {
    const { steps } = await route.asker.cohort.dns.resolve(route.name, 'A', { cache: false })
    const taken = steps.flatMap(({ hops }) =>
      hops.map(({ to, rule }) => `${ring.idOf({ id: to })} ${rule}`),
    )
    if (taken.join() === route.hops.map(({ to, rule }) => `${to} ${rule}`).join()) return route
  }
  throw new Error('No name has a route that the first digits of the ids explain.')
}
