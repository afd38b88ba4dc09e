import type { Course } from '../teaching/course'
import type { ClassLink } from '../teaching/groups/link'
import type { Placement, Profile } from '../protocol/basics'
import { newerPlan, NO_PLAN, NO_RULES, type Progress, type Teaching } from '../protocol/breakout'
import { Signal } from '../runtime/signal'
import { SimulatedRoom, type SimulatedTab, type SimulationOptions } from './simulated-room'
import type { VirtualTime } from './virtual-time'

/** One way through the server. It is fixed, so that a socket's messages stay in order. */
const SERVER_MS = 5
const GATHER_MS = 100
const SETTLING_MS = 15_000

/** What passes through a socket shares no object with its sender. */
const copyOf = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T

/**
 * A class that can break into groups. It stands in for the server, and the tabs run the real
 * `Teacher` and `GroupMember`. Each group is a room of its own, in the same virtual time.
 */
export class SimulatedClass {
  /** The whole class's room. During groups, only the teacher is in it. */
  readonly room: SimulatedRoom
  readonly time: VirtualTime
  readonly groupOpened = new Signal<[SimulatedRoom]>()
  /** The latest that the server has had from the teacher. */
  teaching: Teaching = { plan: NO_PLAN, rules: NO_RULES }
  /** How many seats are between two tabs, and will join by themselves. */
  onTheirWay = 0
  /** By plan and name. Those of earlier plans may still have a sleeping tab. */
  private readonly groupRooms = new Map<string, SimulatedRoom>()
  private readonly links = new Map<string, ClassLink>()
  /** The latest tab in each seat. */
  private readonly holders = new Map<string, string>()
  private readonly progress = new Map<string, Progress>()
  /** The groups that the server has chosen in this plan, by seat. */
  private readonly placed = new Map<string, string>()
  private gathering = false

  constructor(
    course: Course,
    private readonly options: SimulationOptions = {},
  ) {
    this.room = new SimulatedRoom(course, { ...options, classLink: (self) => this.linkFor(self) })
    this.time = this.room.time
  }

  get inGroups(): boolean {
    return this.teaching.plan.size !== null
  }

  get rooms(): SimulatedRoom[] {
    return [this.room, ...this.groupRooms.values()]
  }

  /** Every open tab, in whichever room. */
  get tabs(): SimulatedTab[] {
    return this.rooms.flatMap(({ tabs }) => tabs)
  }

  /** The teacher's open tab. */
  get teacher(): SimulatedTab {
    const tab = this.room.tabs.findLast(({ member }) => member.roster.self.teacher)
    if (!tab) throw new Error('The teacher has no open tab.')
    return tab
  }

  /** The room of that group of the present plan, such as '1'. */
  group(name: string): SimulatedRoom {
    const room = this.groupRooms.get(`${this.teaching.plan.number} ${name}`)
    if (!room) throw new Error(`There is no group ${name}.`)
    return room
  }

  roomOf({ member }: SimulatedTab): SimulatedRoom {
    return this.roomFor(member.roster.self.group)
  }

  /** Opens the class's link, in that seat or a new one. The tab lands where the plan puts it. */
  join(seat: Profile = this.room.newSeat()): SimulatedTab {
    const group = this.placeOf(seat)
    return this.roomFor(group).join({ ...seat, group })
  }

  joinAfter(delayMs: number, seat: Profile): void {
    this.onTheirWay++
    this.time.after(delayMs, () => {
      this.onTheirWay--
      this.join(seat)
    })
  }

  /** Runs time on until the students who are awake are in their groups. */
  async breakOut(size: number): Promise<void> {
    await this.time.settle(this.teacher.cohort.host.breakOut({ size }))
    await this.untilSettled()
  }

  /** Runs time on until the students who are awake are back. */
  async recall(): Promise<void> {
    await this.time.settle(this.teacher.cohort.host.recall())
    await this.untilSettled()
  }

  /** Sends this to the server, which hears no more from a tab once another has taken its seat. */
  teach(teaching: Teaching, from?: Profile): void {
    const sent = copyOf(teaching)
    this.time.after(SERVER_MS, () => {
      if (!from || this.holders.get(from.seat) === from.id) this.follow(sent)
    })
  }

