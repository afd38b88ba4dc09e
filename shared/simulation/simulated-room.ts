import type { Course } from '../teaching/course'
import type { ClassLink } from '../teaching/groups/link'
import type { LectureReader } from '../teaching/lectures/commands'
import type { Check } from '../runtime/checks/check'
import { commandsFor, type CohortOf } from '../teaching/commands'
import { traceCommands } from '../runtime/commands/trace'
import type { PeerId, Profile } from '../protocol/basics'
import { copiesOf, type SavedState } from '../protocol/saved-state'
import { placeOf } from '../protocol/stored-copy'
import type { TraceEvent, Verdict } from '../protocol/trace'
import type { AnyAlgorithm } from '../runtime/algorithm'
import { Gate, type Environment } from '../runtime/environment'
import { Member } from '../runtime/member'
import { Judge, NOTES_KEPT } from '../runtime/room/judge'
import { Signal } from '../runtime/signal'
import { Timeline } from '../runtime/trace/timeline'
import type { Workers } from '../teaching/workshop/interpreter/protocol'
import { SimulatedNetwork } from './network'
import { SimulatedStorage } from './simulated-storage'
import { VirtualTime } from './virtual-time'

export interface SimulatedTab<C = unknown> {
  member: Member
  cohort: CohortOf<C>
  /** Freezing this gate simulates a laptop going to sleep. */
  power: Gate
  /** The same for all of a seat's tabs on one device. */
  browser: SimulatedStorage
}

export interface SimulationOptions {
  seed?: number
  /** How many tabs have joined and agreed on a view when the constructor returns. */
  tabs?: number
  algorithms?: readonly AnyAlgorithm[]
  checks?: readonly Check[]
  /** Runs every lab from the start, and not from its first use. The default with `algorithms`. */
  openAll?: boolean
  /** Also stream traces to the host and run the checks there, as a live room does. */
  watched?: boolean
  latencyMs?: SimulatedNetwork['latencyMs']
  /** For students' code in the workshop. They work in real time, outside the simulation. */
  workers?: Workers
  /** Without it, no lecture can be given. */
  loadReader?: () => Promise<LectureReader>
  /** Stands in for the server of a class in groups, for each tab that joins. */
  classLink?(self: Profile): ClassLink
  /** Makes this a group of that room's class. They share their time, and no two tabs an id. */
  beside?: SimulatedRoom
}

/** A room of whole tabs, membership layer and all, in virtual time. */
export class SimulatedRoom<C = unknown> {
  readonly time: VirtualTime
  readonly network: SimulatedNetwork
  /** The open tabs, in order of joining. */
  tabs: SimulatedTab<C>[] = []
  readonly recorded = new Signal<[TraceEvent]>()
  /** A tab has closed, died or fallen asleep, or it has woken. */
  readonly goneChanged = new Signal<[id: PeerId, gone: boolean]>()
  readonly joined = new Signal<[SimulatedTab]>()
  /** The last view that held the majority, whether or not any open tab knows of it. */
  latestPrimary = 0
  private readonly judge: Judge
  private readonly epochs = new Map<string, number>()
  private readonly names: Map<string, string>
  /** The events of every tab that has ever joined, while no host collects them. */
  private readonly traces = new Map<Profile, readonly TraceEvent[]>()
  /** By seat. */
  private readonly browsers: Map<string, SimulatedStorage>
  private readonly sitters: Map<string, [SimulatedRoom, SimulatedTab]>

  constructor(
    readonly course: Course<C>,
    private readonly options: SimulationOptions = {},
  ) {
    this.time = options.beside?.time ?? new VirtualTime(options.seed ?? 1)
    this.names = options.beside?.names ?? new Map<string, string>()
    this.browsers = options.beside?.browsers ?? new Map<string, SimulatedStorage>()
    this.sitters = options.beside?.sitters ?? new Map<string, [SimulatedRoom, SimulatedTab]>()
    this.network = new SimulatedNetwork(this.time)
    if (options.latencyMs) this.network.latencyMs = options.latencyMs
    const world = { nameOf: (id: string) => this.names.get(id) ?? id, sharedClock: true }
    const epochOf = (lab: string): number => this.epochs.get(lab) ?? 0
    this.judge = new Judge(
      () => options.checks ?? course.checks,
      epochOf,
      world,
      options.watched ? NOTES_KEPT : Infinity,
    )
    this.goneChanged.on((id, gone) => this.judge.setGone(id, gone))
    for (let count = 0; count < (options.tabs ?? 0); count++) this.join()
    if (!this.time.runUntil(() => this.agreed(), 30_000)) throw new Error('No view was agreed.')
  }

  tab(index: number): SimulatedTab<C> {
    const tab = this.tabs[index]
    if (!tab) throw new Error(`There is no tab ${index}.`)
    return tab
  }

  get awake(): SimulatedTab<C>[] {
    return this.tabs.filter(({ power }) => !power.frozen)
  }

  host(): SimulatedTab<C> | undefined {
    return this.awake.find(({ member }) => member.room.host.isHost && member.room.settings.synced)
  }

  /** The seat that the next newcomer gets. */
  newSeat(): Profile {
    const n = this.names.size
    return { id: '', seat: `s${n}`, name: `P${n}`, since: n, colour: n, teacher: n === 0 }
  }

