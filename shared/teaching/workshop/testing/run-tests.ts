// Runs all of an exercise's tests on one piece of code. The same code always gets the same result.

import * as v from 'valibot'
import type { Exercise } from '../exercises/exercise'
import type { StartMachine } from '../machine'
import { textbookMachine } from '../textbook-machine'
import { Cluster } from './cluster'
import { resultOf, type Failure, type Progress, type TestResult } from './result'
import { finishFairly, runAtRandom, stepsOfPlan } from './schedules'
import { SEARCH_STATES, SEARCH_STEPS, searchAllOrders, type Searched } from './search'
import { failuresAfter, shrink, type Shrunk } from './shrink'
import { storyOf } from './story'
import { RUNS, type Failed } from './verdict'
import { pathTo, type World } from './world'

const SCHEDULES = 300
/** Small clusters come first, since their failures are the easiest to follow. */
const sizeFor = (seed: number): number => (seed <= 120 ? 2 : seed <= 210 ? 3 : seed <= 265 ? 4 : 5)
/** Wrong code may make very long runs. It has failed by then, so the rest are not tried. */
const MOST_FAILING_STEPS = 12_000
/** Shrinking can get stuck on a long run, so more failing runs are tried until one is short. */
const MOST_SHRINKS = 5
const SHORT_RUN_STEPS = 10
const SEARCH_NODES = 3
const COST_NODES = 5
/** Of a run that never ends, this many steps are shown after those that cause it. */
const ENDLESS_STEPS_SHOWN = 8
const EXAMPLE_STEPS = 60

export function runTests(
  exercise: Exercise,
  code: StartMachine,
  onProgress: (progress: Progress) => void = () => undefined,
): TestResult {
  const shortest = new Map<string, Shrunk>()
  const shrinks = new Map<string, number>()
  let done = 0
  const keep = (found: Failed[]): void => {
    for (const failed of found) {
      const [best, tries] = [shortest.get(failed.test), shrinks.get(failed.test) ?? 0]
      const triedEnough = tries >= MOST_SHRINKS || failed.test === RUNS.id
      if (best && (triedEnough || best.steps.length <= SHORT_RUN_STEPS)) continue
      shrinks.set(failed.test, tries + 1)
      const onShrink = (): void => onProgress({ doing: 'Shortening a failing run', done })
      const shrunk = shrink(failed, onShrink)
      if (shrunk.steps.length < (best?.steps.length ?? Infinity)) shortest.set(failed.test, shrunk)
    }
  }
  const among = <T>(size: number, seed: number, work: (cluster: Cluster) => T): T => {
    const cluster = new Cluster(exercise, code, size, seed)
    try {
      return work(cluster)
    } finally {
      cluster.dispose()
    }
  }

  let schedules = 0
  let failingSteps = 0
  let outputs = 0
  const worthGoingOn = (): boolean => !shortest.has(RUNS.id) && failingSteps < MOST_FAILING_STEPS
  while (schedules < SCHEDULES && worthGoingOn()) {
    const seed = ++schedules
    done = seed / SCHEDULES / 2
    onProgress({ doing: `Random schedule ${seed} of ${SCHEDULES}`, done })
    among(sizeFor(seed), seed, (cluster) => {
      const world = runAtRandom(cluster)
      outputs += world.calls.filter(({ data }) => data.name in exercise.outputs).length
      const found = failuresAfter(cluster, world)
      failingSteps += found[0]?.world.steps ?? 0
      keep(found)
    })
  }
  const tryEveryOrder = (cluster: Cluster): TestResult['search'] => {
    const plan = stepsOfPlan(cluster, exercise.search.plan)
    const searched = searchAllOrders(cluster, plan, (states) => {
      done = (1 + states / SEARCH_STATES) / 2
      onProgress({ doing: 'Trying every order of delivery', done })
    })
    keep(searched.failed)
    return summaryOf(exercise.search.scene, searched)
  }
  const search = worthGoingOn() ? among(SEARCH_NODES, 0, tryEveryOrder) : undefined
  const cost = shortest.has(RUNS.id) ? undefined : among(COST_NODES, 0, measureCost)
  const failures = [...shortest.values()].map(toFailure)
  return {
    ...resultOf(exercise, failures, schedules),
    outputs,
    ...(search && { search }),
    ...(cost && { cost }),
  }
}

function summaryOf(scene: string, { states, limit }: Searched): TestResult['search'] {
  const summary = {
    none: 'Every order was tried.',
    steps: `Every order was tried for the first ${SEARCH_STEPS} steps. Some runs are longer.`,
    states: 'Not every order was tried: there are too many.',
    failure: 'The search ended at the first failure.',
  }[limit ?? 'none']
  return { scene, states, mostSteps: SEARCH_STEPS, complete: !limit, summary }
}

function toFailure({ failed, steps: causes }: Shrunk): Failure {
  const { test, message, world, events, endless } = failed
  const steps = Math.min(world.steps, causes.length + ENDLESS_STEPS_SHOWN)
  return {
    test,
    message: endless ? `${message} The nodes kept busy, but got no further.` : message,
    steps,
    ...(world.fault?.line !== undefined && { line: world.fault.line }),
    story: storyOf(world, steps),
    events: events.map(({ node, seq }) => ({ node, seq })),
  }
}

function measureCost(cluster: Cluster): NonNullable<TestResult['cost']> {
  const { exercise } = cluster
  const { operation, plan, formula } = exercise.cost
  const once = (among: Cluster): { world: World; goesOn: boolean } => {
    const called = stepsOfPlan(among, plan).reduce((at, step) => among.apply(at, step), among.start)
    const { world, how, done } = finishFairly(among, called)
    return { world: done ?? world, goesOn: how !== 'quiet' }
  }
  const { world, goesOn } = once(cluster)
  const textbook = new Cluster(exercise, (setup) => textbookMachine(exercise, setup), COST_NODES, 0)
  const flights = new Set(pathTo(world).flatMap(({ flying }) => flying))
  return {
    operation,
    formula,
    goesOn,
    nodes: cluster.size,
    messages: world.sent,
    textbook: once(textbook).world.sent,
    stated: [...flights].every(({ json }) => v.is(exercise.messages, JSON.parse(json))),
    story: storyOf(world, EXAMPLE_STEPS),
  }
}
