// A bank account with a replica at every tab.
//
// Idea:    all replicas apply the same updates in the same order (textbook/total-order.ts). Each
//          majority view begins by agreeing on where the last one stopped (flush.ts).
// Assumes: a majority. A tab without one refuses updates, and its balance may be out of date.
// Cost:    n(n − 1) messages an update, and 2(n − 1) for each view after the lab's first.

import * as v from 'valibot'
import { Count, Label, messageType, PeerId, PeerIds } from '../../protocol/basics'
import { match } from '../../protocol/decode'
import {
  defineAlgorithm,
  nameOfView,
  type Process,
  type RoomNode,
  type View,
} from '../../runtime/algorithm'
import { fixedMembers } from '../../runtime/fixed-members'
import { Handover } from '../../runtime/handover'
import { defineSwitch } from '../../runtime/switch'
import { AccountState, flush } from './flush'
import { ReplicaResumed, UpdateApplied, UpdatesDiscarded, UpdatesKept } from './notes'
import { apply, hasMoreThan, lastApplied, openReplica } from './replica'
import { totalOrderMulticast, type TotalOrder } from './textbook/total-order'
import { idOf, Operation, Update, type Replica } from './updates'

/** Safeguard: with it off, each replica applies an update as soon as it has it. */
export const Ordered = defineSwitch('account.ordered', true)
/** Safeguard: with it off, a tab goes into a new view with only what it had itself. */
export const Flushed = defineSwitch('account.flushed', true)

/** An update to make just after a reset, at the same time as another tab. A reload must not repeat it. */
const Race = v.object({ tab: PeerId, operation: Operation })

export const MOST_PENDING = 1_000
const QUEUE_REPORTED = 5

const Message = v.variant('type', [
  messageType('update', { update: Update }),
  messageType('ack', { lamport: Count, of: v.array(Label) }),
  messageType('unordered', { update: Update }),
  messageType('flush', { state: AccountState }),
  messageType('start', { state: AccountState }),
])
type Message = v.InferOutput<typeof Message>
type Flush = Extract<Message, { state: AccountState }>

const Report = v.object({
  status: v.picklist(['running', 'flushing', 'no-majority']),
  cents: Count,
  applied: Count,
  /** The last few applied, and the first few queued. */
  recent: v.array(Update),
  queue: v.array(v.object({ update: Update, awaiting: PeerIds })),
  queued: Count,
})
export type AccountReport = v.InferOutput<typeof Report>

export class Account implements Process<Message> {
  replica = openReplica()
  /** This tab's own updates that are not applied yet. Any that a view change drops are resent. */
  pending: Omit<Update, 'lamport'>[] = []
  private order: TotalOrder<Update>
  /** Undefined in a view that has no majority. */
  private flush?: Handover<Flush, Flush>
  /** The last view in which this replica ran, or 0. */
  private ranIn = 0
  private submitted = 0
  /** While a crash in mid-multicast is being staged: the only tabs that the update goes to. */
  private reach?: readonly PeerId[]
  /** Set while this tab holds back its part of the flush. */
  private owesOffer = false
  private unnotedKept?: [PeerId, number][]

  constructor(private readonly node: RoomNode<Message>) {
    this.order = this.newOrder(0)
    const { tab, operation } = match(Race, node.startingState) ?? {}
    if (operation && tab === node.id)
      this.pending.push({ node: tab, seq: ++this.submitted, operation })
  }

  /** The members that the flush is still waiting for, as far as this tab knows. */
  get flushAwaits(): PeerId[] {
    return this.flush?.awaited ?? []
  }

  private get running(): boolean {
    return this.flush?.done ?? false
  }

  submit(operation: Operation): void {
    if (!this.node.hasMajority()) {
      throw new Error('This tab is not in touch with a majority, so it cannot change the account.')
    }
    this.node.otherCopies.requireWritable()
    if (this.pending.length >= MOST_PENDING) {
      throw new Error(`This tab already has ${MOST_PENDING} updates waiting to be applied.`)
    }
    const draft = { node: this.node.id, seq: ++this.submitted, operation }
    this.pending.push(draft)
    if (this.running) this.multicast(draft)
  }

  /** Sends an update to only half of the other tabs, to stage a crash in mid-multicast. */
  submitHalfway(operation: Operation): readonly PeerId[] {
    const { others } = this.node
    if (others.length < 2) throw new Error('Crashing halfway takes at least three tabs.')
    if (!this.running) throw new Error('The account is not running at this tab yet.')
    const reached = (this.reach = others.slice(0, Math.floor(others.length / 2)))
    try {
      this.submit(operation)
    } finally {
      this.reach = undefined
    }
    return reached
  }

  onMessage(from: PeerId, message: Message): void {
    if (message.type === 'flush') this.flush?.onOffer(from, message)
    else if (message.type === 'start') this.flush?.onOutcome(from, message)
    else if (message.type === 'unordered') this.flush?.whenDone(() => this.deliver(message.update))
    else this.flush?.whenDone(() => this.order.onMessage(from, message))
  }

