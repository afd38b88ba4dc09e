// Tells a name that does not exist from one whose holders are all gone.
//
// Idea:    a new owner holds nothing in either case. So it says NXDOMAIN only when every member has
//          passed its names on, and one of the name's former holders is among those members.
//          If none comes back in time, the room reports the loss and goes on.
// Assumes: the view is used only to count members, and never to find an owner.
// Cost:    2(n − 1) messages a view, and none in the lab's first view.

import { REPLICAS } from '../../formats/dns/records'
import { closest, hashKey, type Key } from '../../helpers/key-ring'
import type { PeerId } from '../../protocol/basics'
import type { RoomNode, View } from '../../runtime/algorithm'
import type { Cancel } from '../../runtime/environment'
import { Handover } from '../../runtime/handover'
import type { DnsMessage, DnsMessageOf, HolderLog, KeptLog, Missed, PastView } from './messages'
import { isUnknown, numberOf, viewsSinceHandover } from './missed-views'
import { NamesLost } from './notes'

type Ready = DnsMessageOf<'ready'>
type Settled = DnsMessageOf<'settled'>

const VIEWS_KEPT = 16
const MOST_INHERITED = 256
const LIVES_REMEMBERED = 8
/** How long the room waits for one of a name's holders to come back. */
export const GIVE_UP_MS = 30_000
const RETRY_MS = 1_000

/** The sets of ring neighbours in a past view that held the same names and are all missing. */
function missingRuns({ members, missing }: PastView): PeerId[][] {
  const ring = [...members].sort((a, b) => (hashKey(a) < hashKey(b) ? -1 : 1))
  const length = Math.min(REPLICAS, ring.length)
  return ring
    .map((_, start) => [...ring, ...ring].slice(start, start + length))
    .filter((run) => run.every((id) => missing.includes(id)))
}

/** The tabs that were the only holders of some names in these views. */
export function soleHolders(pastViews: PastView[]): PeerId[] {
  return [...new Set(pastViews.flatMap(missingRuns).flat())]
}

/** Keeps the oldest views, which matter for old records, and the newest, for new ones. */
function bounded(pastViews: PastView[]): PastView[] {
  const distinct = [...new Map(pastViews.map((past) => [JSON.stringify(past), past])).values()]
  distinct.splice(VIEWS_KEPT / 2, distinct.length - VIEWS_KEPT)
  return distinct
}

export class LostNames {
  /** Whether every member has finished handing over in this view. */
  settled = false
  /** Whether this node has finished handing over in this view. */
  ready = false
  /** Once settled: the past views in which some names had only holders that are now missing. */
  gaps: PastView[] = []
  holderLog: HolderLog = { view: 0, inUse: false, pastViews: [], lost: [] }
  /** The nodes whose records this one has been given. */
  inherited: PeerId[] = []
  private handover?: Handover<Ready, Settled>
  /** When each gap was first seen, by the number of its view. */
  private gapSince = new Map<number, number>()
  private cancelGivingUp?: Cancel
  private lastMajority = 0
  private hasLog = false
  /** Set if the majority may have gone on without this node since its last completed handover. */
  private missed?: Missed
  private isLogRestored = false

  constructor(private readonly node: RoomNode<DnsMessage>) {}

  /** The first copy is this seat's own, and brings its log. Any others only bring their holders. */
  restore(ids: PeerId[], log: KeptLog = {}): void {
    if (this.inherited.length > 0) {
      this.holderLog.inUse ||= log.inUse ?? true
      this.inherited = [...ids.filter(this.isMissing), ...this.inherited].slice(-MOST_INHERITED)
      return
    }
    const { view = 0, inUse = true, mayBeInUse, pastViews = [], lastMajority = 0 } = log
    this.inherited = ids
    this.holderLog = { view, inUse, mayBeInUse, pastViews, lost: [] }
    this.lastMajority = lastMajority
    this.hasLog = this.isLogRestored = true
  }

  /** Undefined until the first view. */
  get keptLog(): KeptLog | undefined {
    if (!this.hasLog) return undefined
    const { view, inUse, mayBeInUse, pastViews } = this.holderLog
    return { view, inUse, mayBeInUse, pastViews, lastMajority: this.lastMajority }
  }

  /** The last few nodes that had these records, and any earlier ones that the log still looks for. */
  get keptIds(): PeerId[] {
    const ids = [...this.inherited, this.node.id]
    const recent = ids.splice(-LIVES_REMEMBERED)
    return [...ids.filter(this.isMissing), ...recent].slice(-MOST_INHERITED)
  }

  onView({ number, primary, forced, members, follows, before, lastMajority }: View): void {
    this.settled = this.ready = false
    this.handover = new Handover<Ready, Settled>(this.node, {
      combine: (offers) => ({ type: 'settled', holderLog: this.combine([...offers.values()]) }),
    })
    this.cancelGivingUp?.()
    if (!this.hasLog) this.beginLog(lastMajority ?? 0)
    if (this.node.inFirstView()) {
      // No name has been written yet, so there is nothing to hand over.
      this.ready = true
      if (primary) this.lastMajority = number
      return this.onSettled({ view: number, inUse: false, pastViews: [], lost: [] })
    }
    if (!primary) return
    if (this.isLogRestored && follows < this.holderLog.view) this.predateLog()
    this.isLogRestored = false
    const upTo = before?.formed ?? follows
    if (upTo > this.lastMajority) {
      const after = this.missed?.after ?? this.lastMajority
      this.missed = { after, upTo, last: before?.members, next: forced ? undefined : number }
    }
    this.lastMajority = number
    // We missed views, so any name may exist. The doubt ends when a tab that saw them hands over.
    if (this.missed) this.addPastView([], this.missed)
    before?.attempts.forEach((attempt) => this.addPastView(attempt))
    this.addPastView(members)
  }