  /**
   * With `seat`, the tab takes that earlier tab's place, and the work in its browser. If that tab is
   * still awake, this one is on another device. `brought` is stored in place of what was there.
   * `env` gives the tab a clock of its own. With `beforeLabs`, it waits for `member.addLabs`.
   */
  join(
    seat?: Profile,
    brought?: SavedState,
    { takesUp = false, env = this.time as Environment, beforeLabs = false } = {},
  ): SimulatedTab<C> {
    const index = this.names.size
    const profile = { ...(seat ?? this.newSeat()), id: `p${index}`, seatedAt: index }
    const [room, sitter] = this.sitters.get(profile.seat) ?? []
    if (sitter?.power.frozen) room?.close(sitter)
    if (brought || (sitter && !sitter.power.frozen)) this.clearStorage(profile, brought)
    const link = this.options.classLink?.(profile)
    this.names.set(profile.id, profile.name)
    const power = new Gate(env)
    const transport = this.network.connect(profile)
    const member = new Member({
      env: power,
      transport: {
        ...transport,
        listen: (listener) =>
          transport.listen({
            onPeer: (peer) => power.whenOpen(() => listener.onPeer(peer)),
            onFrame: (from, frame) => power.whenOpen(() => listener.onFrame(from, frame)),
          }),
      },
      ...(!beforeLabs && {
        algorithms: this.options.algorithms ?? this.course.algorithms,
        checks: this.options.watched ? (this.options.checks ?? this.course.checks) : undefined,
      }),
      openAll: this.options.openAll ?? this.options.algorithms !== undefined,
      storage: this.storageOf(profile).openFor(profile.id),
      teaching: link?.teaching,
      takesUp,
      onError: (error) => {
        throw error
      },
    })
    member.tracer.events.forEach((event) => this.record(event))
    member.tracer.recorded.on((event) => {
      const { primary, number } = member.membership.view
      if (primary && number > this.latestPrimary) this.latestPrimary = number
      this.record(event)
    })
    const tab = {
      member,
      cohort: commandsFor(this.course, member, this.options.workers, link, this.options.loadReader),
      power,
      browser: this.storageOf(profile),
    }
    if (!this.options.watched) {
      this.traces.set(profile, member.tracer.events)
      tab.cohort.trace = traceCommands(member, this.course.labs, async () =>
        this.timelineFor(member),
      )
    }
    this.tabs.push(tab)
    this.sitters.set(profile.seat, [this, tab])
    this.joined.emit(tab)
    return tab
  }

  leave(tab: SimulatedTab): void {
    tab.member.leave()
    this.close(tab)
  }

  /** That seat's next tab is in a browser that has stored nothing, or only what is `brought`. */
  clearStorage({ seat, group }: Profile, brought?: SavedState): void {
    const copies = brought && copiesOf(brought, placeOf(group), 0)
    this.browsers.set(seat, new SimulatedStorage(this.time, copies))
  }

  /** The tab ends with no goodbye, as when its browser discards it. */
  kill(tab: SimulatedTab): void {
    this.network.unplug(tab.member.id)
    tab.power.close()
    this.close(tab)
  }

  sleep(tab: SimulatedTab): void {
    tab.power.freeze()
    this.goneChanged.emit(tab.member.id, true)
  }

  /** The tab is a phone, and its screen locks. With `noticeLost`, it freezes without a word. */
  lock(tab: SimulatedTab, noticeLost = false): void {
    if (tab.power.frozen) return
    if (!noticeLost) tab.member.lifecycle.standDown()
    this.sleep(tab)
  }

  /** Undoes `sleep` or `lock`. */
  wake(tab: SimulatedTab): void {
    if (!tab.power.frozen) return
    if (this.tabs.some((open) => open === tab)) this.goneChanged.emit(tab.member.id, false)
    tab.power.thaw()
    tab.member.lifecycle.resume()
  }

  /** Whether these tabs share one view, of exactly themselves. */
  agreed(tabs: SimulatedTab[] = this.tabs): boolean {
    const key = tabs[0]?.member.membership.view.key
    return tabs.every(
      ({ member }) =>
        member.joined &&
        member.membership.view.key === key &&
        member.membership.view.members.length === tabs.length,
    )
  }

  /** Hands over the events that the open tabs have had so far, and then each new one. */
  observe(listener: (event: TraceEvent) => void): void {
    for (const { member } of this.tabs) member.tracer.events.forEach(listener)
    this.recorded.on(listener)
  }

  verdicts(): Verdict[] {
    return this.judge.verdicts()
  }

  violations(): string[] {
    return this.verdicts().flatMap(({ check, violation }) =>
      violation ? [`${check}: ${violation.message}`] : [],
    )
  }

  /** Messages sent so far, by algorithm and type. */
  counts(): Record<string, Record<string, number>> {
    return this.judge.counts()
  }

  private storageOf({ seat }: Profile): SimulatedStorage {
    const storage = this.browsers.get(seat) ?? new SimulatedStorage(this.time)
    this.browsers.set(seat, storage)
    return storage
  }

  private timelineFor({ room: { hidden } }: Member): Timeline {
    const tabs = [...this.traces.keys()].map((tab) => ({ ...tab, name: hidden.name(tab.name) }))
    return Timeline.of(tabs, [...this.traces.values()].flat().map(hidden.event))
  }

  private close(tab: SimulatedTab): void {
    const { seat } = tab.member.roster.self
    if (this.sitters.get(seat)?.[1] === tab) this.sitters.delete(seat)
    this.tabs = this.tabs.filter((other) => other !== tab)
    this.goneChanged.emit(tab.member.id, true)
  }

  private record(event: TraceEvent): void {
    if (event.epoch > (this.epochs.get(event.lab) ?? 0)) this.epochs.set(event.lab, event.epoch)
    this.judge.observe(event)
    this.recorded.emit(event)
  }
}
