// What a student has done in Study. It belongs to no class, and is kept until it is cleared.

import * as v from 'valibot'
import { Shelf } from './shelf'

const kept = { version: v.literal(1), usedAt: v.number() }

/** By names such as "lesson/lock/ricart-agrawala", "problem/ntp", "exercise/causal" and "lab/chat". */
const done = new Shelf('cohort.study.done.', v.object(kept))

export const isDone = (name: string): boolean => done.read(name) !== undefined

export function markDone(name: string): void {
  if (!isDone(name)) done.write(name, { version: 1, usedAt: Date.now() })
}

/** Steps go by their checksums, so that this stays true of a lecture that has grown or changed. */
const Reading = v.object({
  ...kept,
  latest: v.string(),
  /** Each step that she has seen, with her answer if it is a question that she has answered. */
  steps: v.record(v.string(), v.nullable(v.number())),
})
export type Reading = v.InferOutput<typeof Reading>

const readings = new Shelf('cohort.study.lecture.', Reading)

export const readingOf = (lecture: string): Reading | undefined => readings.read(lecture)

/** Without `answer`, any earlier one stays. */
export function markStep(lecture: string, step: string, answer?: number | null): void {
  const { steps = {} } = readingOf(lecture) ?? {}
  readings.write(lecture, {
    version: 1,
    usedAt: Date.now(),
    latest: step,
    steps: { ...steps, [step]: answer === undefined ? (steps[step] ?? null) : answer },
  })
}
