import type { PeerId } from '../../protocol/basics'
import type {
  Goodbye,
  Heartbeat,
  ViewMessage,
  History,
  StandDown,
  ViewChange,
} from '../../protocol/views'
import type { Cancel, Environment } from '../environment'
import { Acceptor, type AgreedView } from './acceptor'
import { FailureDetector } from './failure-detector'
import { Heartbeats } from './heartbeats'
import { Leader, type LeaderPorts } from './leader'
import { votersOf } from './quorum'
import { SUSPECT_MS, TICK_MS } from './timing'

export interface MembershipPorts extends Omit<LeaderPorts, 'isOverdue' | 'countStoodDown'> {
  send(to: PeerId, message: ViewMessage): void
  openLabs(): string[]
  allLabs(): readonly string[]
  onHeardOf(peers: PeerId[]): void
  onView(view: AgreedView): void
  onMajority(has: boolean): void
}

/** Agrees with the other tabs on numbered views of who is here. The server takes no part. */
export class Membership {
  private readonly detector = new FailureDetector()
  private readonly acceptor: Acceptor
  private readonly leader: Leader
  private readonly heartbeats: Heartbeats
  /** When the next tick is due. */
  private dueAt = Infinity
  private cancelTick?: Cancel
  private cancelHurry?: Cancel
  private hadMajority = false
  /** While set, this tab takes no part in any view: it neither speaks nor listens. */
  standingDown = false

  constructor(
    private readonly me: PeerId,
    private readonly env: Environment,
    private readonly ports: MembershipPorts,
  ) {
    const isOverdue = (peer: PeerId): boolean => this.detector.isOverdue(peer, env.now())
    const send = (to: PeerId, message: ViewChange): void => this.send(to, message)
    this.acceptor = new Acceptor(me, env, {
      ...{ ...ports, send, isOverdue },
      hears: (peer) => this.detector.neighbours.has(peer),
      onInstall: (view) => this.onInstall(view),
    })
    this.leader = new Leader(me, env, this.detector, this.acceptor, {
      ...{ ...ports, send, isOverdue },
      countStoodDown: () => this.detector.stoodDown.size,
    })
    this.heartbeats = new Heartbeats(me, env, this.detector, this.acceptor, {
      ...ports,
      highestViewNumber: () => this.highestViewNumber,
    })
    this.hurry()
  }

  get view(): AgreedView {
    return this.acceptor.view
  }

  get history(): History {
    return this.acceptor.history
  }

  get goodbye(): Goodbye {
    return { history: this.history, leases: this.acceptor.leases.outstanding(this.env.now()) }
  }

  /** The tabs whose votes count in the last majority view that this tab knows of. */
  get voters(): PeerId[] {
    const { history } = this
    return history.formed ? votersOf(history.formed, history) : []
  }

  isLeftOutOfNextView(lab: string): boolean {
    return this.acceptor.saidClosed(lab)
  }

  hasMajority(): boolean {
    if (this.standingDown) return false
    return this.ports.majorityRule() ? this.acceptor.hasLease() : !this.ports.crashed()
  }

  /** Called before anything else runs, so that a tab that has just woken acts on no stale lease. */
  checkLoss(): void {
    if (!this.hasMajority()) this.checkMajority()
  }

  private checkMajority(): void {
    if (this.hasMajority() === this.hadMajority) return
    this.hadMajority = !this.hadMajority
    this.ports.onMajority(this.hadMajority)
  }

  roundTripMs(peer: PeerId): number | undefined {
    return this.detector.neighbours.get(peer)?.roundTrip?.ms
  }

  /** There is reason to think that this member is out of reach, whatever the hub says. */
  doubt(peer: PeerId): void {
    if (this.heartbeats.doubt(peer)) this.tickBy(this.env.now())
  }

  /** Lets a part with no majority go on, because the host said so. */
  goOn(): void {
    if (this.view.primary) return
    this.leader.goOn()
    this.hurry()
  }

  /** Leaves the view at once. Every channel starts afresh when the others take this tab back. */
  isolate(): void {
    this.leader.abort()
    this.detector.neighbours.clear()
    this.acceptor.isolate()
  }

  /** Leaves the view, and stays out until `resume`. Returns what to tell the others. */
  standDown(): StandDown {
    this.leader.abort()
    this.detector.neighbours.clear()
    this.standingDown = true
    return this.acceptor.standDown(this.highestViewNumber)
  }

  resume(): void {
    if (!this.standingDown) return
    this.standingDown = false
    for (const peer of this.ports.peers()) this.greet(peer)
    this.hurry()
  }

  /** Returns false for a notice that its sender's return has overtaken. */
  onStandDown(from: PeerId, notice: StandDown): boolean {
    const isBack = (this.detector.neighbours.get(from)?.number ?? 0) > notice.upTo
    const isCurrent = this.acceptor.onStandDown(from, notice) && !isBack
    if (isCurrent) {
      this.detector.onStandDown(from, notice.upTo)
      this.leader.greetedAt.delete(from)
    }
    this.hurry()
    return isCurrent
  }

  /** Every tab passes this on, so that view numbers keep rising even if a whole view dies. */
  get highestViewNumber(): number {
    return Math.max(this.view.number, this.leader.highestNumber)
  }

