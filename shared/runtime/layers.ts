import type { Check } from './checks/check'
import { Label, type PeerId } from '../protocol/basics'
import type { FaultState } from '../protocol/faults'
import type { Goodbye } from '../protocol/views'
import { ConditionChanged, ViewInstalled } from '../protocol/view-notes'
import type { NoteType } from '../protocol/trace'
import type { Settings } from '../protocol/watch'
import type { AnyAlgorithm, Option } from './algorithm'
import { Gate, type Environment } from './environment'
import type { AgreedView } from './views/acceptor'
import { MajorityRule } from './majority-rule'
import { Membership } from './views/membership'
import { NO_HISTORY } from './views/quorum'
import { keptWork, type Brought, type KeptWork } from './kept/kept-work'
import { Predecessors } from './kept/predecessors'
import { Lifecycle } from './lifecycle'
import { LinkTiming } from './net/link-timing'
import { Faults } from './net/faults'
import { isFarewell, isResent, Lanes } from './net/lanes'
import type { Transport } from './net/transport'
import { LessonHold, Pacing, RoomPace } from './pacing'
import { Processes } from './processes'
import type { ClassState } from './room/class-state'
import { Room } from './room/room'
import { Roster } from './room/roster'
import { exceeds } from './room/settings-merge'
import type { TabLayers } from './room/tab-layers'
import { Troupe } from './room/troupe'
import { fromAnyone, WatchLane } from './room/watch-lane'
import { Signal } from './signal'
import { Timeouts } from './timeouts'
import { Tracer } from './tracer'

/** The room's own events are traced as if it were a lab of this name. */
export const ROOM_LAB = 'room'

/** A lab was first used at the sender, so every member runs it from now on. */
const Opened = fromAnyone('opened', { lab: Label })

export interface MemberParts extends Brought {
  env: Environment
  transport: Transport
  /** Left out while they are still being fetched. The tab then joins no view until `addLabs`. */
  algorithms?: readonly AnyAlgorithm[]
  /** Left out when nobody looks at the pages. */
  checks?: readonly Check[]
  /** Opens every lab at once. Otherwise each opens when some tab first uses it. */
  openAll?: boolean
  /** An algorithm threw. */
  onError(error: unknown): void
}

/** Builds the layers of one tab, and wires each to the others. */
export class Layers implements TabLayers {
  readonly id: PeerId
  readonly lifecycle: Lifecycle = new Lifecycle(this)
  readonly transport: Transport
  readonly lanes: Lanes
  readonly watchLane: WatchLane
  readonly predecessors: Predecessors
  readonly timeouts: Timeouts
  readonly roster: Roster
  readonly faults: Faults
  readonly membership: Membership
  readonly room: Room
  readonly tracer: Tracer
  readonly pacing: Pacing
  readonly processes: Processes
  readonly kept: KeptWork
  /** The tab's clock and timers. The timers end when the tab leaves. */
  readonly life: Gate
  /** Like `life`, but its timers also stop while the tab is paused. */
  readonly awake: Gate
  /** Holds what needs the labs until they have come. */
  readonly withLabs: Gate
  hasLabs: boolean
  /** Undefined when nobody looks at the pages, so that no trace or report need travel. */
  checks?: readonly Check[]
  /** Fires when anything that a page might show has changed. */
  readonly changed = new Signal()
  /** How many frames and messages were dropped because they fitted no schema. */
  dropped = 0
  /** Rises with each command that changes something, which is how the sandbox knows what to log. */
  commanded = 0

