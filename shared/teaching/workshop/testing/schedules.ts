// Ways to choose a run's steps: by a plan, at random, and fairly.

import { sum } from '../../../helpers/statistics'
import type { PeerId } from '../../../protocol/basics'
import { CRASH } from '../../../protocol/workshop-notes'
import { Random } from '../../../helpers/random'
import { callOf, type Plan } from '../exercises/exercise'
import { finishInCalm } from './calm'
import type { Cluster } from './cluster'
import { runInTurns } from './turns'
import { unfinished } from './verdict'
import type { Ending, Step, World } from './world'

const MOST_RANDOM_STEPS = 150
const SHORT_RUN_CALLS = 8
/** Enough for a clock, or one node's count of its messages, to pass 10 while much is going on. */
export const LONG_RUN_CALLS = 40
const STEPS_TO_A_CALL = 25
/** In a long run, the speeds change after so many steps. */
const STEPS_AT_A_SPEED = 30
/** With so many in flight, a long run only delivers. Else it would make a storm of right retries. */
const CROWDED = 40
/**
 * A timer that fires while messages are on their way makes code send them again, which is costly.
 * So most runs have only this many such timers, and one run in every few has any number.
 */
const EARLY_TIMERS = 10
const RUNS_TO_AN_IMPATIENT_ONE = 5
/** For a short run. A long one gets more, in proportion to its calls. */
const MOST_FAIR_STEPS = 2_000
/** An algorithm may never fall silent, like a token ring. It gets this long to undo its work. */
const SPARE_STEPS = 40
/** While messages keep coming, time passes once in so many rounds. */
const ROUNDS_TO_A_WAIT = 8

export type Planned = Step & { kind: 'call' | 'crash' }

export function stepsOfPlan({ exercise, members }: Cluster, plan: Plan): Planned[] {
  const counts = new Map<string, number>()
  return plan.map((line) => {
    const [who = '', name = '', whom] = line.split(' ')
    const index = Number(who)
    const node = members[index] ?? ''
    if (name === CRASH) return { kind: 'crash', node }
    if (exercise.calls[name]?.args) counts.set(node, (counts.get(node) ?? 0) + 1)
    const given = { index, count: counts.get(node) ?? 0, member: members[Number(whom)] ?? node }
    return { kind: 'call', node, ...callOf(exercise, name, given) }
  })
}

/** Each node's next planned step, if it is possible now. */
export function readyIn(cluster: Cluster, world: World, plan: Planned[]): Planned[] {
  const seen = new Set<PeerId>()
  return plan.filter(
    (step) => !seen.has(step.node) && seen.add(step.node) && cluster.allows(world, step),
  )
}

function randomPlan({ exercise, size }: Cluster, random: Random, long: boolean): Plan {
  const names = Object.keys(exercise.calls).filter((name) => !exercise.calls[name]?.owed)
  const length = long ? random.integer(20, LONG_RUN_CALLS) : random.integer(2, SHORT_RUN_CALLS)
  const busiest = long && random.chance(0.6) ? random.integer(0, size - 1) : undefined
  const calls = Array.from({ length }, () => {
    const node = busiest !== undefined && random.chance(0.6) ? busiest : random.integer(0, size - 1)
    const other = (node + random.integer(1, size - 1)) % size
    // The first of an exercise's calls is its everyday one.
    return `${node} ${random.chance(long ? 0.9 : 0.5) ? names[0] : random.pick(names)} ${other}`
  })
  const crashes = Array.from(
    { length: exercise.crashes && random.chance(0.6) ? random.integer(1, size - 1) : 0 },
    () => `${random.integer(0, size - 1)} ${CRASH}`,
  )
  // Often there is a single call, since a second one could make up for what the first left undone.
  return [...calls.slice(0, !long && random.chance(0.25) ? 1 : undefined), ...crashes]
}

/** The worst moment for a crash is right after sending. At least two nodes are left alive. */
function crashTheSender(cluster: Cluster, before: World, random: Random): World {
  const node = before.events.find(({ kind }) => kind === 'send')?.node
  const alive = Object.values(before.nodes).filter(({ crashed }) => !crashed)
  if (!node || alive.length <= 2) return before
  const losses = cluster.members.filter(() => random.chance(0.6))
  return losses.reduce(
    (world, to) => cluster.apply(world, { kind: 'lose', from: node, to }),
    cluster.apply(before, { kind: 'crash', node }),
  )
}

