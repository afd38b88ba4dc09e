// A lecture once it has been read: plain data, which can be stored, sent and drawn.

import * as v from 'valibot'
import { Count } from '../../protocol/basics'
import { picturesIn, Text } from './text'

export const LECTURE_LIMITS = {
  chars: 300_000,
  steps: 300,
  /** As JSON, in which it goes to every tab with the room's settings. */
  stepChars: 60_000,
  /** Lists, quotes and emphasis inside each other. */
  depth: 20,
  pictureBytes: 5 * 2 ** 20,
  /** All its pictures, and also all that is unpacked from a zip. */
  bytes: 50 * 2 ** 20,
}

const common = {
  /** Its first heading, or else something to know it by. */
  title: v.string(),
  /** Where it begins in the file. */
  line: Count,
  /** All that is not one of the fields below, headings included. */
  text: Text,
  /** For the teacher alone. */
  notes: v.array(v.string()),
}

export const Step = v.variant('kind', [
  v.object({ ...common, kind: v.literal('slide') }),
  v.object({
    ...common,
    kind: v.literal('question'),
    answers: v.array(Text),
    /** The source of a problem whose picture goes with the question. It need not ask anything. */
    problem: v.optional(v.string()),
    /** A reason for each answer, which may be empty. A student gets none of it until it is shown. */
    key: v.optional(v.object({ right: v.nullable(Count), reasons: v.array(Text) })),
  }),
  v.object({ ...common, kind: v.literal('problem'), problem: v.string() }),
  v.object({ ...common, kind: v.literal('lesson'), lab: v.string(), lesson: v.string() }),
  v.object({ ...common, kind: v.literal('lab'), lab: v.string() }),
  v.object({
    ...common,
    kind: v.literal('exercise'),
    exercise: v.string(),
    starter: v.optional(v.string()),
  }),
])
export type Step = v.InferOutput<typeof Step>
export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>

/** Never an address from which something would be fetched. */
export const PictureUrl = v.pipe(v.string(), v.regex(/^data:image\/[a-z+]+;base64,/))

export const Lecture = v.object({
  version: v.literal(1),
  title: v.string(),
  steps: v.array(Step),
  /** By an id that is made from the picture's bytes. */
  pictures: v.record(v.string(), PictureUrl),
})
export type Lecture = v.InferOutput<typeof Lecture>

export function picturesOf(step: Step): string[] {
  const more = step.kind === 'question' ? [...step.answers, ...(step.key?.reasons ?? [])] : []
  return [...new Set([step.text, ...more].flatMap(picturesIn))]
}

export const withoutNotes = (step: Step): Step => ({ ...step, notes: [] })
