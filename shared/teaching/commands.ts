import type { Course } from './course'
import { breakoutCommands, type BreakoutCommands, type GroupCommands } from './groups/commands'
import type { ClassLink } from './groups/link'
import {
  lectureCommands,
  listenerOf,
  type LectureCommands,
  type LectureReader,
} from './lectures/commands'
import { LECTURE_PAGE } from './lectures/giving/shown'
import { byHandCommands, type ByHandCommands } from './lessons/by-hand-commands'
import { ClassDecisions } from './lessons/class-decisions'
import { OwnDecisions } from './lessons/own-decisions'
import { commonCommands, type CommonCommands } from '../runtime/commands/common'
import { lessonCommands, type LessonCommands } from './lessons/commands'
import { questionOf } from './lessons/lesson'
import { pollCommands, type PollCommands } from './votes/commands'
import { invoke } from '../runtime/commands/remote'
import { Polls } from './votes/polls'
import { Member } from '../runtime/member'
import { workshopCommands, type WorkshopCommands } from './workshop/commands'
import { WORKSHOP } from './workshop/live/options'
import type { Workers } from './workshop/interpreter/protocol'

interface TeachingCommands extends CommonCommands {
  host: CommonCommands['host'] & BreakoutCommands
  groups: GroupCommands
  lessons: LessonCommands
  lecture: LectureCommands
  poll: PollCommands
  byHand: ByHandCommands
  workshop: WorkshopCommands
}

/** A tab's commands, in a course whose labs add `C`. */
export type CohortOf<C = unknown> = TeachingCommands & C

const noReader = (): Promise<never> => Promise.reject(new Error('This room cannot read a lecture.'))

/** `workers` are where students' code runs. Without a `link` there are no groups. */
export function commandsFor<C>(
  course: Course<C>,
  member: Member,
  workers?: Workers,
  link?: ClassLink,
  loadReader: () => Promise<LectureReader> = noReader,
): CohortOf<C> {
  const polls = new Polls(member)
  const common = commonCommands(
    member,
    [...course.labs, { id: WORKSHOP }, { id: LECTURE_PAGE }],
    course.checks,
  )
  const { room } = common
  const poll = pollCommands(member, polls, (lab, id) => questionOf(lab, course.lessonOf(lab, id)))
  const decisions = { own: new OwnDecisions(member), ofClass: new ClassDecisions(member) }
  const ownLessons = lessonCommands(member, course, polls)
  const listener = listenerOf(member, link)
  const own = { course, host: common.host, lessons: ownLessons, poll, decisions, listener }
  const { host, lessons, groups, asleepInGroups } = breakoutCommands(member, own, link)
  const workshop = workshopCommands(member, course.workshop, workers)
  const lecture = lectureCommands(member, {
    ...{ course, polls, lessons, loadReader, ...listener },
    line: link,
    decisions: decisions.ofClass,
    assign: workshop.assign,
    groups: () => (groups.size() === null ? null : host.overview()),
  })
  const cohort: CohortOf<C> = Object.assign(
    common,
    {
      ...{ host: { ...common.host, ...host }, groups, lessons, poll },
      room: { ...room, asleep: () => [...room.asleep(), ...asleepInGroups()] },
      byHand: byHandCommands(member, decisions),
      workshop,
      lecture,
    },
    course.labCommands(member),
  )
  const { calls, moderation } = member.room
  // A host may be a student who stands in, and must get at no notes, keys or others' answers.
  calls.run = (path, args) =>
    moderation.forHost(() => invoke({ ...cohort, lecture: undefined }, path, args))
  return cohort
}
