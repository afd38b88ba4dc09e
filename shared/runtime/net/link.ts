import { LIMITS } from '../../protocol/limits'
import type { Environment } from '../environment'
import { decodeFrame, encodeFrame, Part, split, type DataFrame, type Segment } from './segment'

const WINDOW_SEGMENTS = 512
const WINDOW_CHARS = 256_000
const BACKLOG_CHARS = 2 * LIMITS.messageChars
const ACK_DELAY_MS = 25
/** Short even on a slow link, so that a lifted fault takes effect at once. */
const LOOK_AGAIN_MS = 100
const MAX_BACKOFF_MS = 1_000

export interface LinkPorts {
  transmit(frame: string): void
  deliver(message: string, arrivedAt: number): void
  /** How long an acknowledgement should take. */
  roundTripMs(): number
  /** Extra time for which an acknowledgement may wait, to be sent along with a data frame. */
  extraAckDelayMs(): number
}

interface InFlight extends Segment {
  firstSentAt: number
  sentAt: number
}

/** A reliable FIFO channel to one peer, over frames that may be lost, doubled or reordered. */
export class Link {
  private nextSeq = 1
  private waiting: Segment[] = []
  private waitingChars = 0
  private readonly unacked = new Map<number, InFlight>()
  private unackedChars = 0
  private backoffMs = 0
  private resendArmed = false

  private expected = 1
  /** Null stands for an unordered segment, which was delivered on arrival. */
  private readonly early = new Map<number, (Segment & { arrivedAt: number }) | null>()
  private partial?: string
  /** What has arrived since the last acknowledgement. A data frame acknowledges too. */
  private owed?: { dueAt: number; fromSeq: number; chars: number }
  private ackArmed = false

  constructor(
    private readonly env: Environment,
    private readonly ports: LinkPorts,
  ) {}

  /** Returns false, and does not send, if too much is already waiting for this peer. */
  send(message: string, fifo = true): boolean {
    if (this.waitingChars + message.length > BACKLOG_CHARS) return false
    this.waitingChars += message.length
    this.waiting.push(...split(message, fifo))
    this.fillWindow()
    return true
  }

  /** Gives up on all that is unacknowledged. The next frame's `base` tells the receiver. */
  abandon(): void {
    this.waiting = []
    this.unacked.clear()
    this.waitingChars = this.unackedChars = this.backoffMs = 0
  }

  /** Returns false for a malformed frame. */
  receive(text: string, arrivedAt: number): boolean {
    const frame = decodeFrame(text)
    if (!frame) return false
    for (const seq of this.unacked.keys()) {
      if (seq >= frame.ack) break
      this.settle(seq)
    }
    if (frame.kind === 'ack') frame.early.forEach((seq) => this.settle(seq))
    else this.accept(frame, arrivedAt)
    this.fillWindow()
    if (this.owesHalfTheWindow()) this.acknowledge()
    return true
  }

  /** When the oldest segment that is still unacknowledged was first sent, or Infinity. */
  get unackedSince(): number {
    return this.unacked.values().next().value?.firstSentAt ?? Infinity
  }

  private get base(): number {
    return this.unacked.keys().next().value ?? this.nextSeq
  }

  private fillWindow(): void {
    while (this.unackedChars < WINDOW_CHARS && this.nextSeq - this.base < WINDOW_SEGMENTS) {
      const segment = this.waiting.shift()
      if (!segment) return
      const inFlight = {
        part: segment.part,
        text: segment.text,
        firstSentAt: this.env.now(),
        sentAt: 0,
      }
      this.waitingChars -= segment.text.length
      this.unackedChars += segment.text.length
      this.unacked.set(this.nextSeq, inFlight)
      this.transmit(this.nextSeq++, inFlight)
    }
  }

  private transmit(seq: number, segment: InFlight): void {
    segment.sentAt = this.env.now()
    const { part, text } = segment
    this.ports.transmit(
      encodeFrame({ kind: 'data', seq, base: this.base, ack: this.expected, part, text }),
    )
    if (this.early.size === 0) this.owed = undefined
    this.armResend(LOOK_AGAIN_MS + this.ports.extraAckDelayMs())
  }

  private settle(seq: number): void {
    this.unackedChars -= this.unacked.get(seq)?.text.length ?? 0
    if (this.unacked.delete(seq)) this.backoffMs = 0
  }

  private armResend(delayMs: number): void {
    if (this.resendArmed) return
    this.resendArmed = true
    this.env.after(delayMs, () => {
      this.resendArmed = false
      if (this.unacked.size === 0) return
      const timeoutMs = 150 + 1.5 * this.ports.roundTripMs() + this.backoffMs
      const overdue = [...this.unacked].filter(([, s]) => this.env.now() - s.sentAt >= timeoutMs)
      for (const [seq, segment] of overdue) this.transmit(seq, segment)
      if (overdue.length > 0) this.backoffMs = Math.min(MAX_BACKOFF_MS, this.backoffMs + 50)
      this.armResend(LOOK_AGAIN_MS + this.ports.extraAckDelayMs() / 2)
    })
  }

  // The timer is never cancelled, since a busy link would set and cancel one for every frame.
  private armAck(dueAt: number): void {
    this.ackArmed = true
    this.env.after(dueAt - this.env.now(), () => {
      this.ackArmed = false
      if (this.owed && this.owed.dueAt > dueAt) this.armAck(this.owed.dueAt)
      else if (this.owed) this.acknowledge()
    })
  }

  private acknowledge(): void {
    this.owed = undefined
    const early = [...this.early.keys()]
    this.ports.transmit(encodeFrame({ kind: 'ack', ack: this.expected, early }))
  }

  private owe(chars: number): void {
    this.owed ??= {
      dueAt: this.env.now() + ACK_DELAY_MS + this.ports.extraAckDelayMs(),
      fromSeq: this.expected,
      chars: 0,
    }
    this.owed.chars += chars
    if (!this.ackArmed) this.armAck(this.owed.dueAt)
  }

  /** If so, acknowledge at once, or the sender would soon have to stop and wait. */
  private owesHalfTheWindow(): boolean {
    if (!this.owed) return false
    const { fromSeq, chars } = this.owed
    return this.expected - fromSeq >= WINDOW_SEGMENTS / 2 || chars >= WINDOW_CHARS / 2
  }

  private accept({ seq, base, part, text }: DataFrame, arrivedAt: number): void {
    this.owe(text.length)
    if (base > this.expected) {
      this.expected = base
      this.partial = undefined
      for (const old of this.early.keys()) if (old < base) this.early.delete(old)
    }
    if (seq === this.expected && part === Part.whole && this.early.size === 0) {
      this.expected++
      return this.assemble({ part, text }, arrivedAt)
    }
    if (seq >= this.expected && seq < this.expected + WINDOW_SEGMENTS && !this.early.has(seq)) {
      this.early.set(seq, part === Part.unordered ? null : { part, text, arrivedAt })
      if (part === Part.unordered) this.ports.deliver(text, arrivedAt)
    }
    while (this.early.has(this.expected)) {
      const segment = this.early.get(this.expected)
      this.early.delete(this.expected++)
      if (segment) this.assemble(segment, segment.arrivedAt)
    }
  }

  private assemble({ part, text }: Segment, arrivedAt: number): void {
    const begun = part === Part.whole || part === Part.first ? '' : this.partial
    this.partial = undefined
    if (begun === undefined || begun.length + text.length > LIMITS.messageChars) return
    if (part === Part.whole || part === Part.last) this.ports.deliver(begun + text, arrivedAt)
    else this.partial = begun + text
  }
}
