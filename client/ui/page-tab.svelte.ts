import type { Cohort, LabCommands } from '../../shared/cohort'
import type { PeerId, Profile } from '../../shared/protocol/basics'
import type { Condition, Shape } from '../../shared/protocol/faults'
import type { Digest } from '../../shared/protocol/watch'
import type { Option, View } from '../../shared/runtime/algorithm'
import { every, type Cancel, type Environment } from '../../shared/runtime/environment'
import type { Reporting } from '../../shared/runtime/lab-member'
import type { ClassState } from '../../shared/runtime/room/class-state'
import type { Member } from '../../shared/runtime/member'
import { shapeTowards } from '../../shared/runtime/net/faults'
import { HiddenText } from '../../shared/runtime/room/hidden-text'
import type { Course } from '../../shared/teaching/course'
import { unusedMs } from '../attention'
import { peerColour } from './kit/colour'
import { attempt } from './kit/notices.svelte'
import { useTab, type Tab } from './kit/tab'
import type { World } from './world'

const REDRAW_MS = 80
const MESSAGES_FIRST_MS = 20
const QUIET_REDRAW_MS = 1_000
/** An unused tab slows down by this much for every other tab of its machine. */
const SHARED_REDRAW_MS = 100
/** Nobody looks at more windows than this on one machine. */
const WATCHABLE_TABS = 6
const ROUND_TRIPS_MS = 2_000
const IN_USE_MS = 30_000

/** The node that the page is showing. Panels see only the part that `Tab` describes. */
export class PageTab implements Tab {
  readonly env: Environment
  readonly close: Cancel
  measuring = (): boolean => false
  private version = $state(0)
  /** Changes when a tab comes, goes or is given another seat, and so another name and colour. */
  private seating = $state('')
  hidden = $state.raw(new HiddenText())
  private redrawing = false
  private drawnAt = 0
  private readonly openedAt = performance.now()

  constructor(
    readonly member: Member,
    readonly cohort: Cohort,
    readonly world: World,
    /** Where it is drawn. In the projector window, it has no controls and is always looked at. */
    readonly screen: Window = window,
  ) {
    this.env = member.life
    this.hidden = member.room.hidden
    const stops = [
      member.changed.on(() => this.redraw()),
      world.invitation?.changed.on(() => this.redraw()),
      // Round trips change all the time, and are not worth drawing where nobody looks.
      member.room.review.on(() => {
        const watched = this.onWall || unusedMs() < IN_USE_MS
        if (watched && performance.now() - this.drawnAt > ROUND_TRIPS_MS) this.redraw()
      }),
    ]
    this.close = () => stops.forEach((stop) => stop?.())
  }

  get id(): PeerId {
    return this.member.id
  }

  get course(): Course<LabCommands> {
    const course = this.world.course()
    if (!course) throw new Error('The labs have not come yet.')
    return course
  }

  live<T>(read: () => T): T {
    void this.version
    return read()
  }

  /** The member, for a read that is made again at each redraw. */
  private get current(): Member {
    return this.live(() => this.member)
  }

  read<P>(algorithm: { create(node: never): P }): P {
    return this.current.read(algorithm)
  }

  option<T>(option: Option<T>): T {
    return this.current.option(option)
  }

  classState<T>(state: ClassState<T>): T {
    return this.current.classState(state)
  }

  reports<Report>(algorithm: Reporting<Report>): Map<PeerId, Report> {
    return this.current.room.statuses.reports(algorithm)
  }

  isOpen(lab: string): boolean {
    return this.current.isOpen(lab)
  }

  messageCounts(algorithm: string): Record<string, number> | undefined {
    return this.current.room.monitor.digest.counts[algorithm]
  }

  hasMajority(): boolean {
    return this.current.membership.hasMajority()
  }

  roundTripMs(id: PeerId): number | undefined {
    return this.current.membership.roundTripMs(id)
  }

  conditionOf(id: PeerId): Condition {
    return this.current.room.statuses.faultsOf(id).condition
  }

  shapeOf(from: PeerId, to: PeerId): Shape {
    return shapeTowards(this.current.room.statuses.faultsOf(from), to)
  }

  isMuted(id: PeerId): boolean {
    return this.current.room.moderation.isMuted(id)
  }

  readonly bySeniority = (a: PeerId, b: PeerId): number => this.member.roster.bySeniority(a, b)

  get isSplit(): boolean {
    return this.current.room.settings.current.parts.length > 0
  }

  get canAct(): boolean {
    return !this.current.paused && !this.member.ended
  }