  /** The last majority view that this tab was in, or else the tab whose work it has. */
  get lastMajority(): number {
    return this.acceptor.lastMajority
  }

  /** Goes on from an earlier tab, so that view and fencing numbers rise even if the room begins again. */
  succeed(highestViewNumber: number, lastMajority: number): void {
    this.hearOfView(highestViewNumber)
    this.acceptor.view = { ...this.acceptor.view, lastMajority }
  }

  hearOfView(number: number): void {
    this.leader.hearOfView(number)
  }

  greet(peer: PeerId): void {
    if (this.standingDown) return
    this.leader.greetedAt.set(peer, this.env.now())
    this.heartbeats.call(peer)
    this.tickBy(this.env.now() + this.tickMs)
  }

  onGoodbye(from: PeerId, goodbye: Goodbye): void {
    this.detector.neighbours.delete(from)
    this.detector.stoodDown.delete(from)
    this.leader.greetedAt.delete(from)
    this.acceptor.onGoodbye(from, goodbye)
    this.hurry()
  }

  receive(from: PeerId, message: ViewMessage): void {
    if (this.standingDown) return
    switch (message.type) {
      case 'beat':
        return this.onBeat(from, message)
      case 'propose':
        this.tickBy(this.env.now() + this.tickMs)
        return this.acceptor.onPropose(from, message.number, message.members)
      case 'attempt':
        return this.acceptor.onAttempt(from, message)
      case 'install':
        return this.acceptor.onInstall(from, message)
      case 'abort':
        return this.acceptor.onAbort(from, message.number)
      default:
        return this.leader.onReply(from, message)
    }
  }

  private send(to: PeerId, message: ViewChange): void {
    if (to === this.me) this.receive(to, message)
    else this.ports.send(to, message)
  }

  /** Does what is due. While all is well, a member does this only when the hub's round comes. */
  private tick(): void {
    const { detector, heartbeats, leader, acceptor } = this
    const now = this.env.now()
    const lateMs = now - this.dueAt
    if (lateMs > 2 * TICK_MS) {
      detector.excuse(lateMs, now)
      heartbeats.excuse(lateMs)
    }
    this.dueAt = Infinity
    if (this.standingDown) return
    this.checkMajority()
    if (detector.sweep(now - this.ports.timeouts.scale(SUSPECT_MS))) this.hurry()
    leader.forgetOldGreetings()
    const beatAt = heartbeats.tick()
    acceptor.tick()
    leader.lead()
    const leaseEnd = acceptor.hasLease() ? acceptor.leaseEnd : Infinity
    this.tickBy(Math.min(beatAt, leaseEnd, this.isCalm() ? Infinity : now + this.tickMs))
  }

  private get tickMs(): number {
    return this.ports.timeouts.scale(TICK_MS)
  }

  /** News comes from many tabs at once, and is best acted on together. */
  private get gatherMs(): number {
    return this.ports.timeouts.scale(5 + this.detector.neighbours.size)
  }

  private tickBy(at: number): void {
    if (at >= this.dueAt) return
    this.cancelTick?.()
    this.dueAt = Math.max(at, this.env.now() + 1)
    this.cancelTick = this.env.after(this.dueAt - this.env.now(), () => this.tick())
  }

  /** Whether this tab hears just the members of its view, and all of them on time. */
  private isCalm(): boolean {
    const { neighbours } = this.detector
    const { members, key } = this.view
    const now = this.env.now()
    const isOnTime = (id: PeerId): boolean =>
      id === this.me || (neighbours.get(id)?.key === key && !this.detector.isOverdue(id, now))
    const changing = this.acceptor.pending || this.leader.isActive
    return !changing && neighbours.size + 1 === members.length && members.every(isOnTime)
  }

  /** Something changed: tell the tabs that might lead, without waiting for the next beat. */
  private hurry(): void {
    this.cancelHurry ??= this.env.after(this.gatherMs, () => {
      this.cancelHurry = undefined
      const heard = [...this.detector.neighbours.keys()].sort(this.ports.bySeniority)
      const leaders = new Set([heard[0], heard.find((id) => this.view.members.includes(id))])
      for (const leader of leaders) if (leader) this.heartbeats.tell(leader)
      this.tick()
    })
  }

  private onBeat(from: PeerId, beat: Heartbeat): void {
    const known = this.detector.neighbours.has(from)
    if (!this.heartbeats.onBeat(from, beat)) return
    this.hearOfView(beat.highest ?? beat.number)
    this.checkMajority()
    const shared = beat.key === this.view.key
    if (!known) this.hurry()
    else if (beat.round) this.tick()
    else if (!shared) this.tickBy(this.env.now() + this.gatherMs)
    else if (beat.reach || beat.unsettled) this.tickBy(this.env.now() + this.tickMs)
  }

  private onInstall(view: AgreedView): void {
    this.leader.onInstall()
    this.heartbeats.onNewView()
    this.ports.timeouts.noteActivity()
    // Every member accepted only because it hears all the others.
    for (const id of view.members) {
      const neighbour = this.detector.neighbours.get(id)
      if (neighbour) neighbour.reach = [...new Set([...neighbour.reach, ...view.members])]
    }
    this.checkLoss()
    this.ports.onView(view)
    this.checkMajority()
    this.hurry()
  }
}
