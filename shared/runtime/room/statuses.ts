import * as v from 'valibot'
import { Label, type PeerId } from '../../protocol/basics'
import { match } from '../../protocol/decode'
import { FaultState } from '../../protocol/faults'
import type { Reporting } from '../lab-member'
import { NO_FAULTS } from '../net/faults'
import { Signal } from '../signal'
import type { TabLayers } from './tab-layers'
import { fromAnyone, type BodyOf } from './watch-lane'

const Status = fromAnyone('status', {
  faults: FaultState,
  watching: v.nullable(Label),
  phone: v.optional(v.boolean()),
  hidden: v.optional(v.boolean()),
})
const Reported = fromAnyone('report', { algorithm: Label, body: v.unknown() })

interface TabStatus extends BodyOf<typeof Status> {
  /** What it told us, and the JSON that we last told it, by algorithm. */
  reports: Map<string, unknown>
  told: Map<string, string>
}

/** What tabs tell each other's pages: their faults, and their state in the lab on screen. */
export class Statuses {
  /** Set by the sandbox, where all nodes share one page. */
  peek?: (id: PeerId, algorithm: { create(node: never): { report?(): unknown } }) => unknown
  /** The lab that this tab's page shows. */
  watching: string | null = null
  /** Some tab has brought that lab to its screen. */
  readonly shown = new Signal<[lab: string]>()
  /** The faults at some tab have changed. */
  readonly faultsChanged = new Signal()
  private hidden?: true
  private phone?: true
  private spoken = false
  private readonly byTab = new Map<PeerId, TabStatus>()

  constructor(private readonly tab: TabLayers) {
    const { watchLane, roster, faults } = tab
    roster.arrived.on((id) => this.announce([id]))
    faults.changed.on(() => {
      this.announce()
      this.faultsChanged.emit()
    })
    watchLane.on(Status, (status, from) => this.onStatus(from, status))
    watchLane.on(Reported, ({ algorithm, body }, from) => this.onReport(from, algorithm, body))
  }

  faultsOf(id: PeerId): FaultState {
    if (id === this.tab.roster.self.id) return this.tab.faults.state
    return this.byTab.get(id)?.faults ?? NO_FAULTS
  }

  /** Whether that tab is on a device that freezes it whenever the screen locks. */
  isPhone(id: PeerId): boolean {
    return (id === this.tab.roster.self.id ? this.phone : this.byTab.get(id)?.phone) ?? false
  }

  /** The phones that have stood down, or have fallen silent with no goodbye. */
  asleep(): PeerId[] {
    return this.tab.roster.absent().filter((id) => this.tab.roster.isAsleep(id) || this.isPhone(id))
  }

  declarePhone(): void {
    if (this.phone) return
    this.phone = this.spoken = true
    this.announce()
  }

  /** Each open tab's latest `report()`. Other tabs send theirs only while we watch the lab. */
  reports<Report>(algorithm: Reporting<Report>): Map<PeerId, Report> {
    const { roster, processes } = this.tab
    const reports = new Map<PeerId, Report>()
    for (const id of roster.everyone()) {
      const report =
        id === roster.self.id
          ? processes.get(algorithm).report?.()
          : (this.peek?.(id, algorithm) ?? this.byTab.get(id)?.reports.get(algorithm.name))
      if (report !== undefined) reports.set(id, report as Report)
    }
    return reports
  }

  watch(lab: string | null): void {
    if (lab === this.watching || this.peek) return
    this.watching = lab
    if (lab) this.tab.processes.use(lab)
    for (const status of this.byTab.values()) status.reports.clear()
    this.announce()
    if (lab) this.shown.emit(lab)
  }

  /** The page is behind another, or in view again. It gets its lab's reports all the same. */
  setHidden(hidden: boolean): void {
    if (hidden === Boolean(this.hidden) || this.peek) return
    this.hidden = hidden || undefined
    this.announce()
    if (this.watching && !hidden) this.shown.emit(this.watching)
  }

  isOnScreen(lab: string): boolean {
    const { watching, hidden } = this
    const others = this.tab.roster.onlookers().flatMap((id) => this.byTab.get(id) ?? [])
    return [{ watching, hidden }, ...others].some((tab) => tab.watching === lab && !tab.hidden)
  }

  private announce(to = this.tab.roster.onlookers()): void {
    // Other tabs assume no faults and no watching, so nothing is sent until that changes.
    this.spoken ||= this.watching !== null || this.tab.faults.state !== NO_FAULTS
    if (!this.spoken) return
    const { watching, phone, hidden } = this
    const others = to.filter((id) => id !== this.tab.roster.self.id)
    this.tab.watchLane.send(others, Status, {
      faults: this.tab.faults.state,
      watching,
      phone,
      hidden,
    })
  }

  /** Sends each report that has changed to the tabs that have its lab open. */
  publish(): void {
    if (this.byTab.size === 0) return
    const { processes, watchLane } = this.tab
    for (const algorithm of processes.algorithms) {
      if (!algorithm.reports || !processes.openLabs.has(algorithm.lab)) continue
      const watchers = [...this.byTab].filter(([, { watching }]) => watching === algorithm.lab)
      if (watchers.length === 0) continue
      const body = processes.get(algorithm).report?.()
      if (body === undefined) continue
      const json = JSON.stringify(body)
      const behind = watchers.filter(([, { told }]) => told.get(algorithm.name) !== json)
      for (const [, { told }] of behind) told.set(algorithm.name, json)
      const to = behind.map(([id]) => id)
      watchLane.send(to, Reported, { algorithm: algorithm.name, body })
    }
  }

  private onStatus(from: PeerId, status: BodyOf<typeof Status>): void {
    const reports = this.byTab.get(from)?.reports ?? new Map<string, unknown>()
    const faultsBefore = JSON.stringify(this.faultsOf(from))
    this.byTab.set(from, { ...status, reports, told: new Map() })
    if (JSON.stringify(status.faults) !== faultsBefore) this.faultsChanged.emit()
    if (status.watching && !status.hidden) this.shown.emit(status.watching)
  }

  /** Returns false for a malformed report. */
  private onReport(from: PeerId, name: string, body: unknown): boolean {
    const schema = this.tab.processes.algorithms.find((one) => one.name === name)?.reports
    const report = schema && match(schema, body)
    if (!this.byTab.has(from)) this.onStatus(from, { faults: NO_FAULTS, watching: null })
    if (report !== undefined) this.byTab.get(from)?.reports.set(name, report)
    return report !== undefined
  }

  /** Only for a tab that is gone for good. One that was just out of touch would not resend. */
  forget(id: PeerId): void {
    this.byTab.delete(id)
  }
}
