import * as v from 'valibot'
import { demand, wholeBetween } from '../../protocol/decode'
import { ShownBeat, type Shown } from './beat'
import { MOST_VARIANTS, Player, type Performance } from './player'
import { Presenter } from './presenter'
import type { Polls } from '../votes/polls'
import type { Member } from '../../runtime/member'
import { bringEveryone } from '../../runtime/commands/host'
import type { Syllabus } from './syllabus'

const Variant = v.optional(wholeBetween('A variant', 0, MOST_VARIANTS))

/** All but `shown` and `act` are host only. */
export interface LessonCommands {
  /** Plays one act straight through, such as 'anomaly' or 'cure'. Resolves with what was seen. */
  play(lab: string, act: string): Promise<string>
  example(id: string): Promise<string>
  /**
   * Puts a lesson on every screen, to be moved through with `next`. By default, the lab's first.
   * A lesson by hand draws new numbers, unless it is given a `variant`. Each group draws its own.
   */
  present(lab: string, lesson?: string, variant?: number): Promise<void>
  /** The clicker's Next. It also moves a vote on, and acts or decides for a student who does not. */
  next(): Promise<void>
  /** The clicker's Back. With no lesson on, it brings the latest tally back. */
  back(): void
  stop(): Promise<void>
  shown(): Shown | null
  /** Presses this student's button, when it is their turn. */
  act(): void
}

export function lessonCommands(member: Member, syllabus: Syllabus, polls: Polls): LessonCommands {
  const player = new Player(member, syllabus)
  const presenter = new Presenter(member, player, polls, syllabus)
  async function play(performance: Performance): Promise<string> {
    presenter.requireIdle()
    return (await player.play(performance)).sentence
  }
  return {
    async play(lab, id) {
      const acts = syllabus
        .teachingOf(lab)
        .lessons.flatMap(({ acts, tabs, crashes }) =>
          acts.map((act) => ({ ...act, lab, tabs, crashes })),
        )
      const act = acts.find((candidate) => candidate.id === id)
      if (!act) throw new Error(`The act is ${acts.map((one) => `"${one.id}"`).join(' or ')}.`)
      return play(act)
    },
    async example(id) {
      const example = syllabus.examples.find((candidate) => candidate.id === id)
      if (!example) throw new Error(`There is no example "${id}".`)
      if (member.roster.others().length + 1 > example.tabs) {
        throw new Error(`This example needs exactly ${example.tabs} tabs. Open it in the sandbox.`)
      }
      return play(example)
    },
    async present(lab, lesson, variant) {
      presenter.start(lab, syllabus.lessonOf(lab, lesson), demand(Variant, variant))
      await bringEveryone(member, lab)
    },
    next: () => presenter.next(),
    back: () => presenter.back(),
    stop: () => presenter.stop(),
    shown: () => member.classState(ShownBeat),
    act() {
      const turn = member.classState(ShownBeat)?.turn
      if (turn?.tab !== member.id) throw new Error('It is not this tab’s turn.')
      member.commanded++
      member.room.answers.give({ kind: 'turn', to: turn.number, value: 0 })
    },
  }
}
