// The teacher's side of a class in groups.

import { ShownLab } from '../../runtime/commands/host'
import { nextStamp } from '../../helpers/stamps'
import { MistakesGoThrough, MistakesNamed } from '../lessons/by-hand'
import type { ClassDecisions } from '../lessons/class-decisions'
import { OpeningInGroups } from '../lessons/progress'
import { ShownPoll } from '../votes/poll'
import { bySeniority, personOf, type Profile } from '../../protocol/basics'
import {
  newerPlan,
  ORDERS_KEPT,
  type ClassOrder,
  type Plan,
  type Rules,
  type Students,
} from '../../protocol/breakout'
import { LIMITS } from '../../protocol/limits'
import type { Settings } from '../../protocol/watch'
import type { Member } from '../../runtime/member'
import { ClassAway, LacksClassWork } from '../../runtime/kept/class-work'
import type { ClassState } from '../../runtime/room/class-state'
import { HiddenByTeacher, HiddenMessages, HiddenNames } from '../../runtime/room/hidden-text'
import { FaultsLifted, MutedSeats, StudentFaults } from '../../runtime/room/moderation'
import type { RestOfClass } from '../../runtime/room/rest-of-class'
import type { Change } from '../../runtime/room/settings-merge'
import { Signal } from '../../runtime/signal'
import { until } from '../../runtime/until'
import { Recording, ShownStep } from '../lectures/giving/shown'
import { Assigned } from '../workshop/live/options'
import { SERVER_OFFLINE, type ClassLink } from './link'
import { overviewOf, type GroupOverview } from './overview'

/** The teacher's options that hold in every group, unless they are null. So does this state. */
const CLASS_OPTIONS = [StudentFaults, MutedSeats, HiddenNames, Assigned]
const CLASS_STATE: ClassState<unknown>[] = [ShownPoll, OpeningInGroups, ShownStep, Recording]
/** These hold only while they are on, so that a group's host may use them in a lesson of its own. */
const LESSON_SWITCHES = [MistakesGoThrough, MistakesNamed]
/** How long a command waits for students who may be asleep. */
const HEARING_MS = 2_000
const MOVING_MS = 10_000

export class Teacher implements RestOfClass {
  readonly imposes: RestOfClass['imposes'] = new Signal()
  plan: Plan
  private rules: Rules
  private students: Students = []
  /** By seat. The server soon drops a locked phone, so its last word is remembered here. */
  private readonly sleepers = new Map<string, Profile>()
  /** False until the server has listed the students. */
  private listed = false
  private dealing?: Promise<void>
  private hasSettings: boolean
  private waitsForWork = 0

  constructor(
    private readonly member: Member,
    private readonly link: ClassLink,
    private readonly decisions: ClassDecisions,
  ) {
    this.plan = link.teaching.plan
    this.rules = link.teaching.rules
    const { settings } = member.room
    this.hasSettings = settings.synced
    settings.changed.on((before) => this.onSettings(before))
    member.room.sync.belongTo(this)
    member.roster.arrived.on((id) => this.sleepers.delete(member.roster.profile(id)?.seat ?? ''))
    link.studentsCame.on((students) => this.onStudents(students))
    link.reopened.on(() => {
      this.plan = newerPlan(this.plan, link.teaching.plan)
      if (this.plan.number > 0) this.publish()
    })
    member.changed.on(() => this.noteLackOfWork())
    member.room.review.on(() => this.reviewWork())
    if (this.inGroups) this.publish()
    else if (this.hasSettings) this.tellWhereWorkIs()
  }

  get inGroups(): boolean {
    return this.plan.size !== null && Boolean(this.member.roster.self.teacher)
  }

  overview(): GroupOverview[] {
    return overviewOf(this.inGroups ? this.students : [], this.member.room.hidden)
  }

  /** The phones that locked in their groups, and have not been heard from since. */
  asleep(): Profile[] {
    return [...this.sleepers.values()]
  }