  onView({ primary }: View): void {
    this.flush = this.unnotedKept = undefined
    this.owesOffer = primary
    if (!primary) return
    this.flush = new Handover<Flush, Flush>(this.node, {
      combine: (offers) => ({ type: 'start', state: this.agreeOn([...offers.values()]) }),
      begin: ({ state }) => this.start(state),
    })
    this.offer()
  }

  onOptions(): void {
    this.offer()
    this.noteKept()
  }

  save(): AccountState | undefined {
    return this.replica.applied + this.order.state.queue.length > 0 ? this.state() : undefined
  }

  /** The next flush weighs this copy against the others. */
  restore(state: AccountState): void {
    this.replica = state.replica
    this.ranIn = state.ranIn
    this.order = this.newOrder(state.lamport, state.queue)
  }

  report(): AccountReport {
    const { replica, order, running } = this
    return {
      status: !this.node.hasMajority() ? 'no-majority' : running ? 'running' : 'flushing',
      cents: replica.cents,
      applied: replica.applied,
      recent: replica.statement.slice(-3).map(({ update }) => update),
      queue: order.state.queue
        .slice(0, QUEUE_REPORTED)
        .map((update) => ({ update, awaiting: order.awaited(update) })),
      queued: order.state.queue.length,
    }
  }

  private state(): AccountState {
    const { ranIn, replica, order } = this
    return { ranIn, replica, lamport: order.state.time, queue: [...order.state.queue] }
  }

  /** The flush applies the updates under way, so they must wait if the students may bring others. */
  private offer(): void {
    const isUnderWay = this.pending.length + this.order.state.queue.length > 0
    if (!this.owesOffer || (isUnderWay && this.node.otherCopies.whyUnknown)) return
    this.owesOffer = false
    this.flush?.offerInNewView({ type: 'flush', state: this.state() })
  }

  private agreeOn(offers: Flush[]): AccountState {
    const agreed = flush(
      offers.map(({ state }) => state),
      this.node.view,
    )
    const queued = agreed.queue.map(({ node, seq }): [PeerId, number] => [node, seq])
    const kept = [...new Map([...agreed.replica.done, ...queued])]
    if (this.node.option(Ordered)) this.unnotedKept = kept
    this.noteKept()
    return agreed
  }

  /** An update that is missing is not lost while the students may still bring it back. */
  private noteKept(): void {
    if (!this.unnotedKept || this.node.otherCopies.whyUnknown) return
    this.node.note(UpdatesKept, this.unnotedKept)
    this.unnotedKept = undefined
  }

  private start(agreed: AccountState): void {
    const { node } = this
    const trusting = !node.option(Flushed) && this.ranIn > 0
    const { replica, queue } = trusting ? this.state() : agreed
    const view = nameOfView(node.view)
    if (node.option(Ordered)) {
      node.note(ReplicaResumed, { view, updates: replica.applied + queue.length })
      if (hasMoreThan(this.replica, replica)) this.noteDiscarded(replica)
    }
    this.replica = { ...replica }
    this.ranIn = agreed.ranIn
    this.order = this.newOrder(agreed.lamport)
    const inherited = new Set(queue.map(idOf))
    this.pending = this.pending.filter(({ seq }) => seq > lastApplied(replica, node.id))
    const dropped = this.pending.filter((draft) => !inherited.has(idOf(draft)))
    if (trusting) queue.forEach((update) => this.deliver(update))
    else if (queue.length > 0) this.order.accept(queue)
    dropped.forEach((draft) => this.multicast(draft))
  }

  private noteDiscarded(kept: Replica): void {
    const latest = this.replica.statement.filter(
      ({ update }) => update.seq > lastApplied(kept, update.node),
    )
    this.node.note(UpdatesDiscarded, { latest })
  }

  private newOrder(lamport: number, queue: Update[] = []): TotalOrder<Update> {
    const textbookNode = fixedMembers<Message>(this.node, (to, message) => this.send(to, message))
    const deliver = (update: Update): void => this.deliver(update)
    return totalOrderMulticast<Update>({ ...textbookNode, deliver }, lamport, queue)
  }

  private multicast(draft: Omit<Update, 'lamport'>): void {
    if (this.node.option(Ordered)) return this.order.multicast(draft)
    const update = this.order.stamp(draft)
    this.send(this.node.others, { type: 'unordered', update })
    this.deliver(update)
  }

  private send(to: PeerId | readonly PeerId[], message: Message): void {
    this.node.send(this.reach ?? to, message)
  }

  private deliver(update: Update): void {
    const entry = apply(this.replica, update)
    if (update.node === this.node.id) {
      this.pending = this.pending.filter(({ seq }) => seq !== update.seq)
    }
    this.node.note(UpdateApplied, { entry })
  }
}

export const account = defineAlgorithm({
  name: 'account',
  lab: 'account',
  messages: Message,
  reports: Report,
  withinView: true,
  kept: { schema: AccountState, policy: 'reconcile', title: 'the account' },
  create: (node) => new Account(node),
})
