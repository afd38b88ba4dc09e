// Students' answers to the problem on the screens. They go to the teacher, and never to a stand-in.

import * as v from 'valibot'
import { setBounded } from '../../../helpers/collections'
import { nextStamp } from '../../../helpers/stamps'
import { Label, personOf } from '../../../protocol/basics'
import { demand } from '../../../protocol/decode'
import { Typed, TypedTexts } from '../../../protocol/lecture'
import type { KeptHandle } from '../../../runtime/kept/keeper'
import type { Member } from '../../../runtime/member'
import { fromAnyone, fromHost } from '../../../runtime/room/watch-lane'
import { Signal } from '../../../runtime/signal'
import type { GroupLine } from './group-line'
import { BEATS, ShownStep, unlessEnded, type Shown } from './shown'

const Answered = fromAnyone('typed', Typed.entries, { needsLabs: true })
/** For a person's other tabs. */
const Copy = fromHost('typed-copy', Typed.entries, { needsLabs: true })

const Kept = v.object({ version: v.literal(1), answers: v.array(v.tuple([Label, Typed])) })

const MOST_ANSWERS = 2_048

/** A student's tab has its own person's. The teacher's has everyone's, until the problem is closed. */
export class TypedAnswers {
  /** This person has answered. */
  readonly gave = new Signal()
  private readonly all = new Map<string, [person: string, Typed]>()
  private readonly kept: KeptHandle<v.InferOutput<typeof Kept>>

  constructor(
    private readonly member: Member,
    line?: GroupLine,
  ) {
    const { watchLane, roster, room, kept } = member
    this.kept = kept.keeper.keep('lecture.answers', { schema: Kept, policy: 'personal' }, () => ({
      version: 1 as const,
      answers: this.known,
    }))
    for (const [person, typed] of this.kept.copy?.answers ?? []) this.keep(person, typed)
    watchLane.on(Answered, (typed, from) => this.take(roster.personOf(from), typed))
    watchLane.on(Copy, (typed) => void this.keep(this.person, typed))
    line?.studentsCame.on((students) => {
      for (const { profile, progress } of students)
        if (progress?.typed) this.take(personOf(profile), progress.typed)
    })
    // A teacher that has just reloaded knows only from the settings which problem is open.
    let told = ''
    room.sync.rejoining.on(() => (told = ''))
    const repeat = (): void => {
      const now = room.sync.answered ? `${roster.host} ${this.shown?.problem?.ballot}` : ''
      if (now && now !== told) this.tellTeacher()
      told = now
    }
    room.settings.changed.on(repeat)
    room.review.on(repeat)
    room.sync.followed.on((tab) => this.tellOwner(roster.personOf(tab)))
  }

  get known(): [person: string, Typed][] {
    return [...this.all.values()]
  }

  /** This person's answers to the problem on the screens. */
  get own(): Typed | undefined {
    return this.all.get(`${this.shown?.problem?.ballot} ${this.person}`)?.[1]
  }

  give(typed: string[]): void {
    const { shown, member } = this
    if (!shown?.problem || shown.beat !== BEATS.asked) throw new Error('No problem is open.')
    if (member.roster.self.teacher) throw new Error('The teacher does not answer.')
    const texts = demand(TypedTexts, typed)
    const { ballot, questions } = shown.problem
    if (texts.length > questions)
      throw new Error(`This problem takes ${questions} answer${questions > 1 ? 's' : ''}.`)
    member.commanded++
    const at = nextStamp(this.own?.at ?? 0, member.life.now())
    this.keep(this.person, { to: ballot, texts, at })
    this.tellTeacher()
    this.gave.emit()
  }

  /** At the teacher: the answers that are not blank, by person. */
  to(ballot: number): [person: string, Typed][] {
    return this.known.filter(
      ([, { to, texts }]) => to === ballot && texts.some((text) => text.trim()),
    )
  }

  /** At the teacher, once only the totals are wanted. By default, those to every problem. */
  forget(ballot?: number): void {
    for (const [key, [, { to }]] of this.all) if (to === (ballot ?? to)) this.all.delete(key)
    this.kept.changed()
  }

  private take(person: string, typed: Typed): void {
    const { shown, member } = this
    // Answers that are on their way count until the commonest are known.
    const isOpen = shown?.problem?.ballot === typed.to && !shown.commonest
    if (!member.roster.self.teacher || !isOpen || !this.keep(person, typed)) return
    this.tellOwner(person)
  }

  private keep(person: string, typed: Typed): boolean {
    const key = `${typed.to} ${person}`
    if (typed.at <= (this.all.get(key)?.[1].at ?? -1)) return false
    setBounded(this.all, key, [person, typed], MOST_ANSWERS)
    this.kept.changed()
    this.member.changed.emit()
    return true
  }

  private tellTeacher(): void {
    const { roster, watchLane } = this.member
    if (this.own && roster.profile(roster.host)?.teacher)
      watchLane.send(roster.host, Answered, this.own)
  }

  private tellOwner(person: string): void {
    const { roster, watchLane } = this.member
    const [, typed] = this.all.get(`${this.shown?.problem?.ballot} ${person}`) ?? []
    const tabs = roster.others().filter((tab) => roster.personOf(tab) === person)
    if (typed && roster.self.teacher) watchLane.send(tabs, Copy, typed)
  }

  private get shown(): Shown | null {
    return unlessEnded(this.member.classState(ShownStep))
  }

  private get person(): string {
    return personOf(this.member.roster.self)
  }
}
