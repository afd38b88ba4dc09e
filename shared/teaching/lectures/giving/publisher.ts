// What the students' tabs are sent of a lecture: the step on the screens, and those shown so far.

import { demand } from '../../../protocol/decode'
import { bringEveryone } from '../../../runtime/commands/host'
import type { Member } from '../../../runtime/member'
import { ShownPoll, type Poll } from '../../votes/poll'
import { idOf } from '../id-of'
import { Step, type Lecture } from '../lecture'
import type { Handouts } from './handouts'
import type { Script } from './script'
import { BEATS, forStudents, LECTURE_PAGE, ShownStep, type Shown } from './shown'

export interface PublisherTools {
  handouts: Handouts
  assign(exercise: string): Promise<void>
}

/** The schema puts the fields in one order, whether or not the step has been stored. */
export const idOfStep = (step: Step): string => idOf(JSON.stringify(demand(Step, step)))

export class Publisher {
  /** Resolves once the tabs have the latest change. The next click does not wait for that. */
  heard: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly member: Member,
    private readonly tools: PublisherTools,
    private readonly script: Script,
  ) {
    this.shareAgain()
    const stop = member.room.settings.changed.on(() => {
      if (member.room.settings.synced) stop()
      this.shareAgain()
    })
  }

  /** The one place from which a step goes to the students. `whole` still has its key and notes. */
  publish(whole: Shown, lecture: Lecture, poll: Poll | null, begins = false): void {
    const { member, tools } = this
    const { run, number, beat, problem, commonest } = whole
    const step = forStudents(whole.step, beat >= BEATS.told)
    // Whoever has a problem at home can have it worked there.
    const id = problem && beat < BEATS.told ? null : idOfStep(step)
    const shown = { ...whole, step, handouts: whole.handouts.with(number - 1, id) }
    const classState = { [ShownStep.name]: shown, [ShownPoll.name]: poll }
    const changed = member.room.host.change('move a lecture on', { classState })
    tools.handouts.add(id ?? '', step, lecture.pictures)
    this.script.note(run, number, { beat, problem, commonest, poll: poll ?? undefined })
    const page = step.kind === 'lab' ? step.lab : LECTURE_PAGE
    const brought =
      step.kind === 'exercise' ? tools.assign(step.exercise) : begins || bringEveryone(member, page)
    this.heard = Promise.all([changed, brought])
  }

  end(shown: Shown): void {
    const classState = { [ShownStep.name]: { ...shown, ended: true }, [ShownPoll.name]: null }
    this.heard = this.member.room.host.change('end a lecture', { classState })
  }

  /** A new tab of the teacher's hands out what its earlier tabs did, and no more. */
  shareAgain(): void {
    const { lecture, id } = this.script
    const shown = this.member.classState(ShownStep)
    if (!lecture || shown?.id !== id) return
    const { handouts } = this.tools
    handouts.add('', shown.step, lecture.pictures)
    for (const [index, whole] of lecture.steps.entries())
      for (const step of [forStudents(whole, false), forStudents(whole, true)]) {
        const given = shown.handouts[index]
        if (given && given === idOfStep(step)) handouts.add(given, step, lecture.pictures)
      }
  }
}
