import type { PeerId } from '../../protocol/basics'
import type { History, ViewChange } from '../../protocol/views'
import type { Environment } from '../environment'
import type { Timeouts } from '../timeouts'
import type { Acceptor } from './acceptor'
import type { FailureDetector } from './failure-detector'
import { planView } from './plan'
import { Proposer, type ViewKind } from './proposer'
import { isQuorum } from './quorum'
import { HESITATE_MS, IDLE_ROUND_MS, LEASE_MS, RESEND_MS, TICK_MS } from './timing'

type Reply = Extract<ViewChange, { type: 'accept' | 'ready' | 'refuse' }>

/** Going on skips this many view numbers, since the unreachable part may have used some. */
const SKIPPED_ON_GOING_ON = 100

export interface LeaderPorts {
  /** Every tab that may be in the room. */
  peers(): PeerId[]
  send(to: PeerId, message: ViewChange): void
  bySeniority(a: PeerId, b: PeerId): number
  timeouts: Timeouts
  isOverdue(peer: PeerId): boolean
  /** Whether this tab has just taken the place of the only voter of the last majority. */
  succeedsOnlyVoter(history: History): boolean
  awaitsOthers(members: readonly PeerId[], history: History): boolean
  majorityRule(): boolean
  crashed(): boolean
  isPhone(tab: PeerId): boolean
  allMustVote(): boolean
  /** How many tabs have stood down, and are not back yet. */
  countStoodDown(): number
}

/** Decides when this tab should lead a view change, and runs one `Proposer` at a time. */
export class Leader {
  /** When each recent newcomer was introduced, whether or not we have heard from it yet. */
  readonly greetedAt = new Map<PeerId, number>()
  highestNumber = 0
  private toldToGoOn = false
  private proposer?: Proposer
  private askedAt = 0
  private quietUntil = 0
  private hesitatingSince?: number

  constructor(
    private readonly me: PeerId,
    private readonly env: Environment,
    private readonly detector: FailureDetector,
    private readonly acceptor: Acceptor,
    private readonly ports: LeaderPorts,
  ) {}

  /** Whether this tab has a view change in mind. */
  get isActive(): boolean {
    return this.hesitatingSince !== undefined || this.env.now() < this.quietUntil || this.toldToGoOn
  }

  hearOfView(number: number): void {
    this.highestNumber = Math.max(this.highestNumber, number)
  }

  forgetOldGreetings(): void {
    for (const [peer, at] of this.greetedAt) {
      if (this.env.now() - at > this.ports.timeouts.scale(HESITATE_MS)) this.greetedAt.delete(peer)
    }
  }

  abort(): void {
    this.proposer?.abort()
  }

  goOn(): void {
    this.toldToGoOn = true
    // A proposal under way has not skipped any view numbers, so it must start again.
    if (this.proposer?.done === false) this.proposer.abort()
  }

  onInstall(): void {
    this.hesitatingSince = undefined
    this.toldToGoOn = false
  }

  onReply(from: PeerId, reply: Reply): void {
    if (reply.type === 'accept') return this.proposer?.onAccept(from, reply)
    if (reply.type === 'ready') return this.proposer?.onReady(from, reply.number)
    this.hearOfView(reply.promised)
    if (this.proposer?.number !== reply.number || this.proposer.done) return
    this.proposer.abort()
    // A random pause keeps two leaders from outbidding each other forever.
    this.quietUntil = this.env.now() + TICK_MS * this.env.random()
  }

  lead(): void {
    const now = this.env.now()
    if (this.proposer && !this.proposer.done) {
      const outbid = this.acceptor.pending?.number !== this.proposer.number
      if (outbid || !this.detector.hearsAll(this.me, this.proposer.members)) this.proposer.abort()
      else this.pressOn(this.proposer, now)
    }
    if (this.acceptor.pending || now < this.quietUntil) return

    const members = this.nextMembers(now)
    if (!members) return
    const step = this.toldToGoOn ? SKIPPED_ON_GOING_ON : 1
    const number = Math.max(this.highestNumber, this.acceptor.promised) + step
    this.highestNumber = number
    const leaseMs = this.ports.timeouts.scale(LEASE_MS)
    this.proposer = new Proposer(
      this.me,
      number,
      members,
      this.votersAmong(members),
      leaseMs,
      this.ports.send,
      (voters, history) => this.kind(voters, history),
    )
    this.ask(this.proposer)
  }

