// The DNS lab's process: it routes queries, writes and handovers to a name's owner, and holds them
// back while a view change is moving names between tabs.
//
// At most two of a name's holders may fail before its copies are made again. Every part of a split
// room takes writes, and on healing the newest write of each record wins.

import * as v from 'valibot'
import { REPLICAS } from '../../formats/dns/records'
import { appendBounded } from '../../helpers/collections'
import { around, hashKey } from '../../helpers/key-ring'
import { PeerIds, type PeerId } from '../../protocol/basics'
import { defineAlgorithm, type Process, type RoomNode, type View } from '../../runtime/algorithm'
import type { Decision } from '../../runtime/decision'
import type { Cancel } from '../../runtime/environment'
import type { MessageHandler } from '../../runtime/node'
import { inBatches, namesOf } from './entry'
import { LostNames } from './lost-names'
import {
  DnsMessage,
  DnsReport,
  Entry,
  KeptLog,
  type Change,
  type DnsMessageOf,
  type Refusals,
} from './messages'
import { CarefulDenial, Replication } from './options'
import { Owner } from './owner'
import { whichHop } from './pastry/by-hand'
import { MOST_HOPS } from './pastry/messages'
import { LEAVES_CHANGED, pastry } from './pastry/pastry'
import { Requests } from './requests'
import { Resolver } from './resolver'
import { Store } from './store'
import { dnsOnPastry, routeWrite } from './textbook/dns-on-pastry'
import { nextHop } from './textbook/pastry-routing'

/** After a view change, an owner waits this long for handovers before it uses what it has. */
const GRACE_MS = 1_000
const MOST_POSTPONED = 10_000

/** A node's records, with the ids of all nodes that have had them and the views that they knew. */
const Saved = v.object({
  ids: PeerIds,
  entries: v.array(Entry),
  ...KeptLog.entries,
})

type Saved = v.InferOutput<typeof Saved>

type Routed = DnsMessageOf<'query' | 'write' | 'handover'>

export class Dns implements Process<DnsMessage> {
  readonly store: Store
  readonly lostNames: LostNames
  readonly resolver: Resolver
  readonly requests: Requests
  private readonly owner: Owner
  private readonly queries: MessageHandler<DnsMessageOf<'query'>>
  /** Messages that must wait until this node is sure that it is the owner, or of its answer. */
  private postponed: Routed[] = []
  private knowsNeighbours = false
  private replicating: boolean
  private cancelGrace?: Cancel

  constructor(private readonly node: RoomNode<DnsMessage>) {
    this.store = new Store(node, (entries) =>
      this.route({ type: 'handover', origin: node.id, hops: [], entries }),
    )
    this.lostNames = new LostNames(node)
    this.owner = new Owner(node, this.store, this.lostNames)
    this.queries = dnsOnPastry<DnsMessageOf<'query'>>({
      ...node,
      nextHop: (key, hops) => node.use(pastry).nextHop(key, hops),
      answer: (query) => this.arrive(query),
    })
    this.resolver = new Resolver(node, (query) => this.route(query))
    this.requests = new Requests(node, (write) => this.route(write))
    this.replicating = node.option(Replication)
  }

  /** Clears this tab's cache for the names. Other tabs keep their answers until they expire. */
  write(changes: readonly Change[]): Promise<Refusals> {
    const forget = (): void => changes.forEach(({ name }) => this.resolver.cache.delete(name))
    forget()
    this.lostNames.noteWrite()
    return this.requests.write(changes).finally(forget)
  }

  onMessage(from: PeerId, message: DnsMessage): void {
    switch (message.type) {
      case 'query':
      case 'write':
      case 'handover':
        return this.route(message)
      case 'answer':
        return this.resolver.waiting.resolve(message.request, message)
      case 'written':
      case 'holdings':
        return this.requests.onReply(from, message)
      case 'collect':
        return this.sendHoldings(from, message.request)
      case 'ready':
      case 'in-use':
        return this.lostNames.onMessage(from, message)
      case 'settled':
        this.lostNames.onMessage(from, message)
        return this.retryPostponed()
      default:
        this.store.onMessage(from, message)
        return this.advance()
    }
  }

  decisionOn(_from: PeerId, message: DnsMessage): Decision | undefined {
    if (message.type !== 'query') return undefined
    const { node } = this
    const query = { ...message, key: hashKey(message.name) }
    return whichHop(node.use(pastry).state, query, node.nameOf, (hop) =>
      hop ? node.send(hop.to, { ...message, hops: [...message.hops, hop] }) : this.arrive(message),
    )
  }

