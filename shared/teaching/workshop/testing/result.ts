import { grouped } from '../../../helpers/wording'
import type { PeerId } from '../../../protocol/basics'
import type { Exercise } from '../exercises/exercise'
import type { Story } from './story'
import { RUNS, testsOf, type Test } from './verdict'

export interface Failure {
  test: string
  message: string
  /** The length of the shortest run that was found. */
  steps: number
  /** For an error in the code. */
  line?: number
  story?: Story
  /** The events of the story that show what broke. */
  events: { node: PeerId; seq: number }[]
}

export interface TestResult {
  passed: boolean
  failures: Failure[]
  /** After an error in the code, the other tests are `skipped`. */
  tests: (Test & { status: 'pass' | 'fail' | 'skipped' })[]
  schedules: number
  /** How many runs with many calls came after those. */
  longRuns: number
  /** How often the code called back, as with `deliver`, in those schedules. Code that does nothing has 0. */
  outputs: number
  /** How many messages went from one node to another in them. */
  sent: number
  /** A hash of all the calls in them. It is the same for two pieces of code that behave alike. */
  behaviour: string
  /** Whether code that passes also works beside the textbook file. It fails nothing. */
  beside?: { works: boolean; note: string; story?: Story }
  search?: { scene: string; states: number; mostSteps: number; complete: boolean; summary: string }
  cost?: {
    operation: string
    nodes: number
    messages: number
    textbook: number
    formula: string
    /** Whether it goes on sending once the work is done. */
    goesOn: boolean
    /** Whether all its messages were ones that the exercise states for a live run. */
    stated: boolean
    story: Story
  }
}

/** The machine gave out, so there is no verdict. The message begins with "Not tested". */
export class NotTested extends Error {
  constructor(why: string) {
    super(`Not tested: ${why}`)
  }
}

export interface Progress {
  doing: string
  /** From 0 to 1. */
  done: number
}

export function resultOf(exercise: Exercise, failures: Failure[]): TestResult {
  const fails = (id: string): boolean => failures.some(({ test }) => test === id)
  const tests = testsOf(exercise).map((test): TestResult['tests'][number] => ({
    ...test,
    status: fails(test.id) ? 'fail' : fails(RUNS.id) ? 'skipped' : 'pass',
  }))
  const inOrder = tests.flatMap(({ id }) => failures.filter(({ test }) => test === id))
  return {
    passed: failures.length === 0,
    failures: inOrder,
    tests,
    schedules: 0,
    longRuns: 0,
    outputs: 0,
    sent: 0,
    behaviour: '',
  }
}

/** The count beside the textbook's, in a sentence. */
export function describeCost(cost: NonNullable<TestResult['cost']>): string {
  const { operation, nodes, messages, textbook, formula, goesOn } = cost
  const own = `${operation}, among ${nodes} nodes: ${messages} message${messages === 1 ? '' : 's'}`
  const after = goesOn ? ', and it keeps running afterwards' : ''
  return `${own}${after}.${formula && ` The textbook sends ${textbook}, which is ${formula}.`}`
}

/** What was tried, in a few sentences. */
export function describeSearch({ schedules, longRuns, search }: TestResult): string {
  const tried = `${schedules} random schedules and ${longRuns} long runs were tried.`
  if (!search)
    return longRuns > 0
      ? tried
      : `The tests ended early, after ${schedules} of the random schedules.`
  return `${tried} A search among three nodes, in which ${search.scene}, visited ${grouped(search.states)} states. ${search.summary}`
}
