import * as v from 'valibot'
import type { HostCommands } from '../../runtime/commands/host'
import type { LessonCommands } from '../lessons/commands'
import { mutePerson } from '../../runtime/commands/moderation'
import type { RoomCommands } from '../../runtime/commands/room'
import { Placement, type Profile } from '../../protocol/basics'
import { demand, wholeBetween } from '../../protocol/decode'
import { LIMITS } from '../../protocol/limits'
import type { Member } from '../../runtime/member'
import { classwideLessons, classwideReset, type OwnCommands } from './classwide'
import { GroupMember } from './group-member'
import type { ClassLink } from './link'
import type { GroupOverview } from './overview'
import { Teacher } from './teacher'

/** These are under `host`, and are the teacher's alone. */
export interface BreakoutCommands {
  /** Deals the students into groups of about this size, and has latecomers placed. */
  breakOut(plan: { size: number }): Promise<void>
  /** Brings everyone back into one room. What the groups did is not kept. */
  recall(): Promise<void>
  overview(): GroupOverview[]
}

/** A student is named by the `seat` in the overview. All but the hand's are the teacher's. */
export interface GroupCommands {
  /** At the teacher's tab: the size that was chosen, or null if the class is together. */
  size(): number | null
  /** To a group that exists, or to a new one with that number. */
  move(seat: string, group: string): Promise<void>
  mute(seat: string, on: boolean): Promise<void>
  remove(seat: string): Promise<void>
  raiseHand(up: boolean): void
  handRaised(): boolean
}

const Size = v.object(
  { size: wholeBetween('A group’s size', 2, LIMITS.groupSize) },
  'Give the size of a group, as in { size: 5 }.',
)
const Switch = v.boolean('Say true or false.')

/** Without a link, as in the simulator, there are no groups. */
export function breakoutCommands(
  member: Member,
  own: OwnCommands,
  link?: ClassLink,
): {
  host: BreakoutCommands & Pick<HostCommands, 'resetLab'>
  lessons: LessonCommands
  groups: GroupCommands
  asleepInGroups: RoomCommands['asleep']
} {
  const { roster, room } = member
  const { group, guest } = roster.self
  const teacher = link && !group ? new Teacher(member, link, own.decisions.ofClass) : undefined
  const student =
    link && group
      ? new GroupMember(
          member,
          link,
          own.course.workshop.exercises,
          own.decisions.own,
          own.listener,
        )
      : undefined

  function asTeacher(action: string): Teacher {
    if (!link) throw new Error('Groups need a live room, with a server.')
    if (!teacher || !roster.self.teacher) throw new Error(`Only the teacher can ${action}.`)
    return teacher
  }
  function studentIn(seat: string, action: string): Profile {
    const { inGroups } = asTeacher(action)
    const found = inGroups && teacher?.everyone().find((one) => one.seat === seat)
    if (found) return found
    throw new Error(`No student in a group has the seat "${seat}".`)
  }

  return {
    asleepInGroups: () =>
      (teacher?.asleep() ?? []).map(({ id, name }) => ({ id, name: room.hidden.name(name) })),
    lessons: teacher ? classwideLessons(member, teacher, own) : own.lessons,
    host: {
      resetLab: teacher ? classwideReset(teacher, own) : own.host.resetLab,
      async breakOut(plan) {
        const found = asTeacher('break the class into groups')
        const { size } = demand(Size, plan)
        if (own.lessons.shown()) await own.lessons.stop()
        await found.breakOut(size)
      },
      recall: async () => asTeacher('call the groups back').recall(),
      overview: () => asTeacher('see every group').overview(),
    },
    groups: {
      size: () => (teacher?.inGroups ? teacher.plan.size : null),
      async move(seat, name) {
        const student = studentIn(seat, 'move a student')
        await teacher?.move(student, demand(Placement.entries.name, name))
      },
      mute: async (seat, on) =>
        mutePerson(member, studentIn(seat, 'mute a student'), demand(Switch, on)),
      async remove(seat) {
        studentIn(seat, 'remove a student')
        await room.host.removeSeat(seat)
      },
      raiseHand(up) {
        if (!student || guest) throw new Error('This tab is not in a group.')
        student.raiseHand(demand(Switch, up))
      },
      handRaised: () => student?.hand ?? false,
    },
  }
}