  private async untilSettled(): Promise<void> {
    const isSettled = (): boolean =>
      this.onTheirWay === 0 && this.rooms.every((room) => room.agreed(room.awake))
    for (let spent = 0; spent < SETTLING_MS && !isSettled(); spent += 100)
      await this.time.elapse(100)
  }

  private roomFor(group: Placement | undefined): SimulatedRoom {
    if (!group) return this.room
    const key = `${group.plan} ${group.name}`
    const known = this.groupRooms.get(key)
    if (known) return known
    const room = new SimulatedRoom(this.room.course, {
      ...{ ...this.options, tabs: 0, beside: this.room },
      classLink: (self) => this.linkFor(self),
    })
    this.groupRooms.set(key, room)
    room.goneChanged.on(() => this.tellTeacher())
    this.groupOpened.emit(room)
    return room
  }

  /** A student whom the teacher has not placed goes to the first group with space. */
  private placeOf({ seat, teacher }: Profile): Placement | undefined {
    const { number, size, places } = this.teaching.plan
    if (size === null || teacher) return undefined
    const taken = Object.values({ ...Object.fromEntries(this.placed), ...places })
    let free = 1
    while (taken.filter((name) => name === String(free)).length >= size) free++
    const name = places[seat] ?? this.placed.get(seat) ?? String(free)
    this.placed.set(seat, name)
    return { plan: number, size, name }
  }

  private linkFor(self: Profile): ClassLink {
    const { plan, rules } = this.teaching
    const link: ClassLink = {
      isOpen: true,
      teaching: copyOf(self.teacher ? this.teaching : { plan: { ...plan, places: {} }, rules }),
      reopened: new Signal(),
      rulesCame: new Signal(),
      studentsCame: new Signal(),
      pieceCame: new Signal(),
      handOut: (to, piece) => {
        for (const tab of this.tabs.filter(({ member }) => to.includes(member.id)))
          this.send(tab, ({ pieceCame }) => pieceCame.emit(piece))
      },
      teach: (teaching) => this.teach(teaching, self),
      report: (progress) => {
        this.progress.set(self.id, copyOf(progress))
        this.tellTeacher()
      },
    }
    this.links.set(self.id, link)
    this.holders.set(self.seat, self.id)
    return link
  }

  private follow({ plan, rules, settings }: Teaching): void {
    const before = this.teaching
    if (rules.revision > before.rules.revision) {
      this.teaching = { plan: before.plan, rules, settings }
      for (const tab of this.tabs.filter(({ member }) => member.roster.self.group))
        this.send(tab, (link) => link.rulesCame.emit(copyOf(rules)))
    }
    if (newerPlan(before.plan, plan) !== before.plan) {
      if (plan.number !== before.plan.number) this.placed.clear()
      this.teaching = { ...this.teaching, plan }
      for (const tab of this.tabs) this.send(tab, () => this.regroup(tab))
    }
    this.tellTeacher()
  }

  private regroup(tab: SimulatedTab): void {
    const { self } = tab.member.roster
    const right = this.placeOf(self)
    if (right?.plan === self.group?.plan && right?.name === self.group?.name) return
    this.roomOf(tab).leave(tab)
    this.joinAfter(this.time.chance.between(20, 400), self)
  }

  private tellTeacher(): void {
    if (this.gathering) return
    this.gathering = true
    this.time.after(GATHER_MS, () => {
      this.gathering = false
      const students = this.tabs
        .map(({ member }) => member.roster.self)
        .filter(({ group }) => group?.plan === this.teaching.plan.number)
        .map((profile) => ({ profile, progress: this.progress.get(profile.id) }))
      for (const tab of this.room.tabs.filter(({ member }) => member.roster.self.teacher))
        this.send(tab, (link) => link.studentsCame.emit(students))
    })
  }

  /** A sleeping tab gets it on waking. */
  private send(tab: SimulatedTab, deliver: (link: ClassLink) => void): void {
    const link = this.links.get(tab.member.id)
    this.time.after(SERVER_MS, () =>
      tab.power.whenOpen(() => link && this.tabs.includes(tab) && deliver(link)),
    )
  }
}
