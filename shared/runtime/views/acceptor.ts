import type { PeerId } from '../../protocol/basics'
import type { Goodbye, StandDown, ViewChange } from '../../protocol/views'
import type { View } from '../algorithm'
import type { Environment } from '../environment'
import type { Timeouts } from '../timeouts'
import { Leases } from './lease'
import {
  hasWithdrawn,
  isQuorum,
  latestPrimary,
  mergeHistories,
  NO_HISTORY,
  primariesOf,
  votersOf,
} from './quorum'
import { LEASE_MS, SUSPECT_MS } from './timing'

export interface AgreedView extends View {
  /** Tells apart two views that got the same number in different parts. */
  readonly key: string
  readonly installedAt: number
  /** The labs that some member had open when the view was formed. */
  readonly openLabs: readonly string[]
  /** Whether every member took part in forming it, so that no other lab can have been open. */
  readonly complete: boolean
  /** The members that the leader did not wait for. They are still in an earlier view. */
  readonly silent: readonly PeerId[]
  /** The members that have a vote, if not all do. */
  readonly voters?: PeerId[]
}

interface Pending {
  leader: PeerId
  number: number
  members: PeerId[]
  refreshedAt: number
  /** From `attempt` on, the time of the `accept` that the leader counted. Leases run from then. */
  acceptedAt?: number
  /** The labs that were open here when this tab first accepted. */
  openLabs?: string[]
  /** Members that the leader has stopped waiting for. No lease is exchanged with them. */
  silent: PeerId[]
  voters?: PeerId[]
  start?: number
  /** The length of the lease that the members give each other on `attempt`. */
  leaseMs?: number
}

const isAttempted = ({ leaseMs }: Pending): boolean => leaseMs !== undefined

export interface AcceptorPorts {
  send(to: PeerId, message: ViewChange): void
  hears(peer: PeerId): boolean
  openLabs(): string[]
  allLabs(): readonly string[]
  isOverdue(peer: PeerId): boolean
  timeouts: Timeouts
  bySeniority(a: PeerId, b: PeerId): number
  onInstall(view: AgreedView): void
}

/** Every member's side of a view change, and what it must remember between them. */
export class Acceptor {
  view: AgreedView
  history = NO_HISTORY
  promised = 0
  pending?: Pending
  readonly leases = new Leases()
  /** An attempted view may have formed elsewhere, so our old view's lease ends at this time. */
  private attemptDeadline = Infinity
  /** The labs that this tab listed as open for its first attempt since the present view began. */
  private attemptedWith?: string[]
  private leaseUntil = -Infinity
  /** The lease was lost for so long that the other tabs may have been told to go on without us. */
  private lapsed = false
  /** What the leader knew when it formed the view. */
  private historyBeforeView = NO_HISTORY

  constructor(
    private readonly me: PeerId,
    private readonly env: Environment,
    private readonly ports: AcceptorPorts,
  ) {
    this.view = {
      ...{ number: 0, key: `0.${me}`, follows: 0, installedAt: env.now() },
      ...{ members: [me], primary: false, joined: [], left: [] },
      ...{ openLabs: [], complete: false, silent: [] },
    }
  }

  /** True if a later view may have formed elsewhere. Only a new view can rule that out. */
  get unsettled(): boolean {
    const { primary, number } = this.view
    return primary && !this.pending && (this.lapsed || latestPrimary(this.history) > number)
  }

  /** True if a goodbye, which the leader may not have heard, could make this part a majority. */
  get mayHaveBecomeQuorum(): boolean {
    const { view, history } = this
    if (view.primary || this.pending) return false
    const { departed, stoodDown } = this.historyBeforeView
    const hasNews =
      history.departed.some((id) => !departed.includes(id)) ||
      Object.entries(history.stoodDown).some(([id, upTo]) => upTo > (stoodDown[id] ?? -1))
    return hasNews && isQuorum(view.members, history, true)
  }

  get leaseEnd(): number {
    return Math.min(this.leaseUntil, this.attemptDeadline)
  }

  hasLease(): boolean {
    return this.env.now() < this.leaseEnd
  }

  /** Whether this tab said that the lab was closed, for a view that is to come or may have formed. */
  saidClosed(lab: string): boolean {
    const lists = [this.pending?.openLabs, this.view.primary ? this.attemptedWith : undefined]
    return lists.some((open) => open?.includes(lab) === false)
  }

  renewLease(): void {
    const lostForMs = this.env.now() - Math.max(this.leaseUntil, this.view.installedAt)
    this.lapsed ||= lostForMs > this.ports.timeouts.scale(SUSPECT_MS - LEASE_MS)
    this.leaseUntil =
      this.view.primary && !this.lapsed ? this.leases.heldUntil(this.me, this.voters) : -Infinity
  }

