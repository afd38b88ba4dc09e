import * as v from 'valibot'
import { Count, type PeerId } from '../../protocol/basics'
import { Settings } from '../../protocol/watch'
import { Signal } from '../signal'
import { Absence } from './absence'
import type { RestOfClass } from './rest-of-class'
import type { RoomSettings } from './settings'
import {
  applyChange,
  beginTerm,
  DEFAULTS,
  isAhead,
  mergeSettings,
  resume,
  type Change,
} from './settings-merge'
import type { TabLayers } from './tab-layers'
import { fromAnyone, fromHost, type BodyOf } from './watch-lane'

const FollowWanted = fromHost('follow?', {}, { unseen: true })
/** A tab takes the receiver for its host, and offers its copy. Null from a tab that has none yet. */
const Follow = fromAnyone('follow', { number: Count, settings: v.nullable(Settings) })
/** `answers` is the number of the receiver's latest `follow` that the host had seen. */
const Update = fromHost('settings', { settings: Settings, answers: Count, live: v.boolean() })
const Applied = fromAnyone('applied', { revision: Count }, { unseen: true })

/** How long the other tabs may take to notice that this one has woken. */
const NOTICED_MS = 1_500

/**
 * Copies the host's settings to every tab, so that they outlive the host. A tab hands its copy to
 * each new host, and takes nothing from that host until it has answered. So a host that has
 * reloaded or slept learns what it missed before it can overwrite it.
 */
export class SettingsSync {
  /** Whether the present host has answered this tab, and so knows of all this tab's resets. */
  answered = false
  /** This tab is about to follow its host afresh, or to be the host. The host may know nothing of it. */
  readonly rejoining = new Signal()
  /** At the host: a tab has offered its copy. `Absence` says whose word is believed. */
  readonly followed = new Signal<[tab: PeerId, believed: boolean]>()
  private rest?: RestOfClass
  private waiters: { revision: number; awaited: Set<PeerId>; resolve(): void }[] = []
  private followNumber = 0
  private wokeAt = -Infinity
  /** Whether this host has begun a term. It begins none if its majority came from "go on". */
  private charge: 'untaken' | 'taken' | 'went-on' = 'untaken'
  /** At the host: the number of each tab's latest `follow`. */
  private readonly followers = new Map<PeerId, number>()
  private readonly absence: Absence

  constructor(
    private readonly tab: TabLayers,
    private readonly settings: RoomSettings,
  ) {
    const { roster, life, watchLane } = tab
    this.absence = new Absence(roster, life)
    watchLane.on(FollowWanted, () => this.follow())
    watchLane.on(Follow, (follow, from) => this.onFollow(from, follow))
    watchLane.on(Update, (update, host) => this.onUpdate(host, update))
    watchLane.on(Applied, ({ revision }, from) => {
      this.absence.onCaughtUp(from)
      this.confirm(from, revision)
    })
  }

  start(): void {
    const { roster, watchLane } = this.tab
    roster.hostChanged.on(() => this.reconcile())
    roster.woke.on(() => {
      this.wokeAt = this.tab.life.now()
      this.reconcile()
    })
    roster.arrived.on((id) => {
      if (roster.isHost) watchLane.send(id, FollowWanted, {})
      else if (id === roster.host) this.follow()
    })
    roster.vanished.on((id) => {
      this.followers.delete(id)
      this.confirm(id, Infinity)
      if (roster.isHost) this.beginIfNew()
    })
    this.reconcile()
  }

  /** Makes this room one of several, as when the class is in groups. */
  belongTo(rest: RestOfClass): void {
    this.rest = rest
    rest.imposes.on((values) => this.settings.impose(values))
  }

  /** True at a host that hears at least half of the room, and that every open tab follows. */
  get inCharge(): boolean {
    return (
      this.tab.roster.isHost && this.settings.synced && this.allFollow && this.shareHeard >= 0.5
    )
  }

  /** True at a host that has learnt what the open tabs know. It needs no majority. */
  get isUpToDate(): boolean {
    const { roster, life } = this.tab
    const isNoticed = life.now() - this.wokeAt >= NOTICED_MS
    return roster.isHost && this.settings.synced && this.allFollow && isNoticed
  }

  /** The fraction of the last majority view that this tab has heard lately. 0 if there is none. */
  private get shareHeard(): number {
    const { roster, membership } = this.tab
    const heard = membership.voters.filter((id) => roster.heardLately(id))
    return heard.length / Math.max(1, membership.voters.length)
  }

