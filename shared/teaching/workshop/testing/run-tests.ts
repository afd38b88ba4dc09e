// Runs all of an exercise's tests on one piece of code. The same code always gets the same result.

import type { Exercise } from '../exercises/exercise'
import type { StartMachine } from '../machine'
import { besideTextbook } from './beside'
import { Cluster } from './cluster'
import { costOf, oneOperation } from './cost'
import { resultOf, type Failure, type Progress, type TestResult } from './result'
import { runAtRandom, stepsOfPlan } from './schedules'
import { SEARCH_STATES, SEARCH_STEPS, searchAllOrders, type Searched } from './search'
import { failuresAfter, shrink, stepsShown, type Shrunk } from './shrink'
import { storyOf } from './story'
import { RUNS, unsafe, type Failed } from './verdict'
import { metered, TooMuchWork } from './work'
import { REAL_IDS } from './world'

const SCHEDULES = 300
const LONG_RUNS = 40
/** Small clusters come first, since their failures are the easiest to follow. */
const sizeFor = (seed: number): number => (seed <= 120 ? 2 : seed <= 210 ? 3 : seed <= 265 ? 4 : 5)
const longSizeFor = (run: number): number => (run <= 16 ? 2 : run <= 36 ? 3 : 4)
/** Wrong code may make very long runs. It has failed by then, so the rest are not tried. */
const MOST_FAILING_STEPS = 12_000
/** Shrinking can get stuck on a long run, so more failing runs are tried until one is short. */
const MOST_SHRINKS = 5
const SHORT_RUN_STEPS = 10
const SEARCH_NODES = 3

export function runTests(
  exercise: Exercise,
  code: StartMachine,
  onProgress: (progress: Progress) => void = () => undefined,
): TestResult {
  return new Tester(exercise, metered(code), onProgress).run()
}

class Tester {
  private readonly shortest = new Map<string, Shrunk>()
  private readonly shrinks = new Map<string, number>()
  private readonly found: Omit<TestResult, 'passed' | 'failures' | 'tests'> = {
    schedules: 0,
    longRuns: 0,
    outputs: 0,
  }
  private failingSteps = 0
  private done = 0

  constructor(
    private readonly exercise: Exercise,
    private readonly code: StartMachine,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  run(): TestResult {
    const overwork = this.withinWork(() => {
      this.shortRuns()
      if (this.worthGoingOn()) this.search()
      this.longRuns()
      if (!this.shortest.has(RUNS.id)) this.countMessages()
    })
    const failures = [...this.shortest.values()].map(toFailure)
    if (overwork && !this.shortest.has(RUNS.id))
      failures.push({ test: RUNS.id, message: overwork.message, steps: 0, events: [] })
    // With no rule of progress, there is nothing that could be said to work.
    if (failures.length === 0 && this.exercise.progress.length > 0)
      this.withinWork(() => {
        const onProgress = (): void => this.tell('Running it beside the textbook file', 0.95)
        this.found.beside = besideTextbook(this.exercise, this.code, onProgress)
      })
    return { ...resultOf(this.exercise, failures), ...this.found }
  }

  private withinWork(tests: () => void): TooMuchWork | undefined {
    try {
      return void tests()
    } catch (error) {
      if (error instanceof TooMuchWork) return error
      throw error
    }
  }

  private worthGoingOn(): boolean {
    return !this.shortest.has(RUNS.id) && this.failingSteps < MOST_FAILING_STEPS
  }

  private tell(doing: string, done = this.done): void {
    this.onProgress({ doing, done: (this.done = done) })
  }

  private shortRuns(): void {
    const { exercise, code, found } = this
    while (found.schedules < SCHEDULES && this.worthGoingOn()) {
      const seed = ++found.schedules
      this.tell(`Random schedule ${seed} of ${SCHEDULES}`, (0.4 * seed) / SCHEDULES)
      this.keep(this.failuresIn(new Cluster(exercise, code, sizeFor(seed), seed), false))
    }
  }

  private search(): void {
    const { scene, plan } = this.exercise.search
    const cluster = new Cluster(this.exercise, this.code, SEARCH_NODES, 0)
    const searched = searchAllOrders(cluster, stepsOfPlan(cluster, plan), (states) =>
      this.tell('Trying every order of delivery', 0.4 + (0.25 * states) / SEARCH_STATES),
    )
    this.keep(searched.failed)
    this.found.search = summaryOf(scene, searched)
  }

  private longRuns(): void {
    const { exercise, code, found } = this
    while (found.longRuns < LONG_RUNS && this.worthGoingOn()) {
      const run = ++found.longRuns
      this.tell(`Long run ${run} of ${LONG_RUNS}`, 0.65 + (0.3 * run) / LONG_RUNS)
      const cast = { ids: REAL_IDS }
      const cluster = new Cluster(exercise, code, longSizeFor(run), SCHEDULES + run, cast)
      // These are costly to shrink, so each test's first failure must do.
      this.keep(this.failuresIn(cluster, true).filter(({ test }) => !this.shortest.has(test)))
    }
  }

  private countMessages(): void {
    const operation = oneOperation(this.exercise, this.code)
    this.keep(unsafe(operation.cluster, operation.world).filter(({ test }) => test === RUNS.id))
    if (!operation.world.fault) this.found.cost = costOf(operation, this.code)
  }

  private failuresIn(cluster: Cluster, long: boolean): Failed[] {
    const world = runAtRandom(cluster, long)
    this.found.outputs += world.calls.filter(
      ({ data }) => data.name in this.exercise.outputs,
    ).length
    const failures = failuresAfter(cluster, world)
    this.failingSteps += failures[0]?.world.steps ?? 0
    return failures
  }

  /** Keeps the shortest failing run of each test. */
  private keep(failures: Failed[]): void {
    for (const failed of failures) {
      const [best, tries] = [this.shortest.get(failed.test), this.shrinks.get(failed.test) ?? 0]
      const triedEnough = tries >= MOST_SHRINKS || failed.test === RUNS.id
      if (best && (triedEnough || best.steps.length <= SHORT_RUN_STEPS)) continue
      this.shrinks.set(failed.test, tries + 1)
      const shrunk = shrink(failed, () => this.tell('Shortening a failing run'))
      if (shrunk.steps.length < (best?.steps.length ?? Infinity))
        this.shortest.set(failed.test, shrunk)
    }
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

function toFailure(shrunk: Shrunk): Failure {
  const { test, message, world, events, endless } = shrunk.failed
  const steps = stepsShown(shrunk)
  return {
    test,
    message: endless ? `${message} The nodes kept busy, but got no further.` : message,
    steps,
    ...(world.fault?.line !== undefined && { line: world.fault.line }),
    story: storyOf(world, steps),
    events: events.map(({ node, seq }) => ({ node, seq })),
  }
}