  constructor(parts: MemberParts) {
    const { env, transport, algorithms = [], openAll, onError } = parts
    const id = (this.id = transport.self.id)
    const onMalformed = (): void => {
      this.dropped++
      this.changed.emit()
    }
    this.transport = transport
    this.life = new Gate({
      now: () => env.now(),
      resolutionMs: env.resolutionMs,
      random: () => env.random(),
      after: (delayMs, action) =>
        env.after(delayMs, () => this.lifecycle.isStillHere() && action()),
    })
    this.awake = new Gate(this.life)
    this.withLabs = new Gate(env)
    this.hasLabs = parts.algorithms !== undefined
    if (!this.hasLabs) this.withLabs.freeze()
    this.checks = parts.checks
    this.pacing = new Pacing(this.awake)
    this.timeouts = new Timeouts(env)
    this.roster = new Roster(transport.self, this.life, this.timeouts)
    this.watchLane = new WatchLane(this.roster, this.withLabs, {
      transmit: (to, text) => this.lanes.linksTo(to).watch.send(text),
      onMalformed,
    })
    const kept = (this.kept = keptWork(
      parts,
      this,
      this.life,
      (one) => this.classState(one),
      () => this.membership.view.missedMajority ?? false,
    ))
    this.faults = new Faults(this.life, (peer) => this.room.settings.splits(id, peer))
    this.tracer = new Tracer(id, env, () => this.membership.view)
    const timing = new LinkTiming(id, this.timeouts, {
      measuredRoundTripMs: (peer) => this.membership.roundTripMs(peer),
      faultsOf: (tab) => this.room.statuses.faultsOf(tab),
    })
    this.lanes = new Lanes({ lab: this.awake, watch: this.life }, transport, this.faults, timing, {
      onLab: (from, message, arrivedAt) => this.processes.receive(from, message, arrivedAt),
      onViewMessage: (from, message) => this.membership.receive(from, message),
      onWatch: (from, message) => this.watchLane.receive(from, message),
      onGoodbye: (from, goodbye) => this.dismiss(from, goodbye),
      onStandDown: (from, notice) => {
        const isCurrent = this.membership.onStandDown(from, notice)
        if (isCurrent && notice.asleep) this.roster.onAsleep(from, notice.upTo)
      },
      onSignOfLife: (from, viewNumber) => this.roster.hearInView(from, viewNumber),
      onPresent: (from, viewNumber) => {
        this.membership.hearOfView(viewNumber)
        this.membership.doubt(from)
      },
      onMalformed,
      viewNumber: () => this.membership.highestViewNumber,
    })
    this.membership = new Membership(id, this.awake, {
      peers: () =>
        transport
          .peers()
          .filter((peer) => !this.roster.isDismissed(peer) && !this.roster.isGuest(peer)),
      send: (to, message) => {
        if (message.type !== 'beat') this.predecessors.changed()
        this.lanes.sendViewMessage(to, message)
      },
      bySeniority: this.roster.bySeniority,
      timeouts: this.timeouts,
      onHeardOf: (peers) => peers.forEach((peer) => this.roster.hear(peer)),
      succeedsOnlyVoter: (history) => this.predecessors.succeedsOnlyVoter(history),
      awaitsOthers: (members, history) => this.predecessors.awaitsOthers(members, history),
      majorityRule: () => this.option(MajorityRule),
      crashed: () => this.crashed,
      allMustVote: () => this.classState(Troupe)?.allVote ?? false,
      isPhone: (tab) => this.room.statuses.isPhone(tab),
      allLabs: () => [...new Set(this.processes.algorithms.map(({ lab }) => lab))],
      openLabs: () => [...this.processes.openLabs],
      onView: (view) => this.onView(view),
      onMajority: (has) => {
        this.processes.each((process) => process.onMajority?.(has))
        this.changed.emit()
      },
    })
    this.predecessors = new Predecessors(kept.keeper, this.membership, this.roster, env, {
      lane: this.watchLane,
      dismiss: (tab, goodbye) => this.dismiss(tab, goodbye),
      takesUp: parts.takesUp ?? false,
      hasLeft: () => this.lifecycle.ended !== undefined,
    })
    this.processes = new Processes(this.pacing, {
      ...{ id, kept },
      tracer: this.tracer,
      predecessors: this.predecessors.ids,
      isLeftOutOfNextView: (lab) => this.membership.isLeftOutOfNextView(lab),
      wasClosed: (lab) =>
        this.membership.view.complete && !this.membership.view.openLabs.includes(lab),
      onOpened: (lab) => this.watchLane.send(this.membership.view.members, Opened, { lab }),
      view: () => this.membership.view,
      hasMajority: () => this.membership.hasMajority(),
      nameOf: (peer) => this.roster.nameOf(peer),
      patienceMs: () => timing.patienceMs(this.membership.view.members),
      resolutionMs: env.resolutionMs,
      isCrowded: () => this.timeouts.isCrowded,
      isCrashed: () => this.crashed,
      crash: () => void this.awake.after(0, () => this.faults.setCondition('crashed')),
      option: (option) => this.option(option),
      epochOf: (lab) => this.room.settings.epochOf(lab),
      startingState: (lab) => {
        const start = this.room.settings.startOf(lab)
        return start?.bySeat[this.roster.self.seat] ?? start?.forAll
      },
      isOnScreen: (lab) => this.room.statuses.isOnScreen(lab),
      viewOfReset: (lab) => this.room.settings.startOf(lab)?.view,
      send: (to, lab, envelope, fifo) => this.sendLab(to, lab, envelope, fifo),
      run: (step) => {
        this.timeouts.noteActivity()
        try {
          if (!this.paused) this.membership.checkLoss()
          step()
        } catch (error) {
          onError(error)
        }
        this.changed.emit()
      },
      onMalformed,
    })
    this.watchLane.on(Opened, ({ lab }) => this.awake.whenOpen(() => this.processes.open([lab])))
    this.processes.register(algorithms)
    this.room = new Room(this)
    if (openAll) for (const { lab } of algorithms) this.processes.openLabs.add(lab)
    this.start()
  }

