import type { PeerId } from '../../protocol/basics'
import type { TraceEvent } from '../../protocol/trace'
import type { Digest, LinkGroup, LinkRow } from '../../protocol/watch'
import type { Environment } from '../environment'
import { Signal } from '../signal'
import type { Tracer } from '../tracer'
import type { Archive } from './archive'
import type { Judge } from './judge'
import type { Roster } from './roster'
import type { SendWatch } from './watch-port'

const BATCH_EVENTS = 2_000
const TRACES_MS = 50
const TRAFFIC_SHOWN = 60
const TIMED_TABS = 8

/** The links without their round trips. */
const pathsOf = (rows: LinkGroup[]): string =>
  rows.map(({ to, path, reason }) => `${to.join()} ${path} ${reason}`).join()

/**
 * The whole room as the pages see it. Each tab streams its trace and its links to the host,
 * which judges the trace and sends back a digest: 2n messages, where all-to-all would take n².
 */
export class Monitor {
  digest: Digest = { verdicts: [], counts: {}, traffic: [] }
  /** Every tab's links, as each tab last measured them. */
  mesh: Record<PeerId, LinkGroup[]> = {}
  readonly traffic = new Signal<[Digest['traffic']]>()
  private streamedUpTo = 0
  private gathering = false
  private readonly sent = new Map<string, string>()
  private recentTraffic: Digest['traffic'] = []
  private readonly rows = new Map<PeerId, LinkGroup[]>()

  constructor(
    private readonly roster: Roster,
    private readonly env: Environment,
    private readonly tracer: Tracer,
    private readonly archive: Archive,
    private readonly judge: Judge,
    private readonly send: SendWatch,
  ) {}

  /** Sends the whole remaining trace again, for a new host or one that we lost touch with. */
  restream(): void {
    this.streamedUpTo = 0
  }

  /** The next digest goes out even if nothing changed, for a tab that has just come. */
  repeat(): void {
    this.sent.clear()
  }

  /** Returns 'more' if some events had to wait for the next batch. */
  flush(): 'more' | 'done' {
    const { host, self } = this.roster
    const events = this.tracer.since(this.streamedUpTo).slice(0, BATCH_EVENTS)
    if (events.length > 0 && this.roster.isPresent(host)) {
      this.streamedUpTo = events.at(-1)?.seq ?? 0
      this.send(host, { type: 'trace', sentAt: this.env.now(), events })
    }
    if (host === self.id) this.shareDigestSoon()
    return events.length === BATCH_EVENTS ? 'more' : 'done'
  }

  /** The other tabs' traces of the same exchange are on their way, and one digest will do for all. */
  private shareDigestSoon(): void {
    if (this.gathering) return
    this.gathering = true
    this.env.after(this.roster.timeouts.scale(TRACES_MS), () => {
      this.gathering = false
      if (this.roster.host === this.roster.self.id) this.shareDigest()
    })
  }

  private shareDigest(): void {
    const traffic = this.recentTraffic.splice(0)
    const verdicts = this.judge
      .verdicts()
      .filter(({ judged, violation }) => judged > 0 || violation)
    const digest = { verdicts, counts: this.judge.counts(), traffic }
    if (!this.isNews('digest', [digest.verdicts, digest.counts])) return
    this.send(this.roster.everyone(), { type: 'digest', digest })
  }

  /**
   * Sends this tab's links to the host, and returns whether they had changed. In a large or idle
   * room only a change of path counts, since round trips always differ a little.
   */
  shareLinks(measured: LinkRow[]): boolean {
    const { host, self, timeouts } = this.roster
    const rows: LinkGroup[] = []
    const timed = measured.length < TIMED_TABS
    for (const { to, path, reason, roundTripMs } of measured) {
      const alike = rows.find((row) => !timed && row.path === path && row.reason === reason)
      if (alike) alike.to.push(to)
      else rows.push({ to: [to], path, reason, roundTripMs: timed ? roundTripMs : null })
    }
    const rerouted = this.isNews('paths', pathsOf(rows))
    if (rerouted) timeouts.noteActivity()
    const news = (rerouted || timeouts.isBusy) && this.isNews('links', rows)
    if (news) this.send(host, { type: 'links', rows })
    if (host === self.id) this.shareMesh()
    return news
  }

  private shareMesh(): void {
    for (const id of this.rows.keys()) if (!this.roster.isPresent(id)) this.rows.delete(id)
    const links = Object.fromEntries(this.rows)
    if (this.isNews('mesh', links)) this.send(this.roster.everyone(), { type: 'mesh', links })
  }

  private isNews(topic: string, value: unknown): boolean {
    const json = JSON.stringify(value)
    if (this.sent.get(topic) === json) return false
    this.sent.set(topic, json)
    return true
  }

  /** Returns false if the batch contains another tab's events. */
  onTrace(from: PeerId, sentAt: number, events: TraceEvent[]): boolean {
    if (events.some((event) => event.node !== from)) return false
    const fresh = events.filter((event) => this.judge.observe(event))
    this.archive.add(from, sentAt, fresh)
    for (const event of fresh) {
      if (event.kind !== 'send') continue
      const room = this.recentTraffic.length < TRAFFIC_SHOWN
      if (room) this.recentTraffic.push({ from, to: event.to, lab: event.lab })
    }
    return true
  }

  onLinks(from: PeerId, rows: LinkGroup[]): void {
    if (pathsOf(rows) !== pathsOf(this.rows.get(from) ?? [])) this.roster.timeouts.noteActivity()
    this.rows.set(from, rows)
  }

  onDigest(digest: Digest): void {
    this.digest = digest
    this.traffic.emit(digest.traffic)
  }
}