  /** We renew a tab's lease only if it is in every view that we may be part of. */
  vouchesFor(peer: PeerId): boolean {
    const has = ({ members }: Pick<View, 'members'>): boolean => members.includes(peer)
    return has(this.view) && has(this.pending ?? this.view) && this.history.attempts.every(has)
  }

  /**
   * Lets the hub pass this tab's lease on to the members, and returns those that it may not. Those
   * that the hub is missing get none, so that another tab can drop them if the hub goes too.
   */
  giveProxy(hub: PeerId, missing: readonly PeerId[], at: number, leaseMs: number): PeerId[] {
    const { members } = this.view
    const except = members.filter((id) => missing.includes(id) || !this.vouchesFor(id))
    const holders = members.filter((id) => !except.includes(id) && this.mayHoldLease(id))
    this.leases.give(holders, at, leaseMs, hub)
    return except
  }

  /** At the hub: until when a majority has given that member a lease. */
  proxiedUntil(member: PeerId): number {
    const { primary, members, number } = this.view
    return primary && members.includes(member) && !hasWithdrawn(member, number, this.history)
      ? this.leases.proxiedUntil(member, this.me, this.voters)
      : 0
  }

  /** A leaving tab passes on its history and its leases, so that its vote can be dropped safely. */
  onGoodbye(from: PeerId, { history, leases }: Goodbye): void {
    this.leases.forget(from)
    this.takeOver({ history: { ...history, departed: [from] }, leases })
  }

  /** Returns false for a notice that comes so late that its sender is in a later view with us. */
  onStandDown(from: PeerId, notice: StandDown): boolean {
    const isStale = this.hasRejoined(from, notice.upTo)
    if (!isStale) this.leases.forget(from)
    this.takeOver(notice)
    return !isStale
  }

  /** Gives up this tab's place in every view up to that number, and returns what to tell the others. */
  standDown(highestNumber: number): StandDown {
    const upTo = (this.promised = Math.max(this.promised, highestNumber))
    this.history = mergeHistories([this.history, { ...NO_HISTORY, stoodDown: { [this.me]: upTo } }])
    const notice = { upTo, history: this.history, leases: this.leases.outstanding(this.env.now()) }
    this.isolate()
    return notice
  }

  onPropose(leader: PeerId, number: number, members: PeerId[]): void {
    if (!this.refresh(leader, number)) {
      if (number <= this.promised || !this.mayFollow(leader, members)) {
        return this.refuse(leader, number)
      }
      this.promised = number
      this.pending = { leader, number, members, silent: [], refreshedAt: this.env.now() }
    }
    this.accept()
  }

  onAttempt(leader: PeerId, attempt: Extract<ViewChange, { type: 'attempt' }>): void {
    const { number, silent, voters, start, leaseMs, acceptedAt } = attempt
    const pending = this.refresh(leader, number)
    if (pending?.acceptedAt === undefined) return this.refuse(leader, number)
    // A repeat gives no new lease, or a member that died meanwhile would be waited for twice.
    if (!isAttempted(pending)) {
      const attempts = [{ number, members: pending.members, voters, start }]
      this.history = mergeHistories([this.history, { ...NO_HISTORY, attempts }])
      this.attemptedWith ??= pending.openLabs
      Object.assign(pending, { silent, voters, start, leaseMs })
      pending.acceptedAt = Math.min(pending.acceptedAt, acceptedAt)
      this.attemptDeadline = Math.min(this.attemptDeadline, pending.acceptedAt + leaseMs)
      // A member may have withdrawn since it accepted, and a lease would hold up the next view.
      const holders = this.othersAnswering(pending).filter((id) => this.mayHoldLease(id))
      this.leases.give(holders, this.env.now(), leaseMs)
    }
    this.ports.send(leader, { type: 'ready', number })
  }

  onAbort(leader: PeerId, number: number): void {
    if (this.refresh(leader, number)) this.pending = undefined
  }

  onInstall(leader: PeerId, install: Extract<ViewChange, { type: 'install' }>): void {
    const { number, primary, forced, previous, history, missedMajority } = install
    const openLabs = missedMajority ? this.ports.allLabs() : install.openLabs
    const pending = this.refresh(leader, number)
    if (pending?.acceptedAt === undefined) return
    const { members, voters, start } = pending
    const formed = primary ? { number, members, voters, start } : null
    this.history = mergeHistories([this.history, history, { ...NO_HISTORY, formed }])
    this.historyBeforeView = history
    if (primary) {
      // Each member granted a lease on `attempt`, after our `accept`, so count from the accept.
      for (const id of this.othersAnswering(pending))
        this.leases.receive(id, pending.acceptedAt + (pending.leaseMs ?? 0))
      this.attemptDeadline = Infinity
    }
    const stayed = members.filter((_, index) => previous[index] === this.view.key)
    this.install(
      {
        number,
        key: `${number}.${leader}`,
        members,
        primary,
        forced,
        missedMajority,
        openLabs,
        complete: pending.silent.length === 0,
        silent: pending.silent,
        voters,
        follows: latestPrimary(history),
        before: {
          formed: history.formed?.number ?? 0,
          members: history.formed?.members,
          attempts: history.attempts.map((attempt) => attempt.members),
        },
      },
      stayed,
    )
  }