  get paused(): boolean {
    return this.faults.state.condition === 'paused'
  }

  get crashed(): boolean {
    return this.faults.state.condition === 'crashed'
  }

  option<T>(option: Option<T>): T {
    return this.room.settings.option(option)
  }

  classState<T>(state: ClassState<T>): T {
    return this.room.settings.classState(state)
  }

  /** The tab has been in no view so far, so no lab has waited for it or sent it anything. */
  addLabs(labs: { algorithms: readonly AnyAlgorithm[]; checks: readonly Check[] }): void {
    if (!this.lifecycle.isStillHere()) return
    this.hasLabs = true
    this.lifecycle.viewBeforeLabs = this.membership.view.number
    this.checks = labs.checks
    this.processes.register(labs.algorithms)
    this.awake.whenOpen(() => this.processes.refresh())
    // Later, so that the caller can set up the commands that the held messages are for.
    this.life.after(0, () => this.withLabs.thaw())
    this.life.whenOpen(() => this.onSettings(this.room.settings.current))
    this.changed.emit()
  }

  private start(): void {
    this.room.review.on(() => this.review())
    this.faults.changed.on((before) => this.onFaults(before))
    this.room.settings.changed.on((before) => this.onSettings(before))
    this.roster.arrived.on((peer) => {
      if (this.faults.blocks(peer)) this.lanes.sendPresence([peer])
      else this.membership.greet(peer)
      this.predecessors.greet(peer)
      this.changed.emit()
    })
    this.roster.vanished.on((peer) => {
      this.lanes.linksTo(peer).watch.abandon()
      this.changed.emit()
    })
    this.roster.hostChanged.on(() => this.changed.emit())
    this.processes.refresh()
    this.transport.listen({
      onPeer: (profile) => this.life.whenOpen(() => this.roster.introduce(profile)),
      onFrame: (from, frame) => {
        // A tab that has stood down may go on running for hours, so it keeps only what it must.
        if (!this.life.frozen || isFarewell(frame))
          this.life.whenOpen(() => this.receive(from, frame))
      },
    })
    this.predecessors.start()
    this.lifecycle.start()
  }

