// A student's side of a class in groups: it follows the teacher's rules, and reports back.

import { News } from '../../helpers/news'
import { shorten } from '../../helpers/wording'
import { ShownBeat } from '../lessons/beat'
import type { OwnDecisions } from '../lessons/own-decisions'
import type { Listener } from '../lectures/commands'
import { LessonProgress } from '../lessons/progress'
import { Count } from '../../protocol/basics'
import { Rules, type ClassOrder, type Progress } from '../../protocol/breakout'
import { causeOf } from '../../protocol/decode'
import { LIMITS } from '../../protocol/limits'
import { RULES_COPY } from '../../runtime/kept/class-work'
import type { KeptHandle } from '../../runtime/kept/keeper'
import type { Member } from '../../runtime/member'
import { defineClassState } from '../../runtime/room/class-state'
import type { RestOfClass } from '../../runtime/room/rest-of-class'
import type { Change } from '../../runtime/room/settings-merge'
import { Signal } from '../../runtime/signal'
import type { Exercise } from '../workshop/exercises/exercise'
import { passedExercises } from '../workshop/passed'
import type { ClassLink } from './link'

/** The teacher's last order that this group has carried out. A new host goes on from there. */
const OrderDone = defineClassState('room.order-done', Count, 0)

export class GroupMember implements RestOfClass {
  readonly imposes: RestOfClass['imposes'] = new Signal()
  hand = false
  private rules: Rules
  /** A restarted server has no rules until the teacher is back, so the tab keeps the latest. */
  private readonly kept: KeptHandle<Rules>
  private readonly news = new News()
  private problem?: string
  private queue = Promise.resolve()
  /** The number of the last order that was given before this tab came. */
  private readonly ordersBefore: number

  constructor(
    private readonly member: Member,
    private readonly link: ClassLink,
    private readonly exercises: readonly Exercise[],
    private readonly decisions: OwnDecisions,
    private readonly listener: Listener,
  ) {
    const { review, answers, sync } = member.room
    sync.belongTo(this)
    this.kept = member.kept.keeper.keep(
      RULES_COPY,
      { schema: Rules, policy: 'own' },
      () => this.rules,
    )
    const [stored, heard] = [this.kept.copy, link.teaching.rules]
    this.rules = stored && stored.revision > heard.revision ? stored : heard
    this.ordersBefore = this.rules.orders.at(-1)?.number ?? 0
    this.follow(this.rules)
    link.rulesCame.on((rules) => this.follow(rules))
    link.reopened.on(() => {
      this.news.forget()
      this.follow(link.teaching.rules)
    })
    answers.gave.on(() => this.report())
    decisions.decided.on(() => this.report())
    review.on(() => this.act())
    listener.typed.gave.on(() => this.report())
    listener.handouts.askedTeacher.on(() => this.report())
    member.changed.on(() => member.life.frozen && this.report())
  }

  raiseHand(up: boolean): void {
    this.hand = up
    this.member.changed.emit()
    this.report()
  }

  vet(change: Change): void {
    const keys = Object.keys({ ...change.options, ...change.classState })
    const admits = 'closed' in change || 'removedSeats' in change
    if (admits || keys.some((key) => key in this.rules.options))
      throw new Error('The teacher decides that for the whole class.')
  }

  private act(): void {
    const { room, joined, ended } = this.member
    if (!joined || ended || this.member.roster.self.guest) return
    const done = this.member.classState(OrderDone)
    // A new group goes to the lab that the class is in, but skips what was ordered before its time.
    const shown = this.rules.orders.findLast(({ command }) => command === 'host.show')
    const isDue = (order: ClassOrder): boolean =>
      order.number > done && (done > 0 || order.number > this.ordersBefore || order === shown)
    // A host that has just woken does not know yet which orders a stand-in has carried out.
    const due = room.sync.isUpToDate ? this.rules.orders.filter(isDue) : []
    if (due.length > 0)
      void room.host.setClassState(OrderDone, this.rules.orders.at(-1)?.number ?? 0)
    for (const order of due) {
      this.queue = this.queue.then(() => this.carryOut(order))
    }
    this.report()
  }

  private async carryOut({ command, args }: ClassOrder): Promise<void> {
    this.problem = undefined
    const run = async (): Promise<unknown> => this.member.room.calls.run?.(command.split('.'), args)
    const ended = run().catch((error: unknown) => (this.problem = causeOf(error)))
    // The others take effect at once, and then wait for every tab or play to their end.
    if (command === 'lessons.stop') await ended
  }

  private follow(rules: Rules): void {
    if (rules.revision >= this.rules.revision) this.rules = rules
    this.kept.changed()
    this.imposes.emit(this.rules.options)
    this.act()
  }

  private summary(): Progress['summary'] {
    const { member } = this
    const failed = member.classState(LessonProgress).find(({ status }) => status === 'failed')
    const brief = (text?: string): string | undefined => text && shorten(text, LIMITS.sentenceChars)
    const shown = member.classState(ShownBeat) ?? undefined
    return {
      lesson: shown && {
        lab: shown.lab,
        id: shown.lesson,
        awaitsPhones: shown.awaits === 'phones',
      },
      failingChecks: member.room.monitor.failed.map(({ check }) => check),
      beat: brief(shown?.beat.sentence),
      problem: brief(this.problem ?? failed?.lines.at(-1)),
    }
  }

  private report(): void {
    const { room, joined } = this.member
    const progress: Progress = {
      heard: this.rules.revision,
      lab: room.statuses.watching,
      hand: this.hand,
      asleep: this.member.life.frozen || undefined,
      passed: passedExercises(this.member, this.exercises),
      vote: room.answers.own('vote'),
      decisions: this.decisions.told,
      typed: this.listener.typed.own,
      want: this.listener.handouts.wantedOfTeacher,
      summary: room.host.isHost ? this.summary() : undefined,
    }
    // The teacher takes the first report as the sign that this tab has joined.
    if ((joined || progress.asleep) && this.news.is(progress)) this.link.report(progress)
  }
}
