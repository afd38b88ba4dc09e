import { ALGORITHMS, CHECKS } from '../topics'
import type { Check } from '../checks/check'
import { commandsFor, type Cohort } from '../commands'
import type { Profile } from '../protocol/basics'
import type { TraceEvent, Verdict } from '../protocol/trace'
import type { AnyAlgorithm } from '../runtime/algorithm'
import { Gate } from '../runtime/environment'
import { Member } from '../runtime/member'
import { Judge, NOTES_KEPT } from '../runtime/room/judge'
import { Signal } from '../runtime/signal'
import { SimulatedNetwork } from './network'
import { VirtualTime } from './virtual-time'

export interface SimulatedTab {
  member: Member
  cohort: Cohort
  /** Freezing it is a laptop going to sleep. */
  power: Gate
}

export interface SimulationOptions {
  seed?: number
  /** How many tabs have joined and agreed on a view when the constructor returns. */
  tabs?: number
  algorithms?: readonly AnyAlgorithm[]
  checks?: readonly Check[]
  /** Also stream traces to the host and run the checks there, as a live room does. */
  watched?: boolean
  latencyMs?: SimulatedNetwork['latencyMs']
}

/** A room of whole tabs, group layer and all, in virtual time. */
export class SimulatedRoom {
  readonly time: VirtualTime
  readonly network: SimulatedNetwork
  /** The open tabs, in order of joining. */
  tabs: SimulatedTab[] = []
  readonly recorded = new Signal<[TraceEvent]>()
  /** The last view that held the majority, whether or not any open tab knows of it. */
  latestPrimary = 0
  private readonly judge: Judge
  private readonly epochs = new Map<string, number>()
  private readonly names = new Map<string, string>()

  constructor(private readonly options: SimulationOptions = {}) {
    this.time = new VirtualTime(options.seed ?? 1)
    this.network = new SimulatedNetwork(this.time)
    if (options.latencyMs) this.network.latencyMs = options.latencyMs
    const world = { nameOf: (id: string) => this.names.get(id) ?? id, sharedClock: true }
    const epochOf = (lab: string): number => this.epochs.get(lab) ?? 0
    this.judge = new Judge(
      options.checks ?? CHECKS,
      epochOf,
      world,
      options.watched ? NOTES_KEPT : Infinity,
    )
    for (let count = 0; count < (options.tabs ?? 0); count++) this.join()
    if (!this.time.runUntil(() => this.agreed(), 30_000)) throw new Error('No view was agreed.')
  }

  tab(index: number): SimulatedTab {
    const tab = this.tabs[index]
    if (!tab) throw new Error(`There is no tab ${index}.`)
    return tab
  }

  host(): SimulatedTab | undefined {
    return this.tabs.find(({ member }) => member.room.host.isHost && member.room.settings.synced)
  }

  /** With `seat`, the tab takes that earlier tab's place, as a reload does. */
  join(seat?: Profile): SimulatedTab {
    const index = this.names.size
    const fresh = { seat: `s${index}`, name: `P${index}`, since: index, colour: index }
    const profile = { ...(seat ?? fresh), id: `p${index}` }
    this.names.set(profile.id, profile.name)
    const power = new Gate(this.time)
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
      algorithms: this.options.algorithms ?? ALGORITHMS,
      checks: this.options.watched ? (this.options.checks ?? CHECKS) : undefined,
      onError: (error) => {
        throw error
      },
    })
    member.tracer.events.forEach((event) => this.observe(event))
    member.tracer.recorded.on((event) => {
      const { primary, number } = member.group.view
      if (primary && number > this.latestPrimary) this.latestPrimary = number
      this.observe(event)
    })
    const tab = { member, cohort: commandsFor(member), power }
    this.tabs.push(tab)
    return tab
  }

  leave(tab: SimulatedTab): void {
    tab.member.leave()
    this.tabs = this.tabs.filter((other) => other !== tab)
  }

  /** The tab dies for good, with no goodbye. */
  kill(tab: SimulatedTab): void {
    this.network.unplug(tab.member.id)
    tab.power.close()
    this.tabs = this.tabs.filter((other) => other !== tab)
  }

  /** Whether these tabs share one view, of exactly themselves. */
  agreed(tabs = this.tabs): boolean {
    const key = tabs[0]?.member.group.view.key
    return tabs.every(
      ({ member }) =>
        member.joined &&
        member.group.view.key === key &&
        member.group.view.members.length === tabs.length,
    )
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

  private observe(event: TraceEvent): void {
    if (event.epoch > (this.epochs.get(event.lab) ?? 0)) this.epochs.set(event.lab, event.epoch)
    this.judge.observe(event)
    this.recorded.emit(event)
  }
}
