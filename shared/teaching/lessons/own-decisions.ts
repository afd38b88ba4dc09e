import { nextStamp } from '../../helpers/stamps'
import { DECISIONS_TOLD, type HandDecision } from '../../protocol/breakout'
import type { Member } from '../../runtime/member'
import type { Offer } from '../../runtime/pacing'
import { Signal } from '../../runtime/signal'
import { ShownBeat } from './beat'
import { Decided } from './by-hand'
import { DecisionsTold } from './class-decisions'
import type { Mistake } from './findings'

export interface Choice {
  index: number
  /** True if it is wrong, and the node does it all the same. */
  wentThrough: boolean
}

/**
 * Carries out this student's decisions, and remembers them. An act runs again when a classmate
 * comes or goes, and the student is then not asked the same thing twice.
 */
export class OwnDecisions {
  readonly decided = new Signal()
  /** Those of the latest lesson, for the teacher. */
  told: HandDecision[] = []
  private readonly made = new Map<string, Choice & { epoch: number }>()
  private mistakes: { lab: string; epoch: number; mistake: Mistake }[] = []
  private run?: number

  constructor(private readonly member: Member) {
    const { pacing, room } = member
    pacing.repeatDecision = (offer) => {
      const earlier = this.made.get(keyOf(offer))
      if (!earlier || earlier.epoch === room.settings.epochOf(offer.lab)) return false
      this.carryOut(offer, earlier)
      return true
    }
    room.settings.changed.on(() => this.forgetEarlierLesson())
    room.sync.rejoining.on(() => this.tellHost())
  }

  decide(offer: Offer, choice: Choice): void {
    const { member, told } = this
    const { lab, decision } = offer
    const lesson = member.classState(ShownBeat)?.lesson ?? ''
    const at = nextStamp(told.at(-1)?.at ?? 0, member.life.now())
    const mistake = mistakeIn(offer, choice)?.mistake
    const right = choice.index === decision.right
    this.told = [...told, { lab, lesson, at, right, mistake }].slice(-DECISIONS_TOLD)
    this.carryOut(offer, choice)
    this.tellHost()
    this.decided.emit()
  }

  /** An act that has run again has only the mistakes that were repeated in it. */
  mistakesInAct(): Mistake[] {
    const { settings } = this.member.room
    return this.mistakes.flatMap(({ lab, epoch, mistake }) =>
      epoch === settings.epochOf(lab) ? mistake : [],
    )
  }

  private carryOut(offer: Offer, { index, wentThrough }: Choice): void {
    const { pacing, room, tracer } = this.member
    const { id, lab, decision } = offer
    const epoch = room.settings.epochOf(lab)
    const mistake = mistakeIn(offer, { index, wentThrough })
    this.made.set(keyOf(offer), { index, wentThrough, epoch })
    if (mistake) this.mistakes.push({ lab, epoch, mistake })
    tracer.note(lab, epoch, Decided, !mistake)
    pacing.release(id, false, wentThrough ? decision.choices[index]?.act : undefined)
  }

  private tellHost(): void {
    const { watchLane, roster } = this.member
    if (this.told.length > 0) watchLane.send(roster.host, DecisionsTold, { decisions: this.told })
  }

  private forgetEarlierLesson(): void {
    const { run = this.run } = this.member.classState(ShownBeat) ?? {}
    if (run === this.run) return
    this.run = run
    this.made.clear()
    this.mistakes = []
    this.told = []
  }
}

function mistakeIn({ decision }: Offer, { index, wentThrough }: Choice): Mistake | undefined {
  const { choices, right, subject, unnamed } = decision
  const { facts, why } = unnamed ?? decision
  const mistake = index === right ? undefined : choices[index]?.mistake
  return mistake ? { mistake, subject, facts, why, wentThrough } : undefined
}

function keyOf({ decision: { question, facts, choices } }: Offer): string {
  return JSON.stringify([question, facts, choices.map(({ label }) => label)])
}
