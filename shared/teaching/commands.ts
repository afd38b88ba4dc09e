import type { Course } from './course'
import { breakoutCommands, type BreakoutCommands, type GroupCommands } from './groups/commands'
import type { ClassLink } from './groups/link'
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
  poll: PollCommands
  byHand: ByHandCommands
  workshop: WorkshopCommands
}

/** A tab's commands, in a course whose labs add `C`. */
export type CohortOf<C = unknown> = TeachingCommands & C

/** `workers` are where students' code runs. Without a `link` there are no groups. */
export function commandsFor<C>(
  course: Course<C>,
  member: Member,
  workers?: Workers,
  link?: ClassLink,
): CohortOf<C> {
  const polls = new Polls(member)
  const common = commonCommands(member, [...course.labs, { id: WORKSHOP }], course.checks)
  const { room } = common
  const poll = pollCommands(member, polls, (lab, id) => questionOf(lab, course.lessonOf(lab, id)))
  const decisions = { own: new OwnDecisions(member), ofClass: new ClassDecisions(member) }
  const ownLessons = lessonCommands(member, course, polls)
  const own = { course, host: common.host, lessons: ownLessons, poll, decisions }
  const { host, lessons, groups, asleepInGroups } = breakoutCommands(member, own, link)
  const cohort: CohortOf<C> = Object.assign(
    common,
    {
      ...{ host: { ...common.host, ...host }, groups, lessons, poll },
      room: { ...room, asleep: () => [...room.asleep(), ...asleepInGroups()] },
      byHand: byHandCommands(member, decisions),
      workshop: workshopCommands(member, course.workshop, workers),
    },
    course.labCommands(member),
  )
  const { calls, moderation } = member.room
  calls.run = (path, args) => moderation.forHost(() => invoke(cohort, path, args))
  return cohort
}