  /** Leaves the others for a view that holds only this tab, as if it were cut off. */
  isolate(): void {
    const number = ++this.promised
    const members = [this.me]
    this.install(
      {
        ...{ number, key: `${number}.${this.me}`, members },
        primary: false,
        follows: 0,
        openLabs: [],
        complete: false,
        silent: [],
      },
      members,
    )
  }

  tick(): void {
    if (!this.pending) return
    const { leader, acceptedAt } = this.pending
    const leaderGone = leader !== this.me && !this.ports.hears(leader)
    if (leaderGone || this.hasExpired(this.pending)) this.pending = undefined
    else if (acceptedAt === undefined) this.accept()
  }

  get lastMajority(): number {
    return this.view.primary ? this.view.number : (this.view.lastMajority ?? 0)
  }

  private get voters(): PeerId[] {
    const { number, members, voters } = this.view
    return votersOf({ number, members: [...members], voters }, this.history)
  }

  private mayHoldLease(id: PeerId): boolean {
    const { departed, stoodDown } = this.history
    const upTo = stoodDown[id]
    return !departed.includes(id) && (upTo === undefined || this.hasRejoined(id, upTo))
  }

  private hasRejoined(id: PeerId, upTo: number): boolean {
    return [this.view, ...primariesOf(this.history)].some(
      ({ number, members }) => number > upTo && members.includes(id),
    )
  }

  private takeOver({ history, leases }: Goodbye): void {
    // The others have moved on without us, so their withdrawal does not leave us the majority.
    this.lapsed ||= latestPrimary(history) > this.promised
    this.history = mergeHistories([this.history, history])
    this.promised = Math.max(this.promised, latestPrimary(this.history))
    this.leases.inherit(leases, (id) => this.mayHoldLease(id), this.env.now())
    this.renewLease()
  }

  private hasExpired({ refreshedAt }: Pending): boolean {
    return this.env.now() - refreshedAt > this.ports.timeouts.scale(SUSPECT_MS)
  }

  private othersAnswering({ members, silent }: Pending): PeerId[] {
    return members.filter((id) => id !== this.me && !silent.includes(id))
  }

  private refuse(leader: PeerId, number: number): void {
    this.ports.send(leader, { type: 'refuse', number, promised: this.promised })
  }

  private accept(): void {
    const { pending } = this
    if (!pending || isAttempted(pending)) return
    if (this.leases.owedOutside(pending.members, pending.leader, this.env.now())) return
    const { leader, number } = pending
    if (pending.acceptedAt === undefined && number <= latestPrimary(this.history))
      return this.refuse(leader, number)
    pending.acceptedAt = this.env.now()
    const openLabs = (pending.openLabs ??= this.ports.openLabs())
    const { history, view, lastMajority } = this
    this.ports.send(leader, {
      type: 'accept',
      number,
      sentAt: pending.acceptedAt,
      previous: view.key,
      lastMajority,
      history,
      openLabs,
    })
  }

  private mayFollow(leader: PeerId, members: PeerId[]): boolean {
    const { hears, isOverdue, bySeniority } = this.ports
    if (!members.includes(this.me) || !members.includes(leader)) return false
    if (!members.every((id) => id === this.me || hears(id))) return false
    const rival = this.pending?.leader
    if (rival && bySeniority(rival, leader) < 0 && !isOverdue(rival)) return false
    // A leader from another view must include every member of ours that we still hear.
    return (
      this.view.members.includes(leader) ||
      this.view.members.every((id) => members.includes(id) || !hears(id))
    )
  }

  private refresh(leader: PeerId, number: number): Pending | undefined {
    if (this.pending?.leader !== leader || this.pending.number !== number) return undefined
    // A tab that wakes gets its old messages before its next tick, and the room has moved on.
    if (this.hasExpired(this.pending)) return undefined
    this.pending.refreshedAt = this.env.now()
    return this.pending
  }

  private install(
    next: Omit<AgreedView, 'joined' | 'left' | 'installedAt'>,
    stayed: PeerId[],
  ): void {
    const isNew = (id: PeerId): boolean => id !== this.me && !stayed.includes(id)
    const joined = next.members.filter(isNew)
    const left = this.view.members.filter(isNew)
    this.view = {
      ...next,
      lastMajority: this.lastMajority,
      joined,
      left,
      installedAt: this.env.now(),
    }
    this.pending = this.attemptedWith = undefined
    this.lapsed = false
    this.leases.onNewView(this.env.now())
    this.renewLease()
    this.ports.onInstall(this.view)
  }
}
