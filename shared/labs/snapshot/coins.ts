// Coins passed between tabs: the application that a snapshot observes.
//
// Idea:    coins are never made or destroyed, so a correct snapshot adds up. Each tab counts the
//          coins that it has sent to and received from each other tab. The counts account for tabs
//          that have left, and let a new channel restore coins that an old one lost.
// Assumes: nothing about order.
// Cost:    one message a transfer, and one to each returning tab that was traded with.

import * as v from 'valibot'
import { entry, type Vector } from '../../helpers/vector'
import { Count, Label, PeerId } from '../../protocol/basics'
import {
  defineAlgorithm,
  defineOption,
  type Process,
  type RoomNode,
  type View,
} from '../../runtime/algorithm'
import type { Cancel } from '../../runtime/environment'
import { Signal } from '../../runtime/signal'
import { takeOnce } from '../../runtime/take-once'
import type { Purse } from './cut'

export const COINS_BROUGHT = 100
const FLOW_GAP_MS = 500
const FLOW_MOST_COINS = 9

/** Safeguard: with it off, coins and markers are delivered in whatever order they arrive. */
export const FifoChannels = defineOption('snapshot.fifo', v.boolean(), true)
export const RoomFlow = defineOption('coins.flow', v.boolean(), false)

/** The balances to roll back to. The host sets this together with a reset of the lab. */
export const Rollback = defineOption(
  'coins.rollback',
  v.object({ number: Count, to: Label, balances: v.record(PeerId, Count) }),
  { number: 0, to: '', balances: {} },
)

const Message = v.variant('type', [
  v.object({ type: v.literal('coins'), amount: Count }),
  v.object({ type: v.literal('resume'), sent: Count, received: Count }),
])
type Message = v.InferOutput<typeof Message>

type Counters = { sent: number; received: number }

const Report = v.object({ balance: Count })

export class Coins implements Process<Message> {
  readonly arrived = new Signal<[from: PeerId, amount: number]>()
  balance: number
  ownFlow = false
  /** The snapshot that this tab's coins were last set back to. */
  readonly rolledBackTo?: string
  private readonly start: number
  private readonly sent: Vector = {}
  private readonly received: Vector = {}
  /** The `sent` and `received` totals for each peer when its present channel began. */
  private readonly before = new Map<PeerId, Counters>()
  private hasView = false
  private cancelFlow?: Cancel

  constructor(private readonly node: RoomNode<Message>) {
    const rollback = takeOnce(node, Rollback)
    const restored = rollback?.balances[node.id]
    if (restored !== undefined) this.rolledBackTo = rollback?.to
    this.balance = this.start = restored ?? COINS_BROUGHT
  }

  purse(): Purse {
    const { balance, start, sent, received } = this
    return { balance, start, sent: { ...sent }, received: { ...received } }
  }

  send(to: PeerId, amount: number): void {
    if (to === this.node.id) throw new Error('A tab cannot send coins to itself.')
    if (!this.node.others.includes(to)) throw new Error(`No tab in this view has the id "${to}".`)
    if (amount > this.balance) {
      throw new Error(`This tab has only ${this.balance} coins, so it cannot send ${amount}.`)
    }
    this.balance -= amount
    this.sent[to] = entry(this.sent, to) + amount
    // Until this process has heard of a view, the counts carry the coins, as on any new channel.
    if (!this.hasView) return
    this.node.send(to, { type: 'coins', amount }, { fifo: this.node.option(FifoChannels) })
  }

  setFlow(on: boolean): void {
    this.ownFlow = on
    this.flow()
  }

  onMessage(from: PeerId, message: Message): void {
    if (message.type === 'coins') return this.credit(from, message.amount)
    const mine = this.before.get(from) ?? { sent: 0, received: 0 }
    this.credit(from, message.sent - mine.received)
  }

  onView(view: View): void {
    this.hasView = true
    for (const id of view.left) this.before.delete(id)
    for (const id of view.joined) {
      const counters = { sent: entry(this.sent, id), received: entry(this.received, id) }
      this.before.set(id, counters)
      // This goes ahead of any marker on the new channel, so no snapshot misses the lost coins.
      if (counters.sent + counters.received > 0) this.node.send(id, { type: 'resume', ...counters })
    }
    this.flow()
  }

  onOptions(): void {
    this.flow()
  }

  report(): v.InferOutput<typeof Report> {
    return { balance: this.balance }
  }

  private credit(from: PeerId, amount: number): void {
    if (amount <= 0) return
    this.balance += amount
    this.received[from] = entry(this.received, from) + amount
    this.arrived.emit(from, amount)
  }

  private flow(): void {
    const { node } = this
    if (!this.ownFlow && !node.option(RoomFlow)) {
      this.cancelFlow?.()
      this.cancelFlow = undefined
      return
    }
    // In a large room each tab pays less often, so that the room's traffic stays level.
    const gapMs = FLOW_GAP_MS * Math.max(1, node.view.members.length / 8) * (0.5 + node.random())
    this.cancelFlow ??= node.after(gapMs, () => {
      this.cancelFlow = undefined
      const to = node.others[Math.floor(node.random() * node.others.length)]
      const amount = Math.min(this.balance, 1 + Math.floor(node.random() * FLOW_MOST_COINS))
      if (to && amount > 0) this.send(to, amount)
      this.flow()
    })
  }
}

export const coins = defineAlgorithm({
  name: 'coins',
  lab: 'snapshot',
  messages: Message,
  reports: Report,
  create: (node) => new Coins(node),
})