  /** Marks the DNS as in use. Before the first write, no departure can lose a name. */
  noteWrite(): void {
    if (!this.holderLog.inUse) this.node.broadcast({ type: 'in-use' })
    this.holderLog.inUse = true
  }

  declareReady(): void {
    if (this.ready) return
    this.ready = true
    const { holderLog, inherited } = this
    this.handover?.offer({ type: 'ready', holderLog, inherited })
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
    if (message.type === 'in-use') this.holderLog.inUse = true
    else if (message.type === 'ready') this.handover?.onOffer(from, message)
    else this.onSettled(message.holderLog)
  }

  private readonly isMissing = (id: PeerId): boolean =>
    this.holderLog.pastViews.some(({ missing }) => missing.includes(id))

  /** A seat with no log had the lab closed in its last majority view, so no name is that old. */
  private beginLog(lastMajority: number): void {
    const { id, wasReset, idlePredecessors = [] } = this.node
    this.hasLog = true
    // The others may take those tabs for holders, since a view lists a tab for a while after its end.
    this.inherited = [...idlePredecessors]
    this.lastMajority = lastMajority
    this.holderLog.mayBeInUse = lastMajority === 0
    if (lastMajority > 0 && !wasReset)
      this.holderLog.pastViews = [{ view: lastMajority, members: [id], missing: [] }]
  }

  /** The room has begun again since this log was kept, so any member's own log is later. */
  private predateLog(): void {
    const pastViews = bounded(
      this.holderLog.pastViews.map((past) => ({ ...past, view: 0, formerly: numberOf(past) })),
    )
    this.holderLog = { ...this.holderLog, view: 0, pastViews }
    this.lastMajority = 0
  }

  private onSettled(holderLog: HolderLog): void {
    const { members, primary } = this.node.view
    const inUse = this.holderLog.inUse || holderLog.inUse
    this.settled = true
    this.gaps = holderLog.pastViews
    // The holders that a minority lacks may be in the other part, so its log is not kept.
    this.holderLog = { ...(primary ? holderLog : this.holderLog), inUse }
    if (!primary) return
    this.missed = undefined
    this.addPastView(members)
    this.waitForHolders(holderLog)
  }

  /** Every member times the gaps, since any of them may be the first member of a later view. */
  private waitForHolders(holderLog: HolderLog): void {
    const { node, gapSince } = this
    // The wait for holders that are likely to return begins when they have.
    if (node.otherCopies.areExpected(soleHolders(holderLog.pastViews))) return gapSince.clear()
    this.gapSince = new Map(
      holderLog.pastViews.map(({ view }) => [view, gapSince.get(view) ?? node.now()]),
    )
    if (holderLog.pastViews.length === 0 || node.view.members[0] !== node.id) return
    const dueAt = Math.min(...this.gapSince.values()) + GIVE_UP_MS
    this.giveUpAfter(dueAt - node.now(), holderLog)
  }

  private giveUpAfter(delayMs: number, holderLog: HolderLog): void {
    const { node } = this
    this.cancelGivingUp = node.after(delayMs, () => {
      // A tab that has just woken does not know yet whether the holders came back meanwhile.
      if (!node.hasMajority()) return this.giveUpAfter(RETRY_MS, holderLog)
      const { pastViews } = holderLog
      node.note(NamesLost, { pastViews, holders: soleHolders(pastViews) })
      const lost = bounded([...holderLog.lost, ...pastViews])
      node.send(node.view.members, {
        type: 'settled',
        holderLog: { ...holderLog, pastViews: [], lost },
      })
    })
  }

  private addPastView(members: readonly PeerId[], missed?: Missed): void {
    const view = this.node.view.number
    const past = { view, members: [...members], missing: [...members], missed }
    this.holderLog.pastViews = bounded([...this.holderLog.pastViews, past])
  }

  private combine(offers: Ready[]): HolderLog {
    const { members, number } = this.node.view
    const all = offers.map(({ holderLog }) => holderLog)
    const here = new Set([...members, ...offers.flatMap(({ inherited }) => inherited)])
    const update = (past: PastView): PastView => ({
      ...past,
      missing: past.missing.filter((id) => !here.has(id)),
    })
    const latest = Math.max(...all.map(({ view }) => view))
    const current = all.filter(({ view }) => view === latest)
    const inUse = all.some((holderLog) => holderLog.inUse)
    const pastViews = viewsSinceHandover(all).map(update)
    const gaps = bounded(
      pastViews.filter((past) => isUnknown(past) || missingRuns(past).length > 0),
    )
    const lost = bounded(current.flatMap((holderLog) => holderLog.lost).map(update)).filter(
      (past) => isUnknown(past) || missingRuns(past).length > 0,
    )
    // A majority of newcomers that saw no handover cannot be sure that nothing was written.
    const isUnsure = all.every((log) => log.mayBeInUse) || (latest === 0 && gaps.some(isUnknown))
    const mayBeInUse = isUnsure && gaps.length > 0
    return { view: number, inUse, mayBeInUse, pastViews: inUse || isUnsure ? gaps : [], lost }
  }
}
