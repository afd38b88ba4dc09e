import type { PeerId } from '../../protocol/basics'
import type { History, ViewChange } from '../../protocol/views'
import { isMajority, mergeHistories, startOf } from './quorum'

export type ViewKind = 'majority' | 'minority' | 'forced'
type Accept = Extract<ViewChange, { type: 'accept' }>

/**
 * The leader's side of one view change:
 *
 *   propose → accept → attempt → ready → install
 *
 * The middle round is only for a majority. It makes every member remember the attempt
 * before any of them can act on it. A majority may also decide without members that are silent:
 * they stay in the view until they are given up on, but their channels end.
 */
export class Proposer {
  private readonly accepts = new Map<PeerId, Accept>()
  private readonly ready = new Set<PeerId>()
  private kind: ViewKind = 'minority'
  private silent: PeerId[] = []
  done = false

  constructor(
    private readonly me: PeerId,
    readonly number: number,
    readonly members: PeerId[],
    /** The members that are to have a vote, if not all. */
    private readonly voters: PeerId[] | undefined,
    private readonly leaseMs: number,
    private readonly send: (to: PeerId, message: ViewChange) => void,
    private readonly judge: (voters: PeerId[], history: History) => ViewKind,
  ) {}

  get unanswered(): PeerId[] {
    return this.members.filter((id) => !this.accepts.has(id))
  }

  /** Every step may be repeated, so resending is all it takes to survive a lost frame. */
  ask(): void {
    const { number, members, silent, voters, leaseMs } = this
    if (!this.attempting) return this.tell({ type: 'propose', number, members })
    const start = startOf(number, this.history(), this.kind === 'forced')
    for (const id of this.listeners) {
      const acceptedAt = this.accepts.get(id)?.sentAt ?? 0
      this.send(id, { type: 'attempt', number, silent, voters, start, leaseMs, acceptedAt })
    }
  }

  abort(): void {
    this.done = true
    this.tell({ type: 'abort', number: this.number })
  }

  onAccept(from: PeerId, accept: Accept): void {
    if (this.attempting || !this.expects(from, accept.number)) return
    this.accepts.set(from, accept)
    if (this.accepts.size === this.members.length) this.decide()
  }

  /** Goes on with the members that have accepted, if they are everyone or a majority. */
  decide(): void {
    const { members, voters = members, number, unanswered } = this
    const accepted = [...this.accepts.keys()]
    if (this.attempting || this.done || !accepted.includes(this.me)) return
    if (!isMajority(accepted, voters)) return
    this.kind = this.judge(accepted, this.history())
    if (this.attempting) {
      for (const id of unanswered) this.send(id, { type: 'abort', number })
      this.silent = unanswered
      this.ask()
    } else if (unanswered.length === 0) this.install()
  }

  onReady(from: PeerId, number: number): void {
    if (!this.attempting || !this.expects(from, number)) return
    if (this.accepts.has(from) && this.ready.add(from).size === this.accepts.size) this.install()
  }

  private get attempting(): boolean {
    return this.kind !== 'minority'
  }

  private expects(from: PeerId, number: number): boolean {
    return !this.done && number === this.number && this.members.includes(from)
  }

  private history(): History {
    return mergeHistories([...this.accepts.values()].map((accept) => accept.history))
  }

  private install(): void {
    this.done = true
    const formed = this.history().formed?.number ?? 0
    const missed = [...this.accepts.values()].every(({ lastMajority }) => lastMajority < formed)
    this.tell({
      type: 'install',
      missedMajority: this.attempting && missed,
      number: this.number,
      primary: this.attempting,
      forced: this.kind === 'forced',
      previous: this.members.map((id) => this.accepts.get(id)?.previous ?? ''),
      history: this.history(),
      openLabs: [...new Set([...this.accepts.values()].flatMap(({ openLabs }) => openLabs))],
    })
  }

  /** The leader comes last, because handling its own message may start the next round. */
  private get listeners(): PeerId[] {
    const others = this.members.filter((id) => id !== this.me && !this.silent.includes(id))
    return [...others.reverse(), this.me]
  }

  private tell(message: ViewChange): void {
    for (const id of this.listeners) this.send(id, message)
  }
}
