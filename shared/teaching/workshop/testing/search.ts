// Tries every order of delivery. Two orders that give each node the same inputs
// lead to the same state, and only the first of them is followed.

import type { Cluster } from './cluster'
import { readyIn, type Planned } from './schedules'
import { unfinished, unsafe, type Failed } from './verdict'
import type { World } from './world'

export const SEARCH_STEPS = 30
export const SEARCH_STATES = 15_000
/** To go back, a node must be started afresh and given its inputs again, so that is bounded too. */
const SEARCH_STARTS = 1_200

export interface Searched {
  states: number
  /** What cut it short, if anything: runs longer than the bound, too many states, or a failure. */
  limit?: 'steps' | 'states' | 'failure'
  failed: Failed[]
}

function keyOf({ nodes, flying, timers, nowMs }: World): string {
  const states = Object.values(nodes).map(({ history, crashed }) =>
    crashed ? ~history.id : history.id,
  )
  const channels = flying.map(({ from, to }) => from + to).sort()
  return `${states.join()} ${channels.join()} ${timers.length} ${nowMs}`
}

export function searchAllOrders(
  cluster: Cluster,
  plan: Planned[],
  onProgress: (states: number) => void,
): Searched {
  const seen = new Set<string>()
  const failed: Failed[] = []
  const mostStarts = cluster.starts + SEARCH_STARTS
  let limit: Searched['limit']

  function visit(world: World, left: Planned[]): void {
    const key = keyOf(world)
    if (seen.has(key)) return
    seen.add(key)
    if (seen.size % 50 === 1) onProgress(seen.size)
    if (world.fault || world.calls !== world.last?.before.calls)
      failed.push(...unsafe(cluster, world))
    const steps = [...readyIn(cluster, world, left), ...cluster.options(world)]
    if (steps.length === 0) failed.push(...unfinished(cluster, world))
    if (failed.length > 0) limit = 'failure'
    else if (seen.size >= SEARCH_STATES || cluster.starts >= mostStarts) limit = 'states'
    else if (steps.length > 0 && world.steps >= SEARCH_STEPS) return void (limit = 'steps')
    for (const step of steps) {
      if (limit === 'failure' || limit === 'states') return
      const rest = left.filter((planned) => planned !== step)
      visit(cluster.apply(world, step), rest)
    }
  }

  visit(cluster.start, plan)
  return { states: seen.size, limit, failed }
}