  private get othersAndGuests(): PeerId[] {
    const { roster } = this.tab
    return roster.onlookers().filter((id) => id !== roster.self.id)
  }

  private get allFollow(): boolean {
    return this.tab.roster.others().every((id) => this.followers.has(id))
  }

  /** Resolves once every open tab has the change, but for those that sit a lesson out. */
  change(change: Change): Promise<void> {
    const { roster, life } = this.tab
    this.rest?.vet(change)
    const changed = applyChange(this.settings.current, change, life.now())
    const { revision } = changed
    this.tell(this.followers.keys(), changed, true)
    const heard = new Promise<void>((resolve) => {
      const awaited = new Set(roster.others().filter((id) => !this.settings.sitsOut(id)))
      this.waiters.push({ revision, awaited, resolve })
      this.settings.adopt(changed, true)
      this.confirm(roster.self.id, revision)
    })
    return this.rest?.heard?.()?.then(() => heard) ?? heard
  }

  /** Called soon after any change, and once a second. */
  tick(): void {
    const { roster, membership, life } = this.tab
    if (!roster.isHost) return
    if (this.shareHeard <= 0.5) return this.absence.note(membership.voters)
    if (this.charge !== 'untaken' || !this.inCharge || !membership.hasMajority()) return
    this.charge = 'taken'
    this.publish(beginTerm(this.settings.current, life.now()))
  }

  onWentOn(): void {
    this.charge = 'went-on'
  }

  /** Called at the start, when the host changes, and when this tab wakes. */
  private reconcile(): void {
    this.followers.clear()
    this.answered = false
    this.charge = 'untaken'
    if (!this.tab.roster.isHost) {
      // Tabs confirm only to the host, so stop waiting for changes that we made as host.
      for (const waiter of this.waiters.splice(0)) waiter.resolve()
      return this.follow()
    }
    this.absence.note()
    this.rejoining.emit()
    this.tab.watchLane.send(this.othersAndGuests, FollowWanted, {})
    this.beginIfNew()
  }

  private follow(): void {
    const { roster, watchLane } = this.tab
    this.answered = false
    this.rejoining.emit()
    const number = ++this.followNumber
    const settings = roster.self.guest ? null : this.settings.known
    watchLane.send(roster.host, Follow, { number, settings })
  }

  private onFollow(from: PeerId, { number, settings: theirs }: BodyOf<typeof Follow>): void {
    if (!this.tab.roster.isHost) return
    const { current, known, synced } = this.settings
    this.followers.set(from, number)
    const laterTerm = (theirs?.term ?? 0) > current.term
    // The tabs that this host gave up on may have carried on under a stand-in.
    const believed =
      this.absence.believes(from) || !synced || (laterTerm && this.charge === 'went-on')
    if (theirs && believed && (!synced || laterTerm || isAhead(theirs, current))) {
      this.publish(mergeSettings(known ?? DEFAULTS, theirs))
    } else if (synced) this.tell([from], current)
    else this.beginIfNew()
    this.followed.emit(from, believed)
  }

  private onUpdate(host: PeerId, { settings, answers, live }: BodyOf<typeof Update>): void {
    if (answers !== this.followNumber) return
    this.answered = true
    this.settings.adopt(settings, live)
    this.tab.watchLane.send(host, Applied, { revision: settings.revision })
  }

  /** A tab that has gone counts as having applied everything. */
  private confirm(from: PeerId, revision: number): void {
    for (const waiter of this.waiters) {
      if (waiter.revision <= revision) waiter.awaited.delete(from)
      if (waiter.awaited.size === 0) waiter.resolve()
    }
    this.waiters = this.waiters.filter((waiter) => waiter.awaited.size > 0)
  }

  /** The defaults are right only if not one open tab has any settings. */
  private beginIfNew(): void {
    const { synced, known } = this.settings
    if (synced) this.answered = true
    else if (this.allFollow) {
      const isNewClass = !known && this.tab.roster.self.teacher
      this.publish(isNewClass ? DEFAULTS : resume(known ?? DEFAULTS, this.tab.life.now()))
    }
  }

  private publish(settings: Settings): void {
    this.answered = true
    this.tell(this.followers.keys(), settings)
    this.settings.adopt(settings, false)
  }

  private tell(followers: Iterable<PeerId>, settings: Settings, live = false): void {
    for (const id of followers) {
      const answers = this.followers.get(id) ?? 0
      this.tab.watchLane.send(id, Update, { settings, answers, live })
    }
  }
}
