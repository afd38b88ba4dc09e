import * as v from 'valibot'
import { Label, type PeerId } from '../protocol/basics'
import { numberBetween } from '../protocol/decode'
import type { HeldMessage } from '../protocol/watch'
import { defineOption } from './algorithm'
import type { Decision } from './decision'
import type { Cancel, Environment } from './environment'
import { Signal } from './signal'
import { StretchedTime } from './stretched-time'

const Pace = v.object({
  mode: v.picklist(['normal', 'slow', 'hold'], 'The pace is "normal", "slow" or "hold".'),
  /** How long each message takes in slow motion. */
  slowMs: numberBetween('The time for a message', 100, 10_000),
})
export type Pace = v.InferOutput<typeof Pace>
export const RoomPace = defineOption<Pace>('room.pace', Pace, { mode: 'normal', slowMs: 1_000 })

const Hold = v.nullable(v.object({ lab: Label, types: v.array(Label) }))
type Hold = v.InferOutput<typeof Hold>
/** The messages that a lesson is stepping through. While it is set, it replaces the room's pace. */
export const LessonHold = defineOption<Hold>('pace.lesson-hold', Hold, null)

/** Algorithms allow at least this long for a message. Timers slow by 1 + slowMs / ALLOWED_MS. */
const ALLOWED_MS = 200
/** How many times as long timers take in slow motion. */
export const slowdownOf = ({ mode, slowMs }: Pace): number =>
  mode === 'slow' ? 1 + slowMs / ALLOWED_MS : 1

/** If more messages than this are held, the oldest is delivered. */
const MOST_HELD = 2_000
const HELD_LISTED = 40

export interface Offer {
  id: number
  lab: string
  decision: Decision
}

interface Waiting extends Omit<HeldMessage, 'blocked'> {
  /** With `instead`, that runs in place of the algorithm's own handling. */
  deliver(instead?: () => void): void
  decision(): Decision | undefined
  /** The host has left it to this tab's student. */
  offered?: { ask: boolean }
  cancel?: Cancel
}

/**
 * Slow motion and stepping. Algorithms' messages wait here, above the links, so that heartbeats and
 * acknowledgements flow as usual and no tab is presumed dead.
 */
export class Pacing {
  /** The algorithms' timers. */
  readonly time: StretchedTime
  readonly changed = new Signal()
  /** Handles an offer that this tab's student has answered before, and says whether it did. */
  repeatDecision: (offer: Offer) => boolean = () => false
  private pace = RoomPace.initial
  private hold: Hold = null
  private queue: Waiting[] = []
  private lastId = 0
  private standstill = false

  constructor(private readonly env: Environment) {
    this.time = new StretchedTime(env)
  }

  /** The oldest message that this tab's student has to decide about. */
  get offered(): Offer | undefined {
    const waiting = this.queue.find(({ offered }) => offered)
    const decision = waiting?.decision()
    return waiting && decision && { id: waiting.id, lab: waiting.lab, decision }
  }

  private get mode(): Pace['mode'] {
    return this.hold ? 'hold' : this.pace.mode
  }

  affects(lab: string): boolean {
    return this.hold ? this.hold.lab === lab : this.mode !== 'normal'
  }

  held(): { count: number; messages: HeldMessage[] } {
    const queue = this.mode === 'hold' ? this.queue : []
    const messages = queue
      .slice(0, HELD_LISTED)
      .map(({ id, from, sendSeq, lab, type, preview }) => ({
        ...{ id, from, sendSeq, lab, type, preview },
        blocked: this.headFrom(from)?.id !== id,
      }))
    return { count: queue.length, messages }
  }

  setPace(pace: Pace, hold: Hold): void {
    if (JSON.stringify([pace, hold]) === JSON.stringify([this.pace, this.hold])) return
    this.pace = pace
    this.hold = hold
    this.standstill = false
    const { queue } = this
    this.queue = []
    for (const waiting of queue) waiting.cancel?.()
    for (const waiting of queue) this.enqueue(waiting)
    this.update()
  }

  /** While a message is held anywhere in the room, no algorithm's timer runs. */
  setStandstill(standstill: boolean): void {
    this.standstill = standstill
    this.setRate()
  }

  admit(message: Omit<Waiting, 'id'>): void {
    this.enqueue({ ...message, id: ++this.lastId })
    this.update()
  }

  /** Delivers or drops a message. To keep FIFO order, only a channel's oldest is delivered. */
  release(id: number, drop: boolean, instead?: () => void): void {
    const waiting = this.queue.find((candidate) => candidate.id === id)
    if (!waiting || (!drop && this.headFrom(waiting.from) !== waiting)) return
    waiting.cancel?.()
    this.queue = this.queue.filter((other) => other !== waiting)
    if (!drop) waiting.deliver(instead)
    this.update()
    const next = this.headFrom(waiting.from)
    if (next && !this.isPaced(next)) this.release(next.id, false)
    this.skipNeedlessOffer()
  }

  offer(id: number, ask: boolean): void {
    const waiting = this.queue.find((candidate) => candidate.id === id)
    if (waiting) waiting.offered = { ask }
    this.skipNeedlessOffer()
  }

  private skipNeedlessOffer(): void {
    const first = this.queue.find(({ offered }) => offered)
    const offer = this.offered
    if (!first || (offer && this.repeatDecision(offer))) return
    if (!offer || !first.offered?.ask) this.release(first.id, false)
  }

  private isPaced({ lab, type }: Waiting): boolean {
    return this.affects(lab) && (this.hold?.types.includes(type) ?? true)
  }

  private headFrom(from: PeerId): Waiting | undefined {
    return this.queue.find((waiting) => waiting.from === from)
  }

  private enqueue(waiting: Waiting): void {
    // Channels are FIFO, so the lab's other messages wait behind a held one.
    const behindHeld = this.affects(waiting.lab) && this.headFrom(waiting.from)
    if (!this.isPaced(waiting) && !behindHeld) return waiting.deliver()
    this.queue.push(waiting)
    if (this.mode === 'slow') {
      waiting.cancel = this.env.after(this.pace.slowMs, () => {
        // Timers that are due together may fire in any order.
        for (const { id } of this.queue.filter(({ id }) => id <= waiting.id))
          this.release(id, false)
      })
    }
    if (this.queue.length > MOST_HELD) this.release(this.queue[0]?.id ?? 0, false)
  }

  private update(): void {
    this.setRate()
    this.changed.emit()
  }

  private setRate(): void {
    const { mode } = this
    const stopped = mode === 'hold' && (this.standstill || this.queue.length > 0)
    this.time.setRate(stopped ? 0 : 1 / slowdownOf({ ...this.pace, mode }))
  }
}
