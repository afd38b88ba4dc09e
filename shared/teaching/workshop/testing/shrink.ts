// Makes a failing run as short as it can be, by dropping steps while the same test still fails.

import { firstWhere } from '../../../helpers/collections'
import type { PeerId } from '../../../protocol/basics'
import { callOf } from '../exercises/exercise'
import { MOST_TESTED_NODES } from '../machine'
import type { Cluster } from './cluster'
import { finishFairly } from './schedules'
import { RUNS, unfinished, unsafe, type Failed } from './verdict'
import { pathTo, stepsTo, type Step, type World } from './world'

/** A run that goes on for longer than this by itself is told by how it begins. */
const LONG_ENDING = 200
/** Shrinking ends once the runs that it has tried add up to this many steps. */
const MOST_STEPS_TRIED = 60_000
/** On an unreliable network an ending can be very long, so there the nodes' inputs are counted too. */
const MOST_INPUTS_TRIED = 40_000

/** How a run fails, once it has been given time to end. */
export function failuresAfter(cluster: Cluster, from: World): Failed[] {
  const { world, how } = finishFairly(cluster, from)
  const stuck = unfinished(cluster, world).map((failed) => ({
    ...failed,
    endless: how === 'endless',
  }))
  return [...unsafe(cluster, world), ...stuck]
}

/** A failure, with the steps that cause it. A long ending is not among them. */
export interface Shrunk {
  failed: Failed
  steps: Step[]
}

/** The first moment at which a run fails the same safety test, if it does. */
function earliest(last: World, { cluster, test, world: original }: Failed): Failed | undefined {
  const failureOf = (world: World): Failed | undefined =>
    test !== RUNS.id || world.fault?.message === original.fault?.message
      ? unsafe(cluster, world).find((failed) => failed.test === test)
      : undefined
  if (!failureOf(last)) return undefined
  const path = pathTo(last)
  return failureOf(path[firstWhere(path, (world) => !!failureOf(world))] ?? last)
}

/** Steps that are no longer possible are left out. */
function replay(cluster: Cluster, steps: Step[], original: Failed): Shrunk | undefined {
  const like = { ...original, cluster }
  const { test } = like
  const { progress, unreliable } = cluster.exercise
  const isProgress = progress.some(({ id }) => id === test)
  // The ending is made afresh, so that the faults stop only once.
  const calmAt = isProgress ? steps.findIndex(({ kind }) => kind === 'calm') : -1
  const world = steps
    .slice(0, calmAt < 0 ? undefined : calmAt)
    .reduce((at, step) => cluster.apply(at, step), cluster.start)
  const failed = isProgress
    ? failuresAfter(cluster, world).find((candidate) => candidate.test === test)
    : (earliest(world, like) ??
      (unreliable ? undefined : earliest(finishFairly(cluster, world).world, like)))
  if (!failed) return undefined
  const goesOn = failed.world.steps > world.steps + LONG_ENDING
  return { failed, steps: stepsTo(goesOn ? world : failed.world) }
}

/** Gives the calls their texts afresh, so that Ada's first is "A1" whatever was dropped. */
function withFreshTexts(cluster: Cluster, steps: Step[]): Step[] {
  const counts = new Map<PeerId, number>()
  return steps.map((step) => {
    if (step.kind !== 'call' || step.args.length === 0) return step
    const { node, name, args } = step
    const count = (counts.get(node) ?? 0) + 1
    counts.set(node, count)
    const given = { index: cluster.members.indexOf(node), count, member: args[0] ?? node }
    return { ...step, ...callOf(cluster.exercise, name, given) }
  })
}

/** The same steps among other members. Those in which a node with no new id has a part are left out. */
function renamed(steps: Step[], before: PeerId[], after: (PeerId | undefined)[]): Step[] {
  const moved = (id: string): string => after[before.indexOf(id)] ?? id
  const stay = (...ids: string[]): boolean =>
    ids.every((id) => !before.includes(id) || after[before.indexOf(id)])
  return steps.flatMap((step): Step | [] => {
    if ('from' in step)
      return stay(step.from, step.to) ? { ...step, from: moved(step.from), to: moved(step.to) } : []
    if (!('node' in step) || !step.node) return step
    if (step.kind !== 'call') return stay(step.node) ? { ...step, node: moved(step.node) } : []
    const { node, args } = step
    return stay(node, ...args) ? { ...step, node: moved(node), args: args.map(moved) } : []
  })
}

/**
 * The steps that can have led to the breach, by the vector clocks. Each timeout names its node, so
 * that it stays that node's when others are dropped.
 */
export function causesOf({ world, events }: Failed): Step[] {
  return pathTo(world).flatMap(({ last, events: own }): Step | [] => {
    const cause = own.findLast(({ node, seq }) =>
      events.some(({ clock }) => seq <= (clock[node] ?? 0)),
    )
    if (!last || !cause) return []
    return last.step.kind === 'timeout' ? { ...last.step, node: cause.node } : last.step
  })
}

const sizeOf = ({ failed, steps }: Shrunk): number =>
  steps.length * MOST_TESTED_NODES + failed.cluster.size

/** Whole nodes and large pieces go first, and single steps last. */
export function shrink(failed: Failed, onProgress: () => void): Shrunk {
  const all = stepsTo(failed.world)
  let best = replay(failed.cluster, all, failed) ?? { failed, steps: all }
  let tried = 0
  let inputs = 0
  const { unreliable } = failed.cluster.exercise

  /** Keeps the run if it still fails, and is smaller by at least `gain`. */
  function attempt(steps: Step[], cluster = best.failed.cluster, gain = 1): boolean {
    if (gain > 0 && (tried += steps.length) > MOST_STEPS_TRIED) return false
    if (gain > 0 && unreliable && inputs > MOST_INPUTS_TRIED) return false
    onProgress()
    const before = cluster.inputs
    const found = replay(cluster, steps, failed)
    inputs += cluster.inputs - before
    if (!found || sizeOf(found) > sizeOf(best) - gain) return false
    best = found
    return true
  }

  function dropNode(place: number): boolean {
    const { members, size, cast } = best.failed.cluster
    if (size <= 2 || cast.textbookAt) return false
    const { smaller } = best.failed.cluster
    const later = [...smaller.members.slice(0, place), undefined, ...smaller.members.slice(place)]
    return attempt(withFreshTexts(smaller, renamed(best.steps, members, later)), smaller)
  }

  if (failed.cluster.cast.ids) {
    const plain = failed.cluster.withShortIds()
    attempt(renamed(best.steps, failed.cluster.members, plain.members), plain, 0)
  }
  if (unreliable && !attempt([])) attempt(causesOf(best.failed), best.failed.cluster, 0)
  for (let before; best !== before;) {
    before = best
    // Often the order of delivery does not matter at all, and this saves a long search.
    attempt(best.steps.filter(({ kind }) => kind !== 'deliver' && kind !== 'wait'))
    while (best.failed.cluster.members.some((_, place) => dropNode(place)));
    for (let size = Math.ceil(best.steps.length / 2); size > 0; size = Math.floor(size / 2))
      for (let at = 0; at < best.steps.length;)
        if (!attempt(best.steps.toSpliced(at, size))) at += size
  }
  attempt(withFreshTexts(best.failed.cluster, best.steps), best.failed.cluster, 0)
  return best
}

/** Of a run that never ends, this many steps are shown after those that cause it. */
const ENDLESS_STEPS_SHOWN = 8

export const stepsShown = ({ failed, steps }: Shrunk): number =>
  Math.min(failed.world.steps, steps.length + ENDLESS_STEPS_SHOWN)