/** Each channel and each kind of step gets a speed, so that some messages are very late. */
export function runAtRandom(cluster: Cluster, long = false): World {
  if (cluster.exercise.unreliable) return runInTurns(cluster, long)
  const random = new Random(cluster.seed)
  let plan = stepsOfPlan(cluster, randomPlan(cluster, random, long))
  const speeds = new Map<string, number>()
  const speedOf = (step: Step): number => {
    const key = step.kind === 'deliver' ? step.from + step.to : step.kind
    if (!speeds.has(key)) speeds.set(key, random.pick([0.02, 0.3, 1, 1, 4]))
    return speeds.get(key) ?? 1
  }
  const crashChances = long ? [0, 0.02] : [0, 0.1, 0.7]
  const senderCrashChance = cluster.exercise.crashes ? random.pick(crashChances) : 0
  const isImpatient =
    cluster.seed % RUNS_TO_AN_IMPATIENT_ONE === 0 || cluster.exercise.delayBoundMs !== undefined
  let earlyTimers = isImpatient ? Infinity : Math.max(EARLY_TIMERS, plan.length)
  let world = cluster.start
  const mostSteps = long ? plan.length * STEPS_TO_A_CALL : MOST_RANDOM_STEPS
  // Once the plan is used up, each step counts four times, so that the run soon ends.
  for (let left = mostSteps; left > 0; left -= plan.length > 0 ? 1 : 4) {
    if (plan.length === 0) left = Math.min(left, MOST_RANDOM_STEPS)
    if (long && left % STEPS_AT_A_SPEED === 0) speeds.clear()
    let steps = [...readyIn(cluster, world, plan), ...cluster.options(world)]
    if (long && world.flying.length > CROWDED)
      steps = steps.filter(({ kind }) => kind === 'deliver')
    else if (earlyTimers <= 0 && world.flying.length > 0)
      steps = steps.filter(({ kind }) => kind !== 'wait')
    let draw = random.between(0, sum(steps.map(speedOf)))
    const step = steps.find((candidate) => (draw -= speedOf(candidate)) <= 0)
    if (!step) break
    if (step.kind === 'wait' && world.flying.length > 0) earlyTimers--
    plan = plan.filter((planned) => planned !== step)
    world = cluster.apply(world, step)
    if (random.chance(senderCrashChance)) world = crashTheSender(cluster, world, random)
  }
  return world
}

/** Gives the algorithm every chance: messages arrive in the order of sending, and none is lost. */
export function finishFairly(cluster: Cluster, from: World): Ending {
  if (cluster.exercise.unreliable) return finishInCalm(cluster, from)
  let world = from
  let done: World | undefined
  const { calls: kinds } = cluster.exercise
  const made = from.calls.filter(({ data }) => kinds[data.name] && !kinds[data.name]?.owed).length
  const mostSteps = MOST_FAIR_STEPS * Math.max(1, made / SHORT_RUN_CALLS)
  for (let round = 1; world.steps - from.steps < mostSteps; round++) {
    const steps = world.flying.map(({ from, to }): Step => ({ kind: 'deliver', from, to }))
    steps.push(...cluster.owed(world))
    if (steps.length === 0 || round % ROUNDS_TO_A_WAIT === 0) steps.push({ kind: 'wait' })
    const before = world
    world = steps.reduce((at, step) => cluster.apply(at, step), world)
    if (world === before) return { world, how: 'quiet' }
    if (round === 1 || world.calls !== before.calls)
      done = unfinished(cluster, world).length === 0 ? (done ?? world) : undefined
    const calm =
      world.flying.length <= 10 * cluster.size ** 2 && world.flying.length <= before.flying.length
    if (done && calm && world.steps - done.steps > SPARE_STEPS) return { world, how: 'busy', done }
  }
  return { world, how: done ? 'busy' : 'endless', done }
}
