import type { Cohort } from '../cohort'
import { invoke, remote } from '../commands/remote'
import type { PeerId } from '../protocol/basics'
import type { Digest } from '../protocol/watch'
import { Signal } from '../runtime/signal'
import { Timeline } from '../trace/timeline'
import type { Workers } from '../workshop/sandbox/protocol'
import { Random } from './random'
import { LONGEST_MS, MOST_NODES, type Action, type Scenario } from './scenario'
import { SimulatedRoom, type SimulatedTab } from './simulated-room'
import { settlePromises } from './virtual-time'

const WARM_UP_MS = 2_500

/**
 * A simulated room that a person drives. Every command is logged with its time, so the seed and
 * the log reproduce the run, and going back is running it again to an earlier moment.
 */
export class Sandbox {
  readonly room: SimulatedRoom
  readonly timeline = new Timeline()
  readonly grew = new Signal()
  readonly traffic = new Signal<[Digest['traffic']]>()
  /** Whole milliseconds since the run began. */
  elapsedMs = 0
  private played = 0
  private deliveries = 0
  private lastAct: Promise<unknown> = Promise.resolve()

  constructor(
    readonly scenario: Scenario,
    workers?: Workers,
  ) {
    const { seed, nodes } = scenario
    // Each pair has one latency. Drawing one per frame would let mere watching change the run.
    const chance = new Random(seed + 1)
    const table = Array.from({ length: 64 * 64 }, () => chance.between(10, 30))
    const slot = (id: PeerId): number => Number(id.slice(1)) % 64
    this.room = new SimulatedRoom({
      ...{ seed, tabs: nodes, watched: true, workers },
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
  cohortOf({ member, cohort }: SimulatedTab): Cohort {
    const logged = remote<Cohort>((path, args) => {
      const before = member.commanded
      try {
        return invoke(cohort, path, args)
      } finally {
        if (member.commanded !== before) this.log(member.id, path, args)
      }
    })
    return new Proxy(cohort, {
      get: (_, name: keyof Cohort) => (name === 'id' ? member.id : logged[name]),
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
  private log(node: PeerId, path: string[], args: unknown[]): void {
    const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)
    const action: Action = [
      this.elapsedMs,
      node,
      path,
      JSON.parse(JSON.stringify(given)) as unknown[],
    ]
    this.scenario.actions.splice(this.played++, Infinity, action)
    this.publish()
  }

  private async replayDue(): Promise<void> {
    for (
      let action;
      (action = this.scenario.actions[this.played]) && action[0] <= this.elapsedMs;
    ) {
      this.played++
      const [, node, path, args] = action
      const run = async (): Promise<unknown> =>
        path[0] === 'join' ? this.join() : invoke(this.tab(node)?.cohort ?? {}, path, args)
      // In a link from another release, an act may have been over sooner than it is now.
      const isAct = /^lessons,(play|example)$/.test(String(path))
      const outcome = isAct ? this.lastAct.then(run) : run()
      // What was refused the first time is refused again, and was shown then.
      const ended = outcome.catch(() => undefined)
      if (isAct) this.lastAct = ended
      await settlePromises()
    }
  }
}
