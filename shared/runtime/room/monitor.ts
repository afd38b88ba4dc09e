import * as v from 'valibot'
import { News } from '../../helpers/news'
import { Finite, type PeerId } from '../../protocol/basics'
import { TraceEvent, Verdict } from '../../protocol/trace'
import { Digest } from '../../protocol/watch'
import { Signal } from '../signal'
import type { Archive } from './archive'
import { Heard, spanOf } from './host-time'
import { inherit } from './inherit'
import { Judge } from './judge'
import type { RoomSettings } from './settings'
import type { SettingsSync } from './settings-sync'
import type { TabLayers } from './tab-layers'
import { fromAnyone, fromHost, type BodyOf } from './watch-lane'

const Trace = fromAnyone(
  'trace',
  { sentAt: Finite, heard: v.optional(Heard), events: v.array(TraceEvent) },
  { unseen: true },
)
const Digested = fromHost('digest', { ...Digest.entries, sentAt: v.optional(Finite) })
const FailedChecks = { name: 'room.checks', schema: v.array(Verdict), policy: 'merge' } as const

const BATCH_EVENTS = 2_000
const TRACES_MS = 50
const TRAFFIC_SHOWN = 60

/**
 * The checks and counts that the pages show. Each tab streams its trace to the host, which judges
 * it and sends back a digest: 2n messages, where all-to-all would take n².
 */
export class Monitor {
  digest: Digest = { verdicts: [], counts: {}, traffic: [] }
  readonly traffic = new Signal<[Digest['traffic']]>()
  private readonly judge: Judge
  private readonly news = new News()
  private streamedUpTo = 0
  /** The host's last digest, by which it can tell when this tab's events happened. */
  private heard?: Heard
  private gathering = false
  private recentTraffic: Digest['traffic'] = []

  constructor(
    private readonly tab: TabLayers,
    settings: RoomSettings,
    sync: SettingsSync,
    private readonly archive: Archive,
  ) {
    const { roster, watchLane } = tab
    const world = { nameOf: (id: PeerId) => roster.nameOf(id), sharedClock: false }
    const epochOf = (lab: string): number => settings.epochOf(lab)
    const judge = (this.judge = new Judge(() => tab.checks ?? [], epochOf, world))
    roster.vanished.on((id) => judge.setGone(id, true))
    roster.arrived.on((id) => judge.setGone(id, false))

    const kept = tab.kept.keeper.keep(FailedChecks.name, FailedChecks, () => this.failed)
    this.digest.verdicts = kept.copy ?? []
    inherit(tab, sync, FailedChecks, {
      known: () => this.failed,
      take: (all) => tab.withLabs.whenOpen(() => judge.inherit(all)),
    })

    watchLane.on(Trace, (trace, from) => this.onTrace(from, trace))
    watchLane.on(Digested, ({ sentAt, ...digest }) => {
      this.digest = digest
      if (sentAt !== undefined)
        this.heard = { hostAt: sentAt, ownAt: tab.life.now(), stepMs: this.stepMs }
      kept.changed()
      this.traffic.emit(digest.traffic)
    })
    roster.hostChanged.on(() => (this.heard = undefined))
    // A new host, or one that we lost touch with, gets the whole remaining trace again.
    for (const signal of [roster.hostChanged, roster.woke]) signal.on(() => (this.streamedUpTo = 0))
    roster.arrived.on((id) => id === roster.host && (this.streamedUpTo = 0))
    // The next digest goes out even if nothing changed, for a tab that has just come.
    for (const signal of [sync.rejoining, sync.followed, roster.arrived])
      signal.on(() => this.news.forget())
  }

  get failed(): Verdict[] {
    return this.digest.verdicts.filter(({ violation }) => violation)
  }

  private get stepMs(): number {
    return this.tab.life.resolutionMs ?? 0
  }

  /** Returns 'more' if some events had to wait for the next batch. */
  flush(): 'more' | 'done' {
    const { roster, tracer, watchLane, life } = this.tab
    if (roster.self.guest) return 'done'
    const events = tracer.since(this.streamedUpTo).slice(0, BATCH_EVENTS)
    if (events.length > 0 && roster.isPresent(roster.host)) {
      this.streamedUpTo = events.at(-1)?.seq ?? 0
      const heard = events.some(({ kind }) => kind === 'note') ? this.heard : undefined
      watchLane.send(roster.host, Trace, { sentAt: life.now(), heard, events })
    }
    if (roster.isHost) this.shareDigestSoon()
    return events.length === BATCH_EVENTS ? 'more' : 'done'
  }

  /** The other tabs' traces of the same exchange are on their way, and one digest will do for all. */
  private shareDigestSoon(): void {
    if (this.gathering) return
    const { roster, life } = this.tab
    this.gathering = true
    life.after(roster.timeouts.scale(TRACES_MS), () => {
      this.gathering = false
      if (roster.isHost) this.shareDigest()
    })
  }

  private shareDigest(): void {
    const { roster, watchLane, life } = this.tab
    const traffic = this.recentTraffic.splice(0)
    const verdicts = this.judge
      .verdicts()
      .filter((one) => one.judged > 0 || one.violation || one.gaveUp)
    const counts = this.judge.counts()
    if (this.news.is([verdicts, counts]))
      watchLane.send(roster.onlookers(), Digested, {
        verdicts,
        counts,
        traffic,
        sentAt: life.now(),
      })
  }

  /** Returns false if the batch contains another tab's events. */
  private onTrace(from: PeerId, { sentAt, heard, events }: BodyOf<typeof Trace>): boolean {
    this.tab.roster.timeouts.noteActivity()
    if (events.some((event) => event.node !== from)) return false
    const batch = { sentAt, heard, arrivedAt: this.tab.life.now(), hostStepMs: this.stepMs }
    const fresh = events.filter((event) => this.judge.observe(event, spanOf(event.at, batch)))
    this.archive.add(from, sentAt, fresh)
    for (const event of fresh) {
      if (event.kind !== 'send') continue
      const room = this.recentTraffic.length < TRAFFIC_SHOWN
      if (room) this.recentTraffic.push({ from, to: event.to, lab: event.lab })
    }
    return true
  }
}
