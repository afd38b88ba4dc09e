// Runs all of an exercise's tests on one piece of code. The same code always gets the same result.

import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js'
import type { Exercise } from '../exercises/exercise'
import type { StartMachine } from '../machine'
import { besideTextbook } from './beside'
import { Cluster } from './cluster'
import { costOf, oneOperation } from './cost'
import { effortFor, type Effort } from './effort'
import { resultOf, type Failure, type Progress, type TestResult } from './result'
import { runAtRandom, stepsOfPlan } from './schedules'
import { SEARCH_STATES, SEARCH_STEPS, searchAllOrders, type Searched } from './search'
import { causesOf, failuresAfter, shrink, stepsShown, type Shrunk } from './shrink'
import { storyOf } from './story'
import { RUNS, unsafe, type Failed } from './verdict'
import { metered, TooMuchWork } from './work'
import { REAL_IDS, type World } from './world'

/** Wrong code may make very long runs. It has failed by then, so the rest are not tried. */
const MOST_FAILING_STEPS = 12_000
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
    sent: 0,
    behaviour: '',
  }
  private readonly putOff: { failed: Failed; causes: number }[] = []
  private failingSteps = 0
  private inputs = 0
  private done = 0
  private readonly effort: Effort

  constructor(
    private readonly exercise: Exercise,
    private readonly code: StartMachine,
    private readonly onProgress: (progress: Progress) => void,
  ) {
    this.effort = effortFor(exercise)
  }

  run(): TestResult {
    const overwork = this.withinWork(() => {
      this.shortRuns()
      if (this.worthGoingOn()) this.search()
      this.longRuns()
      this.shorten(this.putOff.sort((a, b) => a.causes - b.causes).map(({ failed }) => failed))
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
    return (
      !this.shortest.has(RUNS.id) &&
      this.failingSteps < MOST_FAILING_STEPS &&
      this.inputs < this.effort.mostInputs
    )
  }

  private tell(doing: string, done = this.done): void {
    this.onProgress({ doing, done: (this.done = done) })
  }

  private shortRuns(): void {
    const { exercise, code, found, effort } = this
    while (found.schedules < effort.schedules && this.worthGoingOn()) {
      const seed = ++found.schedules
      this.tell(`Random schedule ${seed} of ${effort.schedules}`, (0.4 * seed) / effort.schedules)
      this.keep(this.failuresIn(new Cluster(exercise, code, effort.sizeFor(seed), seed), false))
    }
  }

  private search(): void {
    if (!this.exercise.search) return
    const { scene, plan } = this.exercise.search
    const cluster = new Cluster(this.exercise, this.code, SEARCH_NODES, 0)
    const searched = searchAllOrders(cluster, stepsOfPlan(cluster, plan), (states) =>
      this.tell('Trying every order of delivery', 0.4 + (0.25 * states) / SEARCH_STATES),
    )
    this.keep(searched.failed)
    this.found.search = summaryOf(scene, searched)
  }

  private longRuns(): void {
    const { exercise, code, found, effort } = this
    while (found.longRuns < effort.longRuns && this.worthGoingOn()) {
      const run = ++found.longRuns
      this.tell(`Long run ${run} of ${effort.longRuns}`, 0.65 + (0.3 * run) / effort.longRuns)
      const cast = { ids: REAL_IDS }
      const cluster = new Cluster(
        exercise,
        code,
        effort.longSizeFor(run),
        effort.schedules + run,
        cast,
      )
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
    this.noteBehaviour(world)
    const isEnded = long || cluster.seed % this.effort.runsToAnEnding === 0
    const failures = isEnded ? failuresAfter(cluster, world) : unsafe(cluster, world)
    this.inputs += cluster.inputs
    this.failingSteps += failures[0]?.world.steps ?? 0
    return failures
  }

  private noteBehaviour({ calls, sent }: World): void {
    const { exercise, found } = this
    found.outputs += calls.filter(({ data }) => data.name in exercise.outputs).length
    found.sent += sent
    // Without the events' numbers, which a line in the log would change.
    const made = JSON.stringify(calls.map(({ node, data }) => [node, data]))
    found.behaviour = bytesToHex(sha256(utf8ToBytes(found.behaviour + made)))
  }

  private keep(failures: Failed[]): void {
    for (const failed of failures)
      if (this.effort.shrinksLast && failed.test !== RUNS.id)
        this.putOff.push({ failed, causes: causesOf(failed).length })
      else this.shorten([failed])
  }

  /** Keeps the shortest failing run of each test. */
  private shorten(failures: Failed[]): void {
    for (const failed of failures) {
      const [best, tries] = [this.shortest.get(failed.test), this.shrinks.get(failed.test) ?? 0]
      const triedEnough = tries >= this.effort.mostShrinks || failed.test === RUNS.id
      if (best && (triedEnough || best.steps.length <= this.effort.shortRunSteps)) continue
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
