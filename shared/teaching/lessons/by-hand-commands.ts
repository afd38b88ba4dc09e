import { MistakesGoThrough, MistakesNamed } from './by-hand'
import type { ClassDecisions, CommonMistake } from './class-decisions'
import type { Mistake } from './findings'
import type { OwnDecisions } from './own-decisions'
import type { PeerId } from '../../protocol/basics'
import type { Decision } from '../../runtime/decision'
import type { Member } from '../../runtime/member'

export interface Judgement {
  right: boolean
  /** What the textbook file does, and why. */
  textbook: string
  why: string
  /** True if the node did as the student wrongly said. */
  wentThrough: boolean
}

export interface ByHandCommands {
  /** The message that waits for this tab's student, if any. */
  pending(): (Pick<Decision, 'question' | 'facts'> & { id: number; choices: string[] }) | null
  /** `id` is from `pending`, and `choice` is an index into its choices. */
  decide(id: number, choice: number): Judgement
  /** At the host: the tabs whose students have yet to decide. */
  deciding(): PeerId[]
  /** Host only. By default a mistake is corrected, and the node does what the textbook says. */
  letMistakesThrough(on: boolean): Promise<void>
  /** Host only. Has the screens say who made each mistake, until the next lesson. */
  nameWhoErred(on: boolean): Promise<void>
  /** At the teacher's tab: the mistakes of the latest lesson, in all groups, the commonest first. */
  commonestMistakes(): CommonMistake[]
  /** This tab's mistakes in the act that was played last. */
  ownMistakes(): Mistake[]
}

export interface Decisions {
  own: OwnDecisions
  ofClass: ClassDecisions
}

export function byHandCommands(member: Member, { own, ofClass }: Decisions): ByHandCommands {
  const { pacing, room } = member
  return {
    pending() {
      const { offered } = pacing
      if (!offered) return null
      const { question, facts, choices } = offered.decision
      return { id: offered.id, question, facts, choices: choices.map(({ label }) => label) }
    },
    decide(id, choice) {
      const { offered } = pacing
      if (member.paused) throw new Error('This tab is paused. Revive it first.')
      if (offered?.id !== id) throw new Error('That message is no longer waiting for you.')
      const { choices, right, why } = offered.decision
      const chosen = Number.isInteger(choice) ? choices[choice] : undefined
      if (!chosen) throw new Error(`A choice is a whole number from 0 to ${choices.length - 1}.`)
      const wentThrough = choice !== right && member.option(MistakesGoThrough)
      member.commanded++
      own.decide(offered, { index: choice, wentThrough })
      member.changed.emit()
      return { right: choice === right, textbook: choices[right]?.label ?? '', why, wentThrough }
    },
    deciding: () => [...new Set(room.stepper.underWay.map(({ to }) => to))],
    letMistakesThrough: async (on) => room.host.setOption(MistakesGoThrough, on),
    nameWhoErred: async (on) => room.host.setOption(MistakesNamed, on),
    commonestMistakes: () => ofClass.commonest(),
    ownMistakes: () => own.mistakesInAct(),
  }
}