  /**
   * Goes on without overdue members. When tabs fall asleep one after another, each proposal has one
   * that is not yet suspected. Waiting for it would block every view until the majority was lost.
   */
  private pressOn(proposer: Proposer, now: number): void {
    const { members } = this.acceptor.view
    const shrinks = members.some((id) => !proposer.members.includes(id))
    if (shrinks && proposer.unanswered.every(this.ports.isOverdue)) {
      // A newcomer that has not answered may be in another view by now, and must not be listed.
      if (proposer.unanswered.every((id) => members.includes(id))) proposer.decide()
      else if (this.companions(now).length + 1 < members.length) proposer.abort()
    }
    if (!proposer.done && now - this.askedAt >= this.ports.timeouts.scale(RESEND_MS))
      this.ask(proposer)
  }

  /**
   * Once a third of the room has stood down, the other phones are likely to lock too, and some will do
   * so without a word. They could then outnumber the few tabs that are left, so they get no vote.
   */
  private votersAmong(members: PeerId[]): PeerId[] | undefined {
    if (this.ports.allMustVote() || 2 * this.ports.countStoodDown() < members.length)
      return undefined
    const laptops = members.filter((id) => !this.ports.isPhone(id))
    return laptops.length > 0 && laptops.length < members.length ? laptops : undefined
  }

  private ask(proposer: Proposer): void {
    this.askedAt = this.env.now()
    proposer.ask()
  }

  /** The other members that are still in this tab's view. */
  private companions(now: number): PeerId[] {
    const { view } = this.acceptor
    // Just after a view change, beats from the view before are still on their way.
    const fresh = now - view.installedAt < this.ports.timeouts.scale(HESITATE_MS + IDLE_ROUND_MS)
    return view.members.filter((id) => {
      const neighbour = this.detector.neighbours.get(id)
      return neighbour && (neighbour.key === view.key || (fresh && neighbour.number < view.number))
    })
  }

  /** The members to propose now, or undefined if this tab should not propose a view. */
  private nextMembers(now: number): PeerId[] | undefined {
    const { me } = this
    const { view, history } = this.acceptor
    const companions = this.companions(now)
    const { bySeniority, isOverdue } = this.ports
    const shrunk = companions.length + 1 < view.members.length
    const passedOver = shrunk ? companions.filter(isOverdue) : []
    const isLateNewcomer = (id: PeerId): boolean => !view.members.includes(id) && isOverdue(id)
    const heard = this.detector.neighbours
    const neighbours = shrunk ? new Map([...heard].filter(([id]) => !isLateNewcomer(id))) : heard
    const plan = planView({ me, neighbours, companions, passedOver, bySeniority })
    const needed =
      plan &&
      (plan.members.join() !== view.members.join() ||
        shrunk ||
        this.acceptor.unsettled ||
        (view.primary && this.votersAmong(plan.members)?.join() !== view.voters?.join()) ||
        companions.some((id) => this.hasWoken(id)) ||
        companions.some(
          (id) => neighbours.get(id)?.unsettled && neighbours.get(id)?.key === view.key,
        ) ||
        (!view.primary && this.kind(view.members, history) !== 'minority'))
    if (!needed) return (this.hesitatingSince = undefined)
    this.hesitatingSince ??= now
    const keepsAll = view.members.every((id) => plan.members.includes(id))
    const hesitant = plan.hesitant || (keepsAll && this.moreAreComing(plan.members))
    // Many small views that all set about merging would only outbid each other, so they take turns.
    const turn = keepsAll ? Math.max(1, this.seniorViews()) : 1
    const waitMs = hesitant ? turn * this.ports.timeouts.scale(HESITATE_MS) : 0
    return now - this.hesitatingSince < waitMs ? undefined : plan.members
  }

  /** A member that was only slow to answer needs a view that it has taken part in. */
  private hasWoken(id: PeerId): boolean {
    const { silent, installedAt } = this.acceptor.view
    const heardAt = this.detector.neighbours.get(id)?.beat?.receivedAt ?? -Infinity
    return silent.includes(id) && heardAt > installedAt
  }

  private seniorViews(): number {
    const seniors = [...this.detector.neighbours].filter(
      ([id]) => this.ports.bySeniority(id, this.me) < 0,
    )
    return new Set(seniors.map(([, { key }]) => key)).size
  }

  /** When a class joins at once, one view that takes everyone costs far less than one for each. */
  private moreAreComing(planned: PeerId[]): boolean {
    return [...this.greetedAt.keys()].some((id) => !planned.includes(id))
  }

  private kind(members: readonly PeerId[], history: History): ViewKind {
    if (this.ports.crashed()) return 'minority'
    const everyone =
      (this.ports.peers().every((id) => members.includes(id)) &&
        !this.ports.awaitsOthers(members, history)) ||
      this.ports.succeedsOnlyVoter(history)
    if (isQuorum(members, history, everyone) || !this.ports.majorityRule()) return 'majority'
    // Do not force a view if we can hear a majority, which is about to take this part back.
    const heard = [this.me, ...this.detector.neighbours.keys()]
    return this.toldToGoOn && !isQuorum(heard, history, false) ? 'forced' : 'minority'
  }
}