  get replaying(): boolean {
    return this.live(() => this.world.replaying?.() ?? false)
  }

  get host(): PeerId {
    return this.current.roster.host
  }

  get onWall(): boolean {
    return this.screen !== window
  }

  get isHost(): boolean {
    return !this.onWall && this.host === this.id && this.member.hasLabs
  }

  get teachesGroups(): boolean {
    return this.current.hasLabs && this.cohort.groups.size() !== null
  }

  get studentsInGroups(): number {
    return this.teachesGroups ? this.cohort.host.overview().flatMap(({ names }) => names).length : 0
  }

  get isTeacher(): boolean {
    return this.current.roster.self.teacher ?? false
  }

  get view(): View {
    return this.current.membership.view
  }

  get members(): readonly PeerId[] {
    return this.view.members
  }

  get everyone(): PeerId[] {
    return this.current.roster.everyone()
  }

  profileOf(id: PeerId): Profile | undefined {
    void this.seating
    return this.member.roster.profile(id)
  }

  nameOf(id: PeerId): string {
    const profile = this.profileOf(id)
    return profile ? this.hidden.name(profile.name) : this.member.roster.nameOf(id)
  }

  namesOf(ids: readonly PeerId[], mostNamed = Infinity): string {
    const names = ids.slice(0, mostNamed).map((id) => this.nameOf(id))
    return names.join(', ') + (ids.length > mostNamed ? ` and ${ids.length - mostNamed} more` : '')
  }

  colourOf(id: PeerId): string {
    return peerColour(this.profileOf(id)?.colour)
  }

  sameMachine(id: PeerId): boolean {
    const { roster } = this.member
    const { machine } = roster.profile(this.id) ?? {}
    // Simulated nodes all read the simulator's clock.
    if (!this.world.invitation) return true
    return id === this.id || (machine !== undefined && roster.profile(id)?.machine === machine)
  }

  get quiet(): boolean {
    if (this.measuring()) return true
    if (this.onWall) return false
    // The host's page may be projected, so it stays lively unless the machine is crowded.
    const { room, roster } = this.member
    if (room.host.isHost && !roster.timeouts.isCrowded) return false
    if (unusedMs() < Math.min(IN_USE_MS, performance.now() - this.openedAt)) return false
    return this.neighbours >= WATCHABLE_TABS
  }

  private get neighbours(): number {
    return this.member.roster.onSameMachine().length
  }

  now(): number {
    return this.env.now()
  }

  onChange(listener: () => void): Cancel {
    return this.member.changed.on(listener)
  }

  onTraffic(listener: (traffic: Digest['traffic']) => void): Cancel {
    return this.world.traffic.on(listener)
  }

  every(periodMs: number, tick: () => void): Cancel {
    return every(this.env, periodMs, tick)
  }

  attempt(command: () => unknown): Promise<boolean> {
    return attempt(command).finally(() => this.redraw())
  }

  /** Many changes make one redraw, and a hidden page makes none. */
  redraw(): void {
    if (this.redrawing) return
    this.redrawing = true
    const draw = (): void => {
      this.redrawing = false
      this.drawnAt = performance.now()
      this.version++
      const { roster, room } = this.member
      this.hidden = room.hidden
      this.seating = roster
        .everyone()
        .map((id) => roster.profile(id)?.seat)
        .join()
    }
    // All tabs of a crowded machine get a change at once, so each draws after a random wait.
    if (this.quiet) {
      const headStartMs = this.redrawMs() * 0.9 * Math.random()
      this.drawnAt = Math.max(this.drawnAt, performance.now() - headStartMs)
    }
    // A change often comes with messages to send or pass on, and those go first.
    const earliest = performance.now() + MESSAGES_FIRST_MS
    // It looks again at least every half second, since someone may have begun to use the tab.
    const wait = (): void => {
      const leftMs = Math.max(earliest, this.drawnAt + this.redrawMs()) - performance.now()
      if (leftMs > 0) this.screen.setTimeout(wait, Math.min(leftMs, 500))
      else this.screen.requestAnimationFrame(draw)
    }
    wait()
  }

  private redrawMs(): number {
    if (this.quiet)
      return this.member.timeouts.scale(QUIET_REDRAW_MS + SHARED_REDRAW_MS * this.neighbours)
    return Math.max(REDRAW_MS, 15 * this.neighbours)
  }
}

/** For the page around the labs. */
export function usePageTab(): PageTab {
  return useTab() as PageTab
}
