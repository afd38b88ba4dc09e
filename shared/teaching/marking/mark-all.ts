// Tests a class's hand-ins, several at a time.

import { causeOf } from '../../protocol/decode'
import type { Cancel } from '../../runtime/environment'
import type { Exercise } from '../workshop/exercises/exercise'
import type { Workers } from '../workshop/interpreter/protocol'
import { reusing } from '../workshop/interpreter/reuse'
import { testInWorker } from '../workshop/interpreter/test-in-worker'
import { NotTested, type TestResult } from '../workshop/testing/result'
import type { HandIn } from './hand-ins'
import { startersOf, whyNoCredit, type Tested } from './score'

/** It has a `result` or an `error`. */
export type Marked = HandIn & Tested

export interface MarkingSetup {
  workers: Workers
  atOnce: number
  /** The teacher's own, if she handed one out. */
  starter?: string
  /** As each one finishes, which need not be in order. */
  onMarked?: (marked: Marked, index: number) => void
}

/** After `stop`, the rest come back as not tested. */
export function markAll(
  exercise: Exercise,
  handIns: HandIn[],
  { workers, atOnce, starter, onMarked }: MarkingSetup,
): { all: Promise<Marked[]>; stop: Cancel } {
  // The same code always gets the same result.
  const results = new Map<string, Promise<TestResult>>()
  const running = new Set<Cancel>()
  const pool = reusing(workers)
  let stopped = false

  function test(source: string): Promise<TestResult> {
    if (stopped) return Promise.reject(new NotTested('the marking was stopped.'))
    const known = results.get(source)
    if (known) return known
    const { result, stop } = testInWorker(pool, exercise, source)
    running.add(stop)
    results.set(source, result)
    result.catch(() => results.delete(source))
    return result.finally(() => running.delete(stop))
  }

  async function mark(handIn: HandIn): Promise<Marked> {
    const { source } = handIn
    if (source === undefined) return handIn
    try {
      const result = await test(source)
      const noCredit = await whyNoCredit(
        exercise,
        source,
        result,
        test,
        startersOf(exercise, starter),
      )
      return { ...handIn, result, noCredit }
    } catch (error) {
      return { ...handIn, error: causeOf(error) }
    }
  }

  const all: Marked[] = []
  const queue = handIns.entries()
  async function work(): Promise<void> {
    for (const [index, handIn] of queue) {
      const marked = await mark(handIn)
      all[index] = marked
      onMarked?.(marked, index)
    }
  }
  return {
    all: Promise.all(Array.from({ length: atOnce }, work))
      .then(() => all)
      .finally(pool.endAll),
    stop() {
      stopped = true
      for (const stop of running) stop()
    },
  }
}

export const verdictOf = ({ result }: Marked): 'pass' | 'fail' | 'not tested' =>
  result ? (result.passed ? 'pass' : 'fail') : 'not tested'

export const firstFailureOf = ({ error, result }: Marked): string | undefined =>
  error ?? result?.failures[0]?.message

/** What the teacher should know beside the verdict. */
export function notesOn({ warnings, noCredit, result }: Marked): string[] {
  const beside = result?.beside?.works === false ? result.beside.note : undefined
  return [...warnings, noCredit, beside].filter((note) => note !== undefined)
}