  private receive(from: PeerId, frame: string): void {
    if (!this.lifecycle.isStillHere()) return
    const arrivedAt = this.life.now()
    const mayHaveWoken = this.roster.isAsleep(from) && !isResent(frame)
    if (this.roster.hear(from) || mayHaveWoken) this.lanes.receive(from, frame, arrivedAt)
  }

  private review(): void {
    const { lanes, timeouts, transport } = this
    lanes.sendPresence(lanes.blockedPeers())
    this.predecessors.review()
    // A tab that holds a lock has the most to lose with its lease.
    if (this.processes.claims().some(({ held }) => held.length > 0)) timeouts.noteActivity()
    const silent = lanes.doubtful()
    const down = this.membership.view.members.filter((id) => transport.path(id) === 'down')
    for (const peer of [...silent, ...down]) if (peer !== this.id) this.membership.doubt(peer)
  }

  private note<Data>(type: NoteType<Data>, data: Data): void {
    this.tracer.note(ROOM_LAB, this.room.settings.epochOf(ROOM_LAB), type, data)
  }

  private onView(view: AgreedView): void {
    const { key, primary, follows, forced = false } = view
    for (const id of view.left)
      if (!this.roster.isDismissed(id)) this.lanes.linksTo(id).lab.abandon()
    this.note(ViewInstalled, { key, members: [...view.members], primary, forced, follows })
    this.predecessors.changed()
    if (forced) this.room.sync.onWentOn()
    this.processes.onView(view, view.openLabs)
    this.changed.emit()
  }

  private sendLab(to: PeerId, lab: string, envelope: string, fifo: boolean): void {
    if (this.roster.isDismissed(to)) return
    const taken = this.lanes.linksTo(to).lab.send(envelope, fifo)
    if (taken) return this.room.waits.onSent(to, lab)
    // The link was full and the message is lost. Leaving the view tells everyone the channel broke.
    this.awake.after(0, () => this.membership.isolate())
  }

  private dismiss(peer: PeerId, goodbye: Goodbye): void {
    this.membership.onGoodbye(peer, goodbye)
    this.predecessors.changed()
    this.roster.dismiss(peer)
    this.room.statuses.forget(peer)
    this.faults.forget(peer)
    this.lanes.forget(peer)
  }

  private onFaults(before: FaultState): void {
    const { condition } = this.faults.state
    this.commanded++
    if (condition !== before.condition) {
      this.note(ConditionChanged, { condition })
      if (this.crashed || before.condition === 'crashed')
        this.processes.each((process) => process.onCrashed?.(this.crashed))
      if (condition === 'paused') this.awake.freeze()
      else this.awake.thaw()
      if (condition === 'crashed') this.membership.isolate()
    }
    this.changed.emit()
  }

  private onSettings(before: Settings): void {
    const { current } = this.room.settings
    this.timeouts.noteActivity()
    const isRemoved = (id: PeerId): boolean => {
      const { seat = '', teacher } = this.roster.profile(id) ?? {}
      // Only the teacher removes a student from a group, and does so through the server.
      return !teacher && !this.roster.self.group && current.removedSeats.includes(seat)
    }
    if (isRemoved(this.id)) return this.lifecycle.leave('removed')
    for (const peer of this.roster.others().filter(isRemoved)) {
      // A removed tab gets a moment to say goodbye, and is then cut off whether or not it did.
      this.life.after(500, () => this.dismiss(peer, { history: NO_HISTORY, leases: [] }))
    }
    // While cut off, this tab may have reset a lab that the room did not. It has then been dropping
    // the room's messages as stale, so its channels must start afresh.
    const ahead = exceeds(before.epochs, current.epochs)
    this.awake.whenOpen(() => {
      if (ahead) this.membership.isolate()
      this.lifecycle.sitOutOrResume()
      this.processes.refresh()
      this.processes.openConfigured(Object.keys(current.options))
      this.pacing.setPace(this.option(RoomPace), this.option(LessonHold))
      this.processes.each((process) => process.onOptions?.())
    })
  }
}
