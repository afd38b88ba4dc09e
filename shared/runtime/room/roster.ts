import { setBounded } from '../../helpers/collections'
import {
  bySeniority,
  HOST_GRACE_MS,
  personOf,
  type PeerId,
  type Profile,
} from '../../protocol/basics'
import { LIMITS } from '../../protocol/limits'
import type { Environment } from '../environment'
import { Signal } from '../signal'
import type { Timeouts } from '../timeouts'

/** Silence for this long takes a tab off the list, and if it was the host, hands the room on. */
export const ABSENT_MS = 6_000
/** A tab whose timers stand still for this long was asleep, and not just busy. */
const ASLEEP_MS = 2_500
const REMEMBERED_TABS = 512

/**
 * Which tabs are open, and which is the host. The pages use this list, and the algorithms use the
 * view. A tab with an injected crash is out of the view, but is still on this list.
 */
export class Roster {
  readonly arrived = new Signal<[PeerId]>()
  readonly vanished = new Signal<[PeerId]>()
  readonly hostChanged = new Signal()
  /** Fires when this tab finds that it was asleep, or too busy to listen. */
  readonly woke = new Signal<[sleptMs: number]>()
  host: PeerId
  /** The host may have put another name in the place of an offensive one. */
  shownName = (name: string): string => name
  private readonly profiles = new Map<PeerId, Profile>()
  private readonly heardAt = new Map<PeerId, number>()
  private readonly dismissed = new Map<PeerId, true>()
  /** The tabs that said they were falling asleep, each with the highest view number it had then. */
  readonly sleepers = new Map<PeerId, number>()
  private selfAsleep = false
  private present: PeerId[] = []
  private guests: PeerId[] = []
  private hostGraceUntil = 0
  private awakeAt: number

  constructor(
    readonly self: Profile,
    private readonly env: Environment,
    readonly timeouts: Timeouts,
  ) {
    this.host = self.id
    if (!self.guest) this.present = [self.id]
    this.awakeAt = env.now()
  }

  get isHost(): boolean {
    return this.host === this.self.id
  }

  profile(id: PeerId): Profile | undefined {
    return id === this.self.id ? this.self : this.profiles.get(id)
  }

  personOf(id: PeerId): string {
    return personOf(this.profile(id) ?? { seat: id })
  }

  nameOf(id: PeerId): string {
    return this.shownName(this.profile(id)?.name ?? 'a tab that has left')
  }

  readonly bySeniority = (a: PeerId, b: PeerId): number => {
    const [first, second] = [this.profile(a), this.profile(b)]
    return first && second ? bySeniority(first, second) : Number(!first) - Number(!second)
  }

  /** The other open tabs, the longest present first. */
  others(): PeerId[] {
    return this.present.filter((id) => id !== this.self.id)
  }

  /** Every open tab, this one too, the longest present first. */
  everyone(): PeerId[] {
    return [...this.present]
  }

  /** Everyone, and the guests. Those only watch, so they are on no other list. */
  onlookers(): PeerId[] {
    return [...this.present, ...this.guests]
  }

  isGuest(id: PeerId): boolean {
    return this.profile(id)?.guest ?? false
  }

  /** The other open tabs that are known to share this machine. */
  onSameMachine(): Profile[] {
    const { machine } = this.self
    const profiles = [...this.heardAt.keys()].flatMap((id) => this.profiles.get(id) ?? [])
    return machine === undefined ? [] : profiles.filter((other) => other.machine === machine)
  }

  isPresent(id: PeerId): boolean {
    return id === this.self.id || this.heardAt.has(id)
  }

  /** Uses half the usual timeout, since by the full one the others may have given up on us. */
  heardLately(id: PeerId): boolean {
    const silentMs = this.env.now() - (this.heardAt.get(id) ?? -Infinity)
    return id === this.self.id || silentMs < this.timeouts.scale(ABSENT_MS / 2)
  }

  isDismissed(id: PeerId): boolean {
    return this.dismissed.has(id)
  }

  isAsleep(id: PeerId): boolean {
    return this.sleepers.has(id)
  }