  async breakOut(size: number): Promise<void> {
    const students = this.everyone()
    const people = [...new Set(students.map(personOf))]
    const count = Math.max(
      1,
      Math.min(Math.round(people.length / size), Math.floor(people.length / 2)),
    )
    const places = people.map((person, index) => [person, String((index % count) + 1)])
    this.replan({
      number: this.next(this.plan.number),
      revision: 1,
      size,
      places: Object.fromEntries(places),
      epochs: this.member.room.settings.current.epochs,
    })
    this.dealing = this.untilMoved(students.map(({ seat }) => seat))
    await this.dealing
  }

  async recall(): Promise<void> {
    // Students who are between two groups must be counted too.
    await this.dealing
    if (!this.inGroups) return
    await until(this.member, HEARING_MS, () => this.listed)
    const seats = this.everyone().map(({ seat }) => seat)
    if (seats.length >= LIMITS.placesPerRoom) {
      throw new Error(
        `One room holds ${LIMITS.placesPerRoom} tabs, and this class has ${seats.length + 1}. It stays in groups.`,
      )
    }
    this.replan({ number: this.next(this.plan.number), revision: 1, size: null, places: {} })
    void this.awaitWork(seats)
    await until(this.member, MOVING_MS, () => this.countBack(seats) === seats.length)
  }

  /** All of that person's tabs move. */
  async move(student: Profile, group: string): Promise<void> {
    const members = this.students.filter(({ profile }) => profile.group?.name === group)
    if (members.length >= LIMITS.placesPerRoom) throw new Error(`Group ${group} is full.`)
    const { revision, places } = this.plan
    this.replan({
      ...this.plan,
      revision: this.next(revision),
      places: { ...places, [personOf(student)]: group },
    })
    await this.untilMoved([student.seat])
  }

  /** Resolves once the groups have it. It does not wait for them to carry it out. */
  async order(command: ClassOrder['command'], ...args: string[]): Promise<void> {
    this.requireServer()
    this.give(command, args)
    this.publish()
    await this.allHaveHeard()
  }

  /** The students, in groups or not, the longest present first. */
  everyone(): Profile[] {
    const { roster } = this.member
    const here = roster.others().flatMap((id) => roster.profile(id) ?? [])
    const all = [...here, ...this.students.map(({ profile }) => profile)]
    return [...new Map(all.map((one) => [one.seat, one])).values()].sort(
      (a, b) => a.since - b.since,
    )
  }

  requireServer(): void {
    if (!this.link.isOpen) throw new Error(SERVER_OFFLINE)
  }

  private next(number: number): number {
    return nextStamp(number, this.member.life.now())
  }

  private replan(plan: Plan): void {
    this.requireServer()
    if (plan.number !== this.plan.number) {
      this.rules = { ...this.rules, orders: [] }
      this.students = []
      // The groups' lessons end with the groups.
      if (this.member.classState(OpeningInGroups))
        void this.member.room.host.setClassState(OpeningInGroups, null)
    }
    this.plan = plan
    this.publish()
  }

  private options(): Rules['options'] {
    const { settings } = this.member.room
    const options = CLASS_OPTIONS.map((option) => [option.key, settings.option<unknown>(option)])
    options.push(...LESSON_SWITCHES.map((one) => [one.key, settings.option(one) || null]))
    options.push([HiddenByTeacher.key, settings.option(HiddenMessages)])
    options.push(...CLASS_STATE.map((state) => [state.name, settings.classState(state)]))
    return Object.fromEntries(options.filter(([, value]) => value !== null))
  }

  private onSettings(before: Settings): void {
    const { current } = this.member.room.settings
    const changed = (key: string): boolean => current.stamps[key] !== before.stamps[key]
    // The first settings that a tab has are old news.
    const isNews = this.hasSettings
    this.hasSettings = true
    if (!this.inGroups) return this.tellWhereWorkIs()
    if (isNews && changed(ShownLab.name))
      this.give('host.show', [this.member.classState(ShownLab).lab])
    const faultsOff = changed(StudentFaults.key) && !this.member.option(StudentFaults)
    if (isNews && (changed(FaultsLifted.name) || faultsOff)) this.give('host.liftFaults', [])
    this.publish()
  }

  heard(): Promise<void> | undefined {
    return this.inGroups ? this.allHaveHeard() : undefined
  }

