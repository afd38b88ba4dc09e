import * as v from 'valibot'
import { Count, Label } from '../../protocol/basics'
import { defineClassState } from '../../runtime/room/class-state'

const ActProgress = v.object({
  lab: Label,
  /** The id of an act or an example. */
  act: Label,
  status: v.picklist(['playing', 'done', 'failed']),
  lines: v.array(v.string()),
  /** Kept while it plays, for cleaning up: the labs' options before it, and the lab's epoch. */
  before: v.optional(v.record(Label, v.unknown())),
  epoch: v.optional(Count),
})
export type ActProgress = v.InferOutput<typeof ActProgress>

/** The lesson whose problem every group is showing, until the teacher opens the class's vote. */
export const OpeningInGroups = defineClassState(
  'lesson.opening-in-groups',
  v.nullable(v.object({ lab: Label, lesson: Label })),
  null,
)

/** The latest act, so that every student's page follows along. */
export const LessonProgress = defineClassState('lesson.performances', v.array(ActProgress), [])
