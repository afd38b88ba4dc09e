// The teacher's commands that go to every group while the class is in groups.

import type { HostCommands } from '../../runtime/commands/host'
import type { Member } from '../../runtime/member'
import { hideNames } from '../lessons/by-hand'
import { OpeningInGroups } from '../lessons/progress'
import { lastTally } from '../votes/poll'
import type { Course } from '../course'
import type { Decisions } from '../lessons/by-hand-commands'
import type { LessonCommands } from '../lessons/commands'
import type { Listener } from '../lectures/commands'
import type { PollCommands } from '../votes/commands'
import type { Teacher } from './teacher'

/** The commands as they act on this tab's own room. */
export interface OwnCommands {
  course: Course
  listener: Listener
  host: HostCommands
  lessons: LessonCommands
  poll: PollCommands
  decisions: Decisions
}

export function classwideReset(
  teacher: Teacher,
  { course, host }: OwnCommands,
): HostCommands['resetLab'] {
  return (lab) =>
    teacher.inGroups && course.checks.some((check) => check.lab === lab)
      ? teacher.order('host.resetLab', lab)
      : host.resetLab(lab)
}

export function classwideLessons(
  member: Member,
  teacher: Teacher,
  own: OwnCommands,
): LessonCommands {
  const { course, lessons, poll } = own
  const isOn = (): boolean => teacher.overview().some(({ beat }) => beat)
  const setOpening = (opening: { lab: string; lesson: string } | null): Promise<void> =>
    member.room.host.setClassState(OpeningInGroups, opening)
  return {
    ...lessons,
    async play(lab, act) {
      if (!teacher.inGroups) return lessons.play(lab, act)
      const isKnown = course
        .teachingOf(lab)
        .lessons.some(({ acts }) => acts.some(({ id }) => id === act))
      // The tab's own command words the refusal.
      if (!isKnown) return lessons.play(lab, act)
      await teacher.order('lessons.play', lab, act)
      return 'Every group has been told to play it.'
    },
    async present(lab, wanted, variant) {
      if (!teacher.inGroups) return lessons.present(lab, wanted, variant)
      if (isOn()) throw new Error('A lesson is on the screens already. Stop it first.')
      const { id, question } = course.lessonOf(lab, wanted)
      teacher.requireServer()
      own.decisions.ofClass.beginLesson()
      hideNames(member)
      // The whole class votes together. Each group's lesson waits until the vote is put away.
      const asked = poll.shown()?.lab === lab && poll.shown()?.lesson === id
      const opened = setOpening(question && !asked ? { lab, lesson: id } : null)
      await Promise.all([opened, teacher.order('lessons.present', lab, id)])
      if (poll.shown()?.phase === 'closed') await poll.dismiss()
    },
    async next() {
      if (!teacher.inGroups || poll.shown()) return lessons.next()
      const opening = member.classState(OpeningInGroups)
      if (!opening) return teacher.order('lessons.next')
      await poll.open(opening.lab, opening.lesson)
      await setOpening(null)
    },
    back() {
      if (!teacher.inGroups) return lessons.back()
      // `back` returns nothing, so it refuses at once and not through the order's promise.
      teacher.requireServer()
      if (lastTally(member) && !isOn()) lessons.back()
      else if (!poll.shown()) void teacher.order('lessons.back')
    },
    async stop() {
      if (!teacher.inGroups) return lessons.stop()
      await teacher.order('lessons.stop')
      await setOpening(null)
      if (poll.shown()?.lesson) await poll.dismiss()
    },
  }
}
