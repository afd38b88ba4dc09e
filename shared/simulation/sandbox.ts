import type { CohortOf } from '../teaching/commands'
import { invoke, remote } from '../runtime/commands/remote'
import type { PeerId } from '../protocol/basics'
import { causeOf } from '../protocol/decode'
import type { Digest } from '../protocol/watch'
import { Signal } from '../runtime/signal'
import { Timeline } from '../runtime/trace/timeline'
import type { Course } from '../teaching/course'
import type { Workers } from '../teaching/workshop/interpreter/protocol'
import { pack, unpack } from './arguments'
import { Random } from '../helpers/random'
import { LONGEST_MS, MOST_NODES, type Action, type Scenario } from './scenario'
import { SimulatedRoom, type SimulatedTab, type SimulationOptions } from './simulated-room'
import { settlePromises } from './virtual-time'

const WARM_UP_MS = 2_500

/**
 * A simulated room that a person drives. Every command is logged with its time, so the seed and
 * the log reproduce the run, and going back is running it again to an earlier moment.
 */
export class Sandbox<C = unknown> {
  readonly room: SimulatedRoom<C>
  readonly timeline = new Timeline()
  readonly grew = new Signal()
  readonly traffic = new Signal<[Digest['traffic']]>()
  /** A person has done something, which is now in the scenario. */
  readonly acted = new Signal()
  /** An action has failed, whether a new one or a replayed one. */
  readonly failed = new Signal()
  /** The replayed actions that failed, although they are not known to have done so before. */
  readonly failures: string[] = []
  /** Whole milliseconds since the run began. */
  elapsedMs = 0
  private played = 0
  private deliveries = 0
  private lastAct: Promise<unknown> = Promise.resolve()

  constructor(
    course: Course<C>,
    readonly scenario: Scenario,
    workers?: Workers,
    loadReader?: SimulationOptions['loadReader'],
  ) {
    const { seed, nodes } = scenario
    // Each pair has one latency. Drawing one per frame would let mere watching change the run.
    const chance = new Random(seed + 1)
    const table = Array.from({ length: 64 * 64 }, () => chance.between(10, 30))
    const slot = (id: PeerId): number => Number(id.slice(1)) % 64
    this.room = new SimulatedRoom(course, {
      ...{ seed, tabs: nodes, watched: true, workers, loadReader },
      // Looking at a lab would open it, and a replay does not know what was looked at.
      openAll: true,
      latencyMs: (from, to) =>
        table[Math.min(slot(from), slot(to)) * 64 + Math.max(slot(from), slot(to))] ?? 20,
    })
    this.room.time.run(WARM_UP_MS)
    this.room.tabs.forEach((tab) => this.adopt(tab))
    this.room.recorded.on((event) => {
      this.timeline.add([], [event])
      if (event.kind === 'receive') this.deliveries++
      if (event.kind === 'send')
        this.traffic.emit([{ from: event.node, to: event.to, lab: event.lab }])
    })
    this.publish()
  }

  /** When the last logged action happens. After a rewind, that may lie ahead. */
  get lastActionMs(): number {
    return this.scenario.actions.at(-1)?.[0] ?? 0
  }

  /** Whether logged actions are still to come, which any new one would replace. */
  get replaying(): boolean {
    return this.played < this.scenario.actions.length
  }

  tab(id: PeerId): SimulatedTab | undefined {
    return this.room.tabs.find(({ member }) => member.id === id)
  }

  /** A node's commands. Those that change anything are logged. */
  cohortOf({ member, cohort }: SimulatedTab<C>): CohortOf<C> {
    const logged = remote<CohortOf>((path, args) => {
      const before = member.commanded
      const log = (): Action | undefined =>
        member.commanded === before ? undefined : this.log(member.id, path, args)
      try {
        const result = invoke(cohort, path, args)
        const action = log()
        if (action && result instanceof Promise) result.catch(() => this.markFailed(action))
        return result
      } catch (error) {
        const action = log()
        if (action) this.markFailed(action)
        throw error
      }
    })
    return new Proxy(cohort, {
      get: (_, name: keyof CohortOf) => (name === 'id' ? member.id : logged[name]),
    })
  }

  addNode(): void {
    this.join()
    this.log('', ['join'], [])
  }

  /** Advances by whole milliseconds, so that a replay lets promises settle at the same points. */
  async advance(durationMs: number, stop: () => boolean = () => false): Promise<void> {
    const end = Math.min(LONGEST_MS, this.elapsedMs + durationMs)
    await this.replayDue()
    while (this.elapsedMs < end && !stop()) {
      const fired = this.room.time.run(1)
      this.elapsedMs++
      if (fired > 0) await settlePromises()
      if (this.scenario.actions[this.played]?.[0] === this.elapsedMs) await this.replayDue()
    }
    this.publish()
  }

  /** On to the next delivery of an algorithm's message, or by five seconds if none comes. */
  step(): Promise<void> {
    const before = this.deliveries
    return this.advance(5_000, () => this.deliveries > before)
  }

  private publish(): void {
    const before = this.timeline.moments.at(-1)
    this.timeline.settle(Infinity)
    if (this.timeline.moments.at(-1) !== before) this.grew.emit()
  }

  private join(): void {
    const open = this.room.tabs.filter(({ member }) => !member.ended)
    if (open.length >= MOST_NODES) throw new Error(`The sandbox holds at most ${MOST_NODES} nodes.`)
    this.adopt(this.room.join())
  }

  private adopt({ member }: SimulatedTab): void {
    this.timeline.add([member.roster.self], member.tracer.events)
    // Reports would not travel while the run is paused, so pictures read the other nodes directly.
    member.room.statuses.peek = (id, algorithm) => this.tab(id)?.member.read(algorithm).report?.()
  }

  /** A new action after a rewind replaces all the logged actions that came later. */
  private log(node: PeerId, path: string[], args: unknown[]): Action {
    const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)
    const action: Action = [this.elapsedMs, node, path, given.map(pack)]
    this.scenario.actions.splice(this.played++, Infinity, action)
    this.publish()
    this.acted.emit()
    return action
  }

  /** The page has shown the error, so a replay need not. */
  private markFailed(action: Action): void {
    action[4] = 'failed'
    this.failed.emit()
  }

  private report([atMs, node, path, , end]: Action, error: unknown): void {
    if (end === 'failed') return
    const where = node && ` at ${this.tab(node)?.member.roster.self.name ?? node}`
    this.failures.push(`${path.join('.')}${where}, at ${atMs / 1_000} s: ${causeOf(error)}`)
    this.failed.emit()
  }

  private async perform([, node, path, args]: Action): Promise<unknown> {
    if (path[0] === 'join') return this.join()
    const tab = this.tab(node)
    if (!tab) throw new Error('There is no such node.')
    return invoke(tab.cohort, path, args.map(unpack))
  }

  private async replayDue(): Promise<void> {
    for (;;) {
      const action = this.scenario.actions[this.played]
      if (!action || action[0] > this.elapsedMs) return
      this.played++
      // In a link from another release, an act may have been over sooner than it is now.
      const isAct = /^lessons,(play|example)$/.test(String(action[2]))
      const outcome = isAct ? this.lastAct.then(() => this.perform(action)) : this.perform(action)
      const ended = outcome.catch((error) => this.report(action, error))
      if (isAct) this.lastAct = ended
      await settlePromises()
    }
  }
}
