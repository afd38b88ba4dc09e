// What a student has loaded and tested. It outlives the class's runs, and the tab.

import * as v from 'valibot'
import { Label } from '../../../protocol/basics'
import { defineAlgorithm, type Process } from '../../../runtime/algorithm'
import type { Workers } from '../interpreter/protocol'
import { Source } from '../source'

/** For each exercise, the ids of the tests that the latest tested code passed. */
export const Passed = v.record(Label, v.pipe(v.array(Label), v.maxLength(20)))

const Work = v.object({
  version: v.literal(1),
  loaded: v.record(Label, Source),
  /** What was last tested or loaded, which is what the host may read. */
  latest: v.record(Label, Source),
  passed: Passed,
  /** The code that earned `passed`, where other code has been loaded since. */
  tested: v.optional(v.record(Label, Source)),
})

type Work = v.InferOutput<typeof Work>

export const testedCode = ({ tested, latest }: Work, exercise: string): string | undefined =>
  tested?.[exercise] ?? latest[exercise]

/** A result belongs to the code that earned it, so these are the results of `latest` alone. */
export function resultsOf(work: Work): Work['passed'] {
  const own = Object.entries(work.passed).filter(([id]) => testedCode(work, id) === work.latest[id])
  return Object.fromEntries(own)
}

/** What running a student's code needs from the tab, beyond a `node`. */
export interface TabPorts {
  workers: Workers
  isMuted(): boolean
  /** The worker's answers come outside any step of an algorithm, so the page must be told. */
  onChange(): void
}

class Student implements Process<never> {
  work: Work = { version: 1, loaded: {}, latest: {}, passed: {} }
  tab?: TabPorts

  onMessage(): void {}

  save(): Work {
    return this.work
  }

  restore(work: Work): void {
    this.work = work
  }
}

export const student = defineAlgorithm({
  name: 'workshop-student',
  // It is in no lab that the host can reset.
  lab: 'workshop-student',
  messages: v.never(),
  kept: { schema: Work, policy: 'personal' },
  create: () => new Student(),
})