  /** For each seat that has no open tab, its last tab, unless that said goodbye. */
  absent(): PeerId[] {
    const bySeat = new Map([...this.profiles.values()].map(({ seat, id }) => [seat, id]))
    for (const id of this.present) bySeat.delete(this.profile(id)?.seat ?? '')
    return [...bySeat.values()].filter((id) => !this.dismissed.has(id) && !this.isGuest(id))
  }

  /** Takes the tab off the list at once. Frames that it sent before do not bring it back. */
  onAsleep(id: PeerId, viewNumber: number): void {
    setBounded(this.sleepers, id, viewNumber, LIMITS.tabsPerRoom)
    this.drop(id)
  }

  /** A tab that wakes is in a later view than any that it knew of when it fell asleep. */
  hearInView(id: PeerId, viewNumber: number): void {
    if (viewNumber <= (this.sleepers.get(id) ?? Infinity)) return
    this.sleepers.delete(id)
    this.hear(id)
  }

  /** While this tab is asleep it is not the host, unless it is alone. */
  setSelfAsleep(asleep: boolean): void {
    this.selfAsleep = asleep
    if (!asleep) this.wake()
    this.rank()
  }

  introduce(profile: Profile): void {
    if (this.dismissed.has(profile.id)) return
    setBounded(this.profiles, profile.id, profile, REMEMBERED_TABS)
    // A tab that is here already may have been given another seat.
    if (this.heardAt.has(profile.id)) this.rank()
    this.hear(profile.id)
  }

  /** Returns false for a tab that we do not listen to. */
  hear(id: PeerId): boolean {
    this.noticeSleep()
    const known = this.heardAt.has(id)
    const profile = this.profiles.get(id)
    if (!known && (!profile || this.dismissed.has(id) || this.sleepers.has(id))) return false
    this.heardAt.set(id, this.env.now())
    if (!known && profile) {
      setBounded(this.profiles, id, profile, REMEMBERED_TABS)
      this.timeouts.noteActivity()
      this.rank()
      this.arrived.emit(id)
    }
    return true
  }

  /** For a tab that said goodbye or was removed. */
  dismiss(id: PeerId): void {
    setBounded(this.dismissed, id, true, REMEMBERED_TABS)
    this.sleepers.delete(id)
    if (id === this.host) this.hostGraceUntil = this.env.now() + HOST_GRACE_MS
    this.drop(id)
  }

  /** Called from several places, since on waking a frame or timer may come before `sweep`. */
  noticeSleep(): void {
    if (this.env.now() - this.awakeAt > this.timeouts.scale(ASLEEP_MS)) this.wake()
  }

  private wake(): void {
    const now = this.env.now()
    const sleptMs = now - this.awakeAt
    this.awakeAt = now
    for (const id of this.heardAt.keys()) this.heardAt.set(id, now)
    this.woke.emit(sleptMs)
  }

  /** A timer has run. */
  noteAwake(): void {
    this.noticeSleep()
    this.awakeAt = this.env.now()
  }

  sweep(): void {
    this.noteAwake()
    const now = this.env.now()
    for (const [id, heardAt] of this.heardAt) {
      if (now - heardAt > this.timeouts.scale(ABSENT_MS)) this.drop(id)
    }
    this.rank()
  }

  private drop(id: PeerId): void {
    if (!this.heardAt.delete(id)) return
    this.rank()
    this.vanished.emit(id)
  }

  /** Puts the open tabs in order of seniority, and chooses the host. */
  private rank(): void {
    const seat = this.profile(this.host)?.seat
    const open = [this.self.id, ...this.heardAt.keys()].sort(this.bySeniority)
    const present = (this.present = open.filter((id) => !this.isGuest(id)))
    this.guests = open.filter((id) => this.isGuest(id))
    this.timeouts.countTabs(present.map((id) => this.profile(id)))
    const eldest =
      this.profile((this.selfAsleep ? this.others() : present)[0] ?? this.self.id) ?? this.self
    // Wait briefly in case the host is only reloading, unless the teacher is here to take over.
    const waiting = eldest.seat !== seat && !eldest.teacher && this.env.now() < this.hostGraceUntil
    if (eldest.id === this.host || waiting) return
    this.host = eldest.id
    this.hostGraceUntil = 0
    this.hostChanged.emit()
  }
}