  onView(view: View): void {
    // Senders repeat queries and writes. A handover's sender may have left, so its data is kept.
    for (const message of this.postponed.splice(0)) {
      if (message.type === 'handover') message.entries.forEach((entry) => this.store.absorb(entry))
    }
    this.knowsNeighbours = false
    this.cancelGrace?.()
    this.cancelGrace = this.node.after(GRACE_MS, () => {
      this.cancelGrace = undefined
      this.retryPostponed()
    })
    this.store.onView(view)
    this.lostNames.onView(view)
    this.advance()
    this.requests.open.resend()
    this.resolver.waiting.resend()
  }

  onAnnouncement(topic: string): void {
    if (topic !== LEAVES_CHANGED) return
    // Pastry hears of a view first. Wait until this algorithm has heard of it too.
    this.node.after(0, () => {
      this.advance()
      this.retryPostponed()
    })
  }

  onOptions(): void {
    const before = this.replicating
    this.replicating = this.node.option(Replication)
    if (before !== this.replicating && this.knowsNeighbours) this.store.review()
  }

  save(): Saved | undefined {
    const { lostNames, store } = this
    if (!lostNames.keptLog) return undefined
    const entries = [...store.holdings.values()].map(({ entry }) => entry)
    return { ids: lostNames.keptIds, entries, ...lostNames.keptLog }
  }

  restore({ ids, entries, ...log }: Saved): void {
    this.lostNames.restore(ids, log)
    for (const entry of entries) this.store.absorb(entry)
  }

  report(): DnsReport {
    const { store, lostNames, resolver } = this
    return { names: store.holdings.size, handingOver: !lostNames.ready, lookups: resolver.recent }
  }

  private advance(): void {
    if (!this.knowsNeighbours && this.leavesAreMended()) {
      this.knowsNeighbours = true
      this.store.review()
    }
    if (this.knowsNeighbours && !this.store.busy) this.lostNames.declareReady()
  }

  /** Whether Pastry's leaf set has caught up with the view. Copies are not placed before then. */
  private leavesAreMended(): boolean {
    const { state } = this.node.use(pastry)
    const neighbours = around(state.self.key, this.node.others, 2 * (REPLICAS - 1), hashKey)
    return neighbours.every((id) => state.isLeaf(id))
  }

  private retryPostponed(): void {
    for (const message of this.postponed.splice(0)) this.route(message)
  }

  private route(message: Routed): void {
    // A route grows this long only while tables are being rebuilt. Its list of hops is restarted.
    const hops = message.hops.length < MOST_HOPS ? message.hops : message.hops.slice(-1)
    if (message.type === 'query') return this.queries.onMessage(this.node.id, { ...message, hops })
    const { state } = this.node.use(pastry)
    const write = <Item extends { name: string }>(
      items: Item[],
      part: (items: Item[]) => Routed,
    ): void =>
      routeWrite<Item>(
        {
          // Switching the leaf set off misleads only queries, so that the names are there to miss.
          nextHop: (key, hops) => nextHop(state, key, hops),
          send: (to, onward) => this.node.send(to, { ...part(onward.items), hops: onward.hops }),
          store: (items) => this.arrive(part(items)),
        },
        { items, hops },
      )
    if (message.type === 'write') write(message.changes, (changes) => ({ ...message, changes }))
    else write(message.entries, (entries) => ({ ...message, entries }))
  }

  private arrive(message: Routed): void {
    if (!this.serve(message)) appendBounded(this.postponed, message, MOST_POSTPONED)
  }

  private serve(message: Routed): boolean {
    const mayGoOn = this.lostNames.settled || !this.cancelGrace
    if (message.type === 'query') {
      return (mayGoOn || !this.node.option(CarefulDenial)) && this.owner.answer(message)
    }
    if (!this.knowsNeighbours) return false
    if (message.type === 'write') {
      if (mayGoOn) this.owner.write(message)
      return mayGoOn
    }
    this.store.place(message.entries, (entries, holders) =>
      this.node.send(message.origin, { type: 'placed', holders, names: namesOf(entries) }),
    )
    return true
  }

  private sendHoldings(to: PeerId, request: number): void {
    const owned = [...this.store.holdings.values()]
      .filter(({ holders, doubtful }) => doubtful || holders[0] === this.node.id)
      .map(({ entry }) => entry)
    for (const entries of inBatches(owned)) {
      this.node.send(to, { type: 'holdings', request, entries, last: false })
    }
    this.node.send(to, { type: 'holdings', request, entries: [], last: true })
  }
}

export const dns = defineAlgorithm({
  name: 'dns',
  lab: 'dns',
  messages: DnsMessage,
  reports: DnsReport,
  withinView: true,
  kept: { schema: Saved, policy: 'merge', inParts: true },
  create: (node) => new Dns(node),
})
