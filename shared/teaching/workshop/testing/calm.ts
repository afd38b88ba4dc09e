// How a run on an unreliable network ends. The faults stop, and a majority is up. Messages then
// arrive at once and timers on time, and since any call may be dropped, Cohort keeps calling.

import type { PeerId } from '../../../protocol/basics'
import { callOf } from '../exercises/exercise'
import type { Cluster } from './cluster'
import { unfinished } from './verdict'
import { arrivalOf, majorityOf, type Ending, type Step, type World } from './world'

const MOST_STEPS = 2_000
/** A clock that ticks gives a node many inputs in one step. */
const MOST_INPUTS = 15_000
/** While messages keep coming, time passes once in so many rounds. */
const ROUNDS_TO_A_TIMEOUT = 20

/** The exercise's everyday call, with a text that is new. */
export function nextCall({ exercise, members }: Cluster, { calls }: World, node: PeerId): Step {
  const [name = ''] = Object.keys(exercise.calls)
  const made = calls.filter((call) => call.node === node && call.data.name === name)
  const given = { index: members.indexOf(node), count: made.length + 1, member: node }
  return { kind: 'call', node, ...callOf(exercise, name, given) }
}

export function finishInCalm(cluster: Cluster, from: World): Ending {
  const { members, size } = cluster
  let world = from
  const take = (step: Step): unknown => (world = cluster.apply(world, step))
  const down = members.filter((id) => from.nodes[id]?.crashed)
  for (const node of down.slice(size - majorityOf(size))) take({ kind: 'restart', node })
  take({ kind: 'calm' })

  let timeouts = 0
  // The calls come ever more seldom, so that a slow algorithm can catch up with them.
  let callAfter = 1
  const mostInputs = cluster.inputs + MOST_INPUTS
  for (
    let round = 1;
    world.steps - from.steps < MOST_STEPS && cluster.inputs < mostInputs;
    round++
  ) {
    const before = world
    world.flying.map(arrivalOf).forEach(take)
    if (world === before || round % ROUNDS_TO_A_TIMEOUT === 0) {
      if (timeouts >= callAfter) {
        callAfter = 2 * timeouts + 1
        for (const node of members) take(nextCall(cluster, world, node))
      } else {
        take({ kind: 'timeout' })
        // With no timer set, only calls can move the nodes on, and they get a few.
        if (++timeouts > size && world === before) return { world, how: 'quiet' }
      }
    }
    if (world.fault) return { world, how: 'quiet' }
    if (world.calls !== before.calls && unfinished(cluster, world).length === 0)
      return { world, how: world.timers.length > 0 ? 'busy' : 'quiet', done: world }
  }
  return { world, how: 'endless' }
}
