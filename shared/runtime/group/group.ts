import * as v from 'valibot'
import type { PeerId } from '../../protocol/basics'
import type { Beat, GroupMessage, History, ViewChange } from '../../protocol/group'
import { defineOption } from '../algorithm'
import { every, type Cancel, type Environment } from '../environment'
import { Acceptor, type GroupView } from './acceptor'
import { FailureDetector } from './failure-detector'
import { planView } from './plan'
import { Proposer, type Standing } from './proposer'
import { isQuorum } from './quorum'
import { beatMs, HESITATE_MS, RESEND_MS, TICK_MS, tickMs } from './timing'

/** Safeguard: with it off, every part of a split room acts as the majority. */
export const MajorityRule = defineOption('group.majority', v.boolean(), true)

export interface GroupPorts {
  /** Every tab that may be in the room. */
  peers(): PeerId[]
  send(to: PeerId, message: GroupMessage): void
  bySeniority(a: PeerId, b: PeerId): number
  /** Of the link to a peer, or with none given, the room's worst. */
  stretch(peer?: PeerId): number
  majorityRule(): boolean
  crashed(): boolean
  onView(view: GroupView): void
  onMajority(has: boolean): void
}

/** Agrees with the other tabs on numbered views of who is here. The server takes no part. */
export class Group {
  private readonly detector = new FailureDetector()
  private readonly acceptor: Acceptor
  private proposer?: Proposer
  private askedAt = 0
  private readonly greetedAt = new Map<PeerId, number>()
  private beatAt = -Infinity
  private beats = 0
  private highestNumber = 0
  private quietUntil = 0
  private hesitatingSince?: number
  private cancelHurry?: Cancel
  private hadMajority = false
  private toldToGoOn = false

  constructor(
    private readonly me: PeerId,
    private readonly env: Environment,
    private readonly ports: GroupPorts,
  ) {
    this.acceptor = new Acceptor(me, env, {
      send: (to, message) => this.send(to, message),
      hears: (peer) => this.detector.neighbours.has(peer),
      leaseStretch: (peer) => {
        const { stretch = 1, echoedStretch = 1 } = this.detector.neighbours.get(peer) ?? {}
        return { given: stretch, taken: Math.min(echoedStretch, ports.stretch(peer)) }
      },
      stretch: ports.stretch,
      bySeniority: ports.bySeniority,
      onInstall: (view) => this.onInstall(view),
    })
    every(
      env,
      () => this.tickMs,
      () => this.tick(),
    )
    this.hurry()
  }

  get view(): GroupView {
    return this.acceptor.view
  }

  get history(): History {
    return this.acceptor.history
  }

  hasMajority(): boolean {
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
    return this.detector.neighbours.get(peer)?.roundTripMs
  }

  /** Lets a part with no majority go on, at the host's word. */
  goOn(): void {
    this.toldToGoOn = !this.view.primary
  }

  /** Leaves the view at once. Every channel starts afresh when the others take this tab back. */
  isolate(): void {
    this.proposer?.abort()
    this.detector.neighbours.clear()
    this.acceptor.isolate()
  }

  hearOfView(number: number): void {
    this.highestNumber = Math.max(this.highestNumber, number)
  }

  greet(peer: PeerId): void {
    this.greetedAt.set(peer, this.env.now())
    this.beat(peer)
  }

  onGoodbye(from: PeerId, history: History): void {
    this.detector.neighbours.delete(from)
    this.greetedAt.delete(from)
    this.acceptor.onGoodbye(from, history)
    this.hurry()
  }

  receive(from: PeerId, message: GroupMessage): void {
    switch (message.type) {
      case 'beat':
        return this.onBeat(from, message)
      case 'propose':
        return this.acceptor.onPropose(from, message.number, message.members)
      case 'attempt':
        return this.acceptor.onAttempt(from, message.number)
      case 'install':
        return this.acceptor.onInstall(from, message)
      case 'abort':
        return this.acceptor.onAbort(from, message.number)
      case 'accept':
        return this.proposer?.onAccept(from, message)
      case 'ready':
        return this.proposer?.onReady(from, message.number)
      case 'refuse':
        this.hearOfView(message.promised)
        if (this.proposer?.number !== message.number || this.proposer.done) return
        this.proposer.abort()
        // Two leaders that retried in step would keep outbidding each other.
        this.quietUntil = this.env.now() + TICK_MS * this.env.random()
    }
  }

  private send(to: PeerId, message: ViewChange): void {
    if (to === this.me) this.receive(to, message)
    else this.ports.send(to, message)
  }

  private get tickMs(): number {
    return tickMs(this.ports.stretch(this.me))
  }

  private tick(): void {
    const now = this.env.now()
    this.checkMajority()
    if (this.detector.sweep(now, this.tickMs, this.ports.stretch)) this.hurry()
    for (const [peer, at] of this.greetedAt) {
      if (now - at > HESITATE_MS * this.ports.stretch()) this.greetedAt.delete(peer)
    }
    const peers = this.ports.peers()
    if (now - this.beatAt >= beatMs(peers.length + 1) - this.tickMs / 2) {
      this.beatAt = now
      this.beats++
      for (const peer of peers) {
        // A peer that has not heard of the crowd yet still expects beats at the old rate.
        const expected = this.detector.neighbours.get(peer)?.stretch ?? Infinity
        if (this.beats % Math.min(expected, this.ports.stretch(peer)) === 0) this.beat(peer)
      }
    }
    this.acceptor.tick()
    this.lead()
  }