  vet({ epochs, classState = {} }: Change): void {
    if (!this.inGroups) return
    if (epochs)
      throw new Error('That would wipe the class’s work, which waits while it is in groups.')
    // Votes come through the server, so without it the count would miss some.
    if (CLASS_STATE.some(({ name }) => name in classState)) this.requireServer()
  }

  private give(command: ClassOrder['command'], args: string[]): void {
    const { orders, revision } = this.rules
    const order = {
      number: this.next(Math.max(revision, orders.at(-1)?.number ?? 0)),
      command,
      args,
    }
    this.rules = { ...this.rules, orders: [...orders, order].slice(-ORDERS_KEPT) }
  }

  private publish(): void {
    const { settings } = this.member.room
    if (!this.member.roster.self.teacher || !settings.synced) return
    this.tellWhereWorkIs()
    if (this.inGroups) this.member.kept.classWork.onBreakOut(this.plan.number)
    this.rules = {
      ...this.rules,
      revision: this.next(this.rules.revision),
      options: this.options(),
    }
    this.link.teach({ plan: this.plan, rules: this.rules, settings: settings.current })
    this.member.changed.emit()
  }

  /** This tab's labs must know whether the class's work is with the students. */
  private tellWhereWorkIs(): void {
    this.imposes.emit(this.inGroups ? { [ClassAway.name]: true } : {})
  }

  private onStudents(students: Students): void {
    this.listed = true
    this.students = students
      .filter(({ profile }) => profile.group?.plan === this.plan.number)
      .sort((a, b) => bySeniority(a.profile, b.profile))
    for (const { profile, progress } of this.students) {
      if (progress?.vote) this.member.room.answers.merge([[personOf(profile), [progress.vote]]])
      this.decisions.take(profile, progress?.decisions ?? [])
      if (progress?.asleep) this.sleepers.set(profile.seat, profile)
      else this.sleepers.delete(profile.seat)
    }
    this.member.changed.emit()
  }

  /** A tab says so in the message that carries its vote, so after this no vote is on its way. */
  private allHaveHeard(): Promise<void> {
    const { revision } = this.rules
    return until(this.member, HEARING_MS, () =>
      this.students.every(({ progress }) => (progress?.heard ?? 0) >= revision),
    )
  }

  /** This must hold through the views to come, and through a reload, however soon they follow. */
  private noteLackOfWork(): void {
    const { member } = this
    const { host } = member.room
    if (host.isHost && member.kept.classWork.isLacking && !member.classState(LacksClassWork))
      void host.setClassState(LacksClassWork, true)
  }

  /** The tab that called the groups back may have reloaded since, or lost its place as the host. */
  private reviewWork(): void {
    const { isHost } = this.member.room.host
    if (isHost && this.lacksWork && this.waitsForWork === 0) void this.awaitWork([])
  }

  /**
   * In a room that lacks the class's work: waits for the first of these students, and then a
   * while for the rest. With no seats to go by, any tab may be the first, and more may follow.
   */
  private async awaitWork(seats: string[]): Promise<void> {
    const { member } = this
    this.waitsForWork++
    await until(member, Infinity, () => !this.lacksWork || this.countBack(seats) > 0)
    await until(member, MOVING_MS, () => !this.lacksWork || this.countBack(seats) === seats.length)
    this.waitsForWork--
    if (this.lacksWork && member.room.host.isHost)
      await member.room.host.setClassState(LacksClassWork, false)
  }

  private get lacksWork(): boolean {
    return !this.inGroups && this.member.classState(LacksClassWork)
  }

  /** How many of these seats are in the view. With none given, every other member counts. */
  private countBack(seats: string[]): number {
    const { membership, roster, id } = this.member
    const here = membership.view.members.flatMap(
      (other) => (other !== id && roster.profile(other)?.seat) || [],
    )
    return (seats.length > 0 ? seats.filter((seat) => here.includes(seat)) : here).length
  }

  private untilMoved(seats: string[]): Promise<void> {
    return until(this.member, MOVING_MS, () => {
      const settled = this.students
        .filter(
          ({ profile, progress }) =>
            progress && profile.group?.name === this.plan.places[personOf(profile)],
        )
        .map(({ profile }) => profile.seat)
      return seats.every((seat) => settled.includes(seat))
    })
  }
}
