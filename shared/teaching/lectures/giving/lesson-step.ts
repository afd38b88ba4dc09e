// A lesson as one step of a lecture, in one room or in every group.

import { causeOf } from '../../../protocol/decode'
import { bringEveryone } from '../../../runtime/commands/host'
import type { Member } from '../../../runtime/member'
import { until } from '../../../runtime/until'
import type { LessonCommands } from '../../lessons/commands'
import type { Syllabus } from '../../lessons/syllabus'
import type { StepOf } from '../lecture'

const CLEARING_MS = 15_000
const STARTING_MS = 3_000
/** A group tells of its beat's sentence, which it may have cut short. */
const TELLING_CHARS = 40

export interface LessonTools {
  course: Syllabus
  lessons: LessonCommands
  /** What each group tells of its lesson, or null if the class is together. */
  groups(): { beat: string | null; problem: string | null }[] | null
}

export class LessonStep {
  constructor(
    private readonly member: Member,
    private readonly tools: LessonTools,
  ) {}

  get isOn(): boolean {
    const { groups, lessons } = this.tools
    return groups()?.some(({ beat }) => beat) ?? lessons.shown() !== null
  }

  /** Each group goes at its own pace, so there the lesson ends by itself. */
  get isAtEnd(): boolean {
    const shown = this.tools.lessons.shown()
    return shown?.awaits === 'end' && shown.number === shown.recorded
  }

  isAtStart({ lab, lesson }: StepOf<'lesson'>): boolean {
    const { groups, lessons, course } = this.tools
    const first = course.lessonOf(lab, lesson).problem.slice(0, TELLING_CHARS)
    const isFirst = ({ beat }: { beat: string | null }): boolean => beat?.startsWith(first) ?? true
    return groups()?.every(isFirst) ?? lessons.shown()?.number === 1
  }

  /** Resolves with the reason, if it cannot begin. */
  async start({ lab, lesson }: StepOf<'lesson'>): Promise<string | undefined> {
    const { member, tools } = this
    try {
      await tools.lessons.present(lab, lesson)
    } catch (error) {
      return causeOf(error)
    }
    await until(member, STARTING_MS, () => this.isOn)
    // Each group has gone to the lab by itself, but the wall goes where the teacher does.
    if (this.isOn && tools.groups()) await bringEveryone(member, lab)
    return this.isOn
      ? undefined
      : (tools.groups()?.find((one) => one.problem)?.problem ?? undefined)
  }

  /** One that an earlier tab of the teacher's left on the screens is cleared a moment later. */
  async stop(): Promise<void> {
    if (!this.isOn) return
    await this.tools.lessons.stop()
    await until(this.member, CLEARING_MS, () => !this.isOn)
  }
}