  /** Something changed: tell the tabs that might lead, without waiting for the next beat. */
  private hurry(): void {
    this.cancelHurry ??= this.env.after(
      (5 + this.detector.neighbours.size) * this.ports.stretch(),
      () => {
        this.cancelHurry = undefined
        const heard = [...this.detector.neighbours.keys()].sort(this.ports.bySeniority)
        const leaders = new Set([heard[0], heard.find((id) => this.view.members.includes(id))])
        for (const leader of leaders) if (leader) this.beat(leader)
        this.lead()
      },
    )
  }

  private beat(to: PeerId): void {
    const now = this.env.now()
    const { neighbours } = this.detector
    const { number, key, members } = this.view
    const beat: Beat = { type: 'beat', sentAt: now, stretch: this.ports.stretch(to), number, key }
    const last = neighbours.get(to)
    if (last?.key !== key) beat.members = [...members]
    if (neighbours.size + 1 !== members.length || !this.hearsAll(members)) {
      beat.reach = [this.me, ...neighbours.keys()]
    }
    if (this.isUnsettled()) beat.unsettled = true
    if (last) {
      const vouch = this.acceptor.vouchesFor(to)
      if (vouch) this.acceptor.leases.give(to, last.receivedAt, last.stretch)
      beat.echo = {
        sentAt: last.sentAt,
        stretch: last.stretch,
        heldMs: now - last.receivedAt,
        vouch,
      }
    }
    this.ports.send(to, beat)
  }

  private onBeat(from: PeerId, beat: Beat): void {
    const before = this.detector.neighbours.get(from)
    const shared = beat.key === this.view.key
    const known = shared ? this.view.members : before?.key === beat.key ? before.members : []
    if (!this.detector.hear(from, beat, beat.members ?? known, this.env.now())) return
    this.hearOfView(beat.number)
    if (shared && beat.echo?.vouch) {
      this.acceptor.leases.receive(
        from,
        Math.min(beat.echo.sentAt, this.env.now()),
        beat.echo.stretch,
      )
      this.acceptor.renewLease()
      this.checkMajority()
    }
    if (!before) {
      this.beat(from)
      this.hurry()
    } else if (!shared) this.lead()
  }

  private hearsAll(members: readonly PeerId[]): boolean {
    return members.every((id) => id === this.me || this.detector.neighbours.has(id))
  }

  private isUnsettled(): boolean {
    return this.view.primary && !this.acceptor.pending && this.history.attempts.length > 0
  }

  private standing(members: readonly PeerId[], history: History): Standing {
    if (this.ports.crashed()) return 'minority'
    const everyone = this.ports.peers().every((id) => members.includes(id))
    if (isQuorum(members, history, everyone) || !this.ports.majorityRule()) return 'majority'
    return this.toldToGoOn ? 'forced' : 'minority'
  }

  private lead(): void {
    const now = this.env.now()
    if (this.proposer && !this.proposer.done) {
      const outbid = this.acceptor.pending?.number !== this.proposer.number
      if (outbid || !this.hearsAll(this.proposer.members)) this.proposer.abort()
      else if (now - this.askedAt >= RESEND_MS * this.ports.stretch()) this.ask(this.proposer)
    }
    if (this.acceptor.pending || now < this.quietUntil) return

    const members = this.nextMembers(now)
    if (!members) return
    const number = Math.max(this.highestNumber, this.acceptor.promised) + 1
    this.highestNumber = number
    this.proposer = new Proposer(
      number,
      members,
      (to, message) => this.send(to, message),
      (history) => this.standing(members, history),
    )
    this.ask(this.proposer)
  }

  private ask(proposer: Proposer): void {
    this.askedAt = this.env.now()
    proposer.ask()
  }

  /** The members to propose now, if it falls to this tab and there is a reason to. */
  private nextMembers(now: number): PeerId[] | undefined {
    const { me, view } = this
    const { neighbours } = this.detector
    // Just after a view change, beats from the view before are still on their way.
    const fresh =
      now - view.installedAt < (HESITATE_MS + beatMs(neighbours.size + 1)) * this.ports.stretch()
    const companions = view.members.filter((id) => {
      const neighbour = neighbours.get(id)
      return neighbour && (neighbour.key === view.key || (fresh && neighbour.number < view.number))
    })
    const plan = planView({ me, neighbours, companions, bySeniority: this.ports.bySeniority })
    const needed =
      plan &&
      (plan.members.join() !== view.members.join() ||
        companions.length + 1 < view.members.length ||
        this.isUnsettled() ||
        companions.some(
          (id) => neighbours.get(id)?.unsettled && neighbours.get(id)?.key === view.key,
        ) ||
        (!view.primary && this.standing(view.members, this.history) !== 'minority'))
    if (!needed) return (this.hesitatingSince = undefined)
    this.hesitatingSince ??= now
    const hesitant = plan.hesitant || this.moreAreComing(plan.members)
    return hesitant && now - this.hesitatingSince < HESITATE_MS * this.ports.stretch()
      ? undefined
      : plan.members
  }

  /** When a class joins at once, one view that takes everyone costs far less than one for each. */
  private moreAreComing(planned: PeerId[]): boolean {
    if (this.view.members.some((id) => !planned.includes(id))) return false
    return [...this.greetedAt.keys()].some((id) => !planned.includes(id))
  }

  private onInstall(view: GroupView): void {
    this.hesitatingSince = undefined
    this.toldToGoOn = false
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
