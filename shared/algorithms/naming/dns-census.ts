// When may a node say that a name does not exist? A new owner holds nothing either way, so:
// only once every member has handed over what it should, and only if one of the name's former
// holders is among them. The view is used here to count heads, never to find an owner.
//
// Cost: 2(n − 1) messages a view.

import { closest, hashKey, type Key } from '../../naming/ring'
import type { PeerId } from '../../protocol/basics'
import type { DnsMessage, DnsMessageOf, Era, Ledger } from '../../protocol/dns'
import type { Node, View } from '../../runtime/algorithm'
import { REPLICAS } from './dns-options'

const ERAS_KEPT = 16

/** The era's members in ring order, from each place where a name's holders are all missing. */
export function missingRuns({ members, missing }: Era): PeerId[][] {
  const ring = [...members].sort((a, b) => (hashKey(a) < hashKey(b) ? -1 : 1))
  const length = Math.min(REPLICAS, ring.length)
  return ring
    .map((_, start) => [...ring, ...ring].slice(start, start + length))
    .filter((run) => run.every((id) => missing.includes(id)))
}

const isUnknown = ({ members }: Era): boolean => members.length === 0

/** The oldest eras matter for old records, and the newest for new ones. */
function bounded(eras: Era[]): Era[] {
  const distinct = [...new Map(eras.map((era) => [JSON.stringify(era), era])).values()]
  distinct.splice(ERAS_KEPT / 2, distinct.length - ERAS_KEPT)
  return distinct
}

export class Census {
  /** Every member has finished handing over in this view. */
  settled = false
  /** This node has. */
  ready = false
  /** Once settled: the eras of which some names have no holder here. */
  gaps: Era[] = []
  ledger: Ledger = { since: 0, view: 0, inUse: false, eras: [] }
  private readonly returns = new Map<PeerId, Ledger>()
  private lastMajority?: number
  /** The majority may have gone on without this node since its last completed handover. */
  private missedViews = false

  constructor(private readonly node: Node<DnsMessage>) {}

  onView({ number, primary, members, follows }: View): void {
    this.settled = this.ready = false
    this.returns.clear()
    this.lastMajority ??= follows
    if (!primary) return
    this.missedViews ||= follows > this.lastMajority
    this.lastMajority = number
    // Any name may have been written without us. The doubt ends if a tab that was there hands over.
    if (this.missedViews) this.addEra([])
    this.addEra(members)
  }

  /** Until the first write there is nothing to lose, and departures leave no doubt behind. */
  noteWrite(): void {
    if (!this.ledger.inUse) this.node.broadcast({ type: 'in-use' })
    this.ledger.inUse = true
  }

  declareReady(): void {
    if (this.ready) return
    this.ready = true
    this.node.send(this.node.view.members.slice(0, 1), { type: 'ready', ledger: this.ledger })
  }

  /** The nodes that held this key, if every one of them is gone. */
  lostHolders(key: Key): PeerId[] | undefined {
    for (const { members, missing } of this.gaps) {
      const holders = closest(key, members, REPLICAS, hashKey)
      if (holders.every((id) => missing.includes(id))) return holders
    }
    return undefined
  }

  onMessage(from: PeerId, message: DnsMessageOf<'ready' | 'settled' | 'in-use'>): void {
    const { members, primary } = this.node.view
    if (message.type === 'in-use') this.ledger.inUse = true
    else if (message.type === 'ready') {
      this.returns.set(from, message.ledger)
      if (this.returns.size < members.length) return
      this.node.send(members, { type: 'settled', ledger: this.tally() })
    } else {
      const inUse = this.ledger.inUse || message.ledger.inUse
      this.settled = true
      this.gaps = message.ledger.eras
      // A minority's doubts end with the split, so only the majority keeps the books.
      this.ledger = { ...(primary ? message.ledger : this.ledger), inUse }
      if (!primary) return
      this.missedViews = false
      this.addEra(members)
    }
  }

  private addEra(members: readonly PeerId[]): void {
    const era = { view: this.node.view.number, members: [...members], missing: [...members] }
    this.ledger.eras = bounded([...this.ledger.eras, era])
  }

  private tally(): Ledger {
    const { members, number } = this.node.view
    const all = [...this.returns.values()]
    const latest = Math.max(...all.map(({ view }) => view))
    const current = all.filter(({ view }) => view === latest)
    const inUse = all.some((ledger) => ledger.inUse)
    const nobodySawAll = current.every(({ eras }) => eras.some(isUnknown))
    // A node that missed the latest handover may still have been in a view that came after it.
    const eras = all
      .flatMap((ledger) => ledger.eras.filter((era) => ledger.view === latest || era.view > latest))
      .map((era) => ({ ...era, missing: era.missing.filter((id) => !members.includes(id)) }))
    const gaps = bounded(
      eras.filter((era) => (isUnknown(era) ? nobodySawAll : missingRuns(era).length > 0)),
    )
    return { since: current[0]?.since || number, view: number, inUse, eras: inUse ? gaps : [] }
  }
}
