// Where the class is in a lecture. Every tab has this, so it holds nothing that is yet to be shown.

import * as v from 'valibot'
import { Count, Label } from '../../../protocol/basics'
import { defineClassState } from '../../../runtime/room/class-state'
import { Step } from '../lecture'

/** The page on which a step is shown, as a lab's id names its page. */
export const LECTURE_PAGE = 'lecture'

/** A question goes on to `told` with its key. A problem's working has a beat for each step after. */
export const BEATS = { asked: 0, told: 1 }

/** For each of a problem's questions: the commonest answers, and how many gave one at all. */
export const Commonest = v.array(
  v.object({ answers: v.array(v.tuple([v.string(), Count])), answered: Count, unreadable: Count }),
)
export type Commonest = v.InferOutput<typeof Commonest>

/** How far a step has got. */
export const Place = v.object({
  beat: Count,
  /** A problem's: it numbers what is asked, as a vote's does, and has so many questions and beats. */
  problem: v.optional(v.object({ ballot: Count, questions: Count, lastBeat: Count })),
  commonest: v.optional(Commonest),
  /** Why a lesson could not begin. */
  trouble: v.optional(v.string()),
})
export type Place = v.InferOutput<typeof Place>

const Shown = v.object({
  ...Place.entries,
  /** When this giving of the lecture began, by the teacher's clock. */
  run: Count,
  /** Made from its contents. */
  id: Label,
  title: v.string(),
  steps: Count,
  /** It counts from 1. */
  number: Count,
  step: Step,
  /** For each step, the id of what students may take home of it so far. */
  handouts: v.array(v.nullable(Label)),
  /** It is off the screens, but can still be taken home. */
  ended: v.optional(v.boolean()),
})
export type Shown = v.InferOutput<typeof Shown>

export const ShownStep = defineClassState<Shown | null>('room.lecture', v.nullable(Shown), null)
/** Whether the teacher keeps a record of who does what. */
export const Recording = defineClassState('room.record', v.boolean(), false)

export const unlessEnded = (shown: Shown | null): Shown | null => (shown?.ended ? null : shown)

/** Even the number of lines that a step takes might tell which question has long reasons. */
export function forStudents(step: Step, revealed: boolean): Step {
  const open = { ...step, line: 0, notes: [] }
  if (open.kind === 'question' && !revealed) delete open.key
  return open
}
