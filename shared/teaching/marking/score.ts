// From a test's result to a mark.

import type { Exercise } from '../workshop/exercises/exercise'
import type { TestResult } from '../workshop/testing/result'
import { RUNS, testsOf } from '../workshop/testing/verdict'

export interface Scheme {
  exercise: Exercise
  /** By the id of each test. */
  weights: Record<string, number>
  /** What a full score is worth. */
  points: number
}

/** Each rule counts the same. Merely to run earns nothing, unless there is no other test. */
export function usualWeights(exercise: Exercise): Scheme['weights'] {
  const tests = testsOf(exercise)
  return Object.fromEntries(tests.map(({ id }) => [id, id === RUNS.id && tests.length > 1 ? 0 : 1]))
}

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0)

/** Throws if the teacher's changes make no sense. */
export function schemeOf(exercise: Exercise, changed: Scheme['weights'] = {}, points = 1): Scheme {
  const usual = usualWeights(exercise)
  for (const [id, weight] of Object.entries(changed)) {
    if (!Object.hasOwn(usual, id))
      throw new Error(`There is no test "${id}". Try ${Object.keys(usual).join(', ')}.`)
    if (!Number.isFinite(weight) || weight < 0)
      throw new Error(`The weight of ${id} must be a number, 0 or more.`)
  }
  const weights = { ...usual, ...changed }
  if (sum(Object.values(weights)) === 0) throw new Error('At least one weight must be above 0.')
  if (!Number.isFinite(points) || points <= 0)
    throw new Error('The points must be a number above 0.')
  return { exercise, weights, points }
}

/** A student may have begun from the exercise's, even if the teacher handed out her own. */
export const startersOf = (exercise: Exercise, teachers?: string): string[] =>
  teachers === undefined ? [exercise.starter] : [teachers, exercise.starter]

/** Comments and layout aside, so that adding one's name changes nothing. */
export function isStarter(starters: string[], source: string): boolean {
  const bare = (code: string): string => code.replace(/\/\/.*|\/\*[^]*?\*\/|[\s;]/g, '')
  return starters.map(bare).includes(bare(source))
}

/**
 * Code that does nothing breaks few rules, so the tests that it passes would flatter it.
 * `test` is called only if it comes to comparing the code with a starter.
 */
export async function whyNoCredit(
  exercise: Exercise,
  source: string,
  { outputs, sent, behaviour, passed, cost }: TestResult,
  test: (starter: string) => Promise<TestResult>,
  starters = startersOf(exercise),
): Promise<string | undefined> {
  if (isStarter(starters, source)) return 'This is the starter, unchanged, so it scores 0.'
  // Without a `cost` the code broke off with an error, which says more.
  if (!cost || (passed && outputs + cost.messages > 0)) return undefined
  const calls = Object.keys(exercise.outputs).map((name) => `node.${name}`)
  if (outputs === 0) return `The code never calls ${calls.join(' or ')}, so it scores 0.`
  if (sent === 0) return 'The code never sends a message to another node, so it scores 0.'
  for (const starter of starters)
    if (behaviour === (await test(starter)).behaviour)
      return 'In every random run the code does just what the starter does, so it scores 0.'
  return undefined
}

export interface Tested {
  result?: TestResult
  /** Why it scores 0, whatever it passed. */
  noCredit?: string
}

/** The weight of these tests, as a share of all. */
export function shareOf(ids: string[], { weights }: Scheme): number {
  return sum(ids.map((id) => weights[id] ?? 0)) / sum(Object.values(weights))
}

export const earnedBy = ({ result, noCredit }: Tested): string[] =>
  (result?.tests ?? []).flatMap(({ id, status }) => (status === 'pass' && !noCredit ? [id] : []))

export const rounded = (number: number, digits = 2): number => Number(number.toFixed(digits))

/** From 0 to 1. */
export const scoreOf = (tested: Tested, scheme: Scheme): number =>
  rounded(shareOf(earnedBy(tested), scheme), 4)

/** What was not tested has none, so that nobody is given 0 by accident. */
export const pointsOf = (tested: Tested, scheme: Scheme): number | undefined =>
  tested.result && rounded(shareOf(earnedBy(tested), scheme) * scheme.points)

export function describeScheme({ weights, points }: Scheme): string {
  const each = Object.entries(weights).map(([id, weight]) => `${id}=${weight}`)
  return `A score is the weight of the passed tests as a share of all, out of ${points}. The weights are ${each.join(', ')}.`
}
