import type { PeerId } from '../../protocol/basics'
import { match, type Schema } from '../../protocol/decode'
import { SETTINGS_COPY } from '../../protocol/saved-state'
import { Settings } from '../../protocol/watch'
import type { Option } from '../algorithm'
import { Signal } from '../signal'
import type { ClassState } from './class-state'
import { DEFAULTS, isAhead } from './settings-merge'
import type { TabLayers } from './tab-layers'
import { Troupe } from './troupe'

function valueOf<T>(set: unknown, schema: Schema<T>): T | undefined {
  return set === undefined ? undefined : match(schema, set)
}

/** This tab's copy of what the host has decided. `SettingsSync` keeps it up to date. */
export class RoomSettings {
  current: Settings
  /** False until this tab has the room's settings, or knows that there are none. */
  synced = false
  /** True if changes made while this tab's part was cut off have been discarded. */
  overruled = false
  /** Labs that another host reset while this tab was out of touch with it. */
  resetElsewhere: string[] = []
  readonly changed = new Signal<[before: Settings]>()
  /** The browser's copy. It may be stale, so it is only offered to the host. */
  private readonly saved: Settings | null
  private imposed: Record<string, unknown> = {}
  /** Read for every frame, so it is not parsed each time. */
  private troupe: Troupe | null = null

  constructor(private readonly tab: TabLayers) {
    const { kept } = tab
    const copyOf = (): Settings | undefined => this.known ?? undefined
    const stored = kept.keeper.keep(SETTINGS_COPY, { schema: Settings, policy: 'merge' }, copyOf)
    const saved = (this.saved = kept.classWork.firstSettings(stored.copy) ?? null)
    this.changed.on(stored.changed)
    // Until the host has spoken, each lab runs in the epoch that its stored work belongs to.
    this.current = { ...DEFAULTS, epochs: saved?.epochs ?? {}, starts: saved?.starts ?? {} }
  }

  /** The latest settings that this seat has had. */
  get known(): Settings | null {
    return this.synced ? this.current : this.saved
  }

  option<T>({ key, schema, initial }: Option<T>): T {
    return valueOf(this.imposed[key] ?? this.current.options[key], schema) ?? initial
  }

  classState<T>({ name, schema, initial }: ClassState<T>): T {
    return valueOf(this.imposed[name] ?? this.current.classState[name], schema) ?? initial
  }

  /** Whether that is the whole class's, and not this group's own. */
  isImposed({ name }: ClassState<unknown>): boolean {
    return name in this.imposed
  }

  epochOf(lab: string): number {
    return this.current.epochs[lab] ?? 0
  }

  /** The reset that began the lab's present epoch, if it is known. */
  startOf(lab: string): Settings['starts'][string] | undefined {
    const start = this.current.starts[lab]
    return start?.epoch === this.epochOf(lab) ? start : undefined
  }

  /** Whether that tab has no part in the lesson that is playing. A guest has none in anything. */
  sitsOut(id: PeerId): boolean {
    if (this.tab.roster.isGuest(id)) return true
    return this.troupe !== null && !this.troupe.players.includes(id)
  }

  splits(a: PeerId, b: PeerId): boolean {
    if (this.sitsOut(a) || this.sitsOut(b)) return true
    const { parts } = this.current
    if (parts.length === 0) return false
    // Tabs that the split does not name, newcomers among them, are in the first part.
    const partOf = (id: PeerId): number => {
      const seat = this.tab.roster.profile(id)?.seat ?? ''
      const index = parts.findIndex((part) => part.includes(seat))
      return Math.max(0, index)
    }
    return partOf(a) !== partOf(b)
  }

  impose(values: Record<string, unknown>): void {
    if (JSON.stringify(values) === JSON.stringify(this.imposed)) return
    this.imposed = values
    this.changed.emit(this.current)
  }

  /** `live` is a change that the host has just made, and not old news. */
  adopt(settings: Settings, live: boolean): void {
    const before = this.current
    this.overruled ||= isAhead(this.known ?? before, settings)
    if (this.known && !live) {
      const reset = Object.keys(settings.epochs).filter(
        (lab) => (settings.epochs[lab] ?? 0) > this.epochOf(lab),
      )
      this.resetElsewhere = [...new Set([...this.resetElsewhere, ...reset])]
    }
    const same = this.synced && JSON.stringify(before) === JSON.stringify(settings)
    this.current = settings
    this.troupe = this.classState(Troupe)
    this.synced = true
    if (!same) this.changed.emit(before)
  }
}
