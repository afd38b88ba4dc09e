import type { PeerId } from '../protocol/basics'
import type { Envelope } from '../protocol/envelope'
import type { View } from './algorithm'
import { appendBounded, setBounded } from '../helpers/collections'

const HELD_MESSAGES = 10_000
const REMEMBERED_VIEWS = 64

export interface Arrival {
  from: PeerId
  envelope: Envelope
  arrivedAt: number
}

/** Tabs install views and reset labs at different moments, so early messages wait here. */
export class Inbox {
  private viewNumber = 0
  /** The view in which each member's channel began. */
  private readonly channelSince = new Map<PeerId, number>()
  private readonly membersByView = new Map<number, readonly PeerId[]>()
  private held: Arrival[] = []

  onView(view: View): void {
    this.viewNumber = view.number
    setBounded(this.membersByView, view.number, view.members, REMEMBERED_VIEWS)
    for (const id of view.left) this.channelSince.delete(id)
    for (const id of view.joined) this.channelSince.set(id, view.number)
  }

  membersOf(viewNumber: number): readonly PeerId[] {
    return this.membersByView.get(viewNumber) ?? []
  }

  /** True to deliver now. A message from a later view or epoch is held, and a stale one dropped. */
  admit(arrival: Arrival, epoch: number, withinView: boolean): boolean {
    const { from, envelope } = arrival
    if (envelope.view > this.viewNumber || envelope.epoch > epoch) {
      this.hold(arrival)
      return false
    }
    if (envelope.epoch < epoch || (withinView && envelope.view < this.viewNumber)) return false
    return envelope.view >= (this.channelSince.get(from) ?? Infinity)
  }

  hold(arrival: Arrival): void {
    appendBounded(this.held, arrival, HELD_MESSAGES)
  }

  takeHeld(): Arrival[] {
    const { held } = this
    this.held = []
    return held
  }
}
