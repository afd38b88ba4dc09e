import type { PeerId } from '../../protocol/basics'
import { match } from '../../protocol/decode'
import type { Settings } from '../../protocol/watch'
import type { Option } from '../algorithm'
import { Signal } from '../signal'
import type { Roster } from './roster'
import type { SendWatch } from './watch-port'

const DEFAULTS: Settings = {
  revision: 0,
  options: {},
  epochs: {},
  parts: [],
  closed: false,
  removedSeats: [],
}

/** The host's settings, copied to every tab so that they outlive the host. */
export class RoomSettings {
  current = DEFAULTS
  /** False until this tab has the room's settings, or knows that there are none. */
  synced = false
  readonly changed = new Signal<[before: Settings]>()
  private waiters: { revision: number; awaited: Set<PeerId>; resolve(): void }[] = []
  private readonly offers = new Map<PeerId, Settings>()

  constructor(
    private readonly roster: Roster,
    private readonly send: SendWatch,
  ) {}

  option<T>({ key, schema, initial }: Option<T>): T {
    const value = this.current.options[key]
    return value === undefined ? initial : (match(schema, value) ?? initial)
  }

  epochOf(lab: string): number {
    return this.current.epochs[lab] ?? 0
  }

  splits(a: PeerId, b: PeerId): boolean {
    const { parts } = this.current
    if (parts.length === 0) return false
    // Tabs that the split does not name, newcomers among them, are in the first part.
    const partOf = (id: PeerId): number => {
      const seat = this.roster.profile(id)?.seat ?? ''
      return Math.max(
        0,
        parts.findIndex((part) => part.includes(seat)),
      )
    }
    return partOf(a) !== partOf(b)
  }

  /** Resolves once every open tab has the change. */
  change(change: Partial<Settings>): Promise<void> {
    const revision = this.current.revision + 1
    const awaited = new Set(this.roster.others())
    const settings = { ...this.current, ...change, revision }
    this.send([...awaited], { type: 'settings', settings })
    return new Promise((resolve) => {
      this.waiters.push({ revision, awaited, resolve })
      this.adopt(settings)
      this.onApplied(this.roster.self.id, revision)
    })
  }

  /** Called whenever the host changes or a tab comes or goes. */
  reconcile(newcomers?: PeerId[]): void {
    const { host, self } = this.roster
    const others = this.roster.others()
    for (const id of this.offers.keys()) if (!others.includes(id)) this.offers.delete(id)
    if (host !== self.id) {
      // Tabs confirm only to the host, so a change made while this tab was host waits no longer.
      for (const waiter of this.waiters.splice(0)) waiter.resolve()
      return this.send(host, { type: 'follow', settings: this.current })
    }
    const receivers = (this.synced && newcomers) || others
    if (!this.synced) {
      // A host that has reloaded takes the settings back from the tab next in line, and no other.
      const deputy = others.find((id) => this.roster.profile(id)?.seat !== self.seat)
      const offer = deputy === undefined ? DEFAULTS : this.offers.get(deputy)
      if (!offer) return
      this.adopt(offer)
    }
    this.send(receivers, { type: 'settings', settings: this.current })
  }

  onFollow(from: PeerId, settings: Settings): void {
    if (!this.synced) {
      this.offers.set(from, settings)
      if (this.roster.host === this.roster.self.id) this.reconcile()
    } else if (this.roster.host === this.roster.self.id) {
      this.send(from, { type: 'settings', settings: this.current })
    }
  }

  onSettings(from: PeerId, settings: Settings): void {
    if (from !== this.roster.host) return
    this.adopt(settings)
    this.send(from, { type: 'applied', revision: settings.revision })
  }

  /** A tab that has gone counts as having applied everything. */
  onApplied(from: PeerId, revision: number): void {
    for (const waiter of this.waiters) {
      if (waiter.revision <= revision) waiter.awaited.delete(from)
      if (waiter.awaited.size === 0) waiter.resolve()
    }
    this.waiters = this.waiters.filter((waiter) => waiter.awaited.size > 0)
  }

  private adopt(settings: Settings): void {
    const before = this.current
    const same = this.synced && JSON.stringify(before) === JSON.stringify(settings)
    this.current = settings
    this.synced = true
    if (!same) this.changed.emit(before)
  }
}
