import type { PeerId } from '../../protocol/basics'
import type { History, ViewChange } from '../../protocol/group'
import { mergeHistories } from './quorum'

export type Standing = 'majority' | 'minority' | 'forced'
type Accept = Extract<ViewChange, { type: 'accept' }>

/**
 * The leader's side of one view change:
 *
 *   propose → accept → attempt → ready → install
 *
 * The middle round is only for a majority. It makes every member remember the attempt
 * before any of them can act on it.
 */
export class Proposer {
  private readonly accepts = new Map<PeerId, Accept>()
  private readonly ready = new Set<PeerId>()
  private standing: Standing = 'minority'
  done = false

  constructor(
    readonly number: number,
    readonly members: PeerId[],
    private readonly send: (to: PeerId, message: ViewChange) => void,
    private readonly judge: (history: History) => Standing,
  ) {}

  /** Every step may be repeated, so resending is all it takes to survive a lost frame. */
  ask(): void {
    const { number, members } = this
    this.tell(this.attempting ? { type: 'attempt', number } : { type: 'propose', number, members })
  }

  abort(): void {
    this.done = true
    this.tell({ type: 'abort', number: this.number })
  }

  onAccept(from: PeerId, accept: Accept): void {
    if (this.attempting || !this.expects(from, accept.number)) return
    this.accepts.set(from, accept)
    if (this.accepts.size < this.members.length) return
    this.standing = this.judge(this.history())
    if (this.attempting) this.ask()
    else this.install()
  }

  onReady(from: PeerId, number: number): void {
    if (!this.attempting || !this.expects(from, number)) return
    if (this.ready.add(from).size === this.members.length) this.install()
  }

  private get attempting(): boolean {
    return this.standing !== 'minority'
  }

  private expects(from: PeerId, number: number): boolean {
    return !this.done && number === this.number && this.members.includes(from)
  }

  private history(): History {
    return mergeHistories([...this.accepts.values()].map((accept) => accept.history))
  }

  private install(): void {
    this.done = true
    this.tell({
      type: 'install',
      number: this.number,
      primary: this.attempting,
      forced: this.standing === 'forced',
      previous: this.members.map((id) => this.accepts.get(id)?.previous ?? ''),
      history: this.history(),
    })
  }

  /** The leader is the first member, and hears last: its own step may start the next round. */
  private tell(message: ViewChange): void {
    for (const member of this.members.toReversed()) this.send(member, message)
  }
}
