// Runs the directory at one tab, and keeps it going when the view or the master changes.
//
// Idea:    the elected coordinator is the master. It first has every member promise to ignore
//          earlier masters, and brings them all up to the latest replica. Then it takes updates.
// Assumes: only the part with a majority takes updates, and some tab stays from view to view.
// Cost:    3(n − 1) messages for a new view or a new master, but n − 1 in the lab's first view.

import * as v from 'valibot'
import { tryOperations } from '../../formats/ldap/draft'
import type { Operation } from '../../formats/ldap/entries'
import type { PeerId } from '../../protocol/basics'
import { defineAlgorithm, type Process, type RoomNode, type View } from '../../runtime/algorithm'
import type { Cancel } from '../../runtime/environment'
import { fixedMembers } from '../../runtime/fixed-members'
import type { Caller } from '../../runtime/open-requests'
import { defineSwitch } from '../../runtime/switch'
import { election, firstCoordinator } from '../election/lab'
import { missingClassEntries } from './class-entries'
import { FIRST_ROUND, Master, notedDn, UNASKED } from './master'
import {
  DirectoryMessage,
  DirectoryReport,
  Snapshot,
  type Change,
  type ServedSearch,
} from './messages'
import { Asked, MasterFollowed, UpdateMissed } from './notes'
import { Replica } from './replica'
import { singleMaster, type ReplicationMessage, type SingleMaster } from './textbook/single-master'

/** Safeguard: with it off, the master confirms an update that only it has. */
export const WaitForReplicas = defineSwitch('directory.wait-for-replicas', true)

const DEADLINE_MS = 20_000
const DEADLINE_PATIENCES = 10
const MOST_QUEUED = 10_000

const Saved = v.object({ snapshot: Snapshot, confirmed: v.array(Asked) })
type Saved = v.InferOutput<typeof Saved>

interface Following {
  master: PeerId
  round: number
  begun: boolean
  replication: SingleMaster<Change>
}

interface Update extends Caller<string[]> {
  request: number
  operations: Operation[]
}

export class Directory implements Process<DirectoryMessage> {
  readonly replica = new Replica()
  /** The master that this tab follows in this view. `begun` is set once it takes updates. */
  following?: Following
  /** The latest searches that this tab answered for the LDAP gateway. */
  served: ServedSearch[] = []
  private master?: Master
  /** This tab's own updates. Only the first is under way. */
  private readonly queue: Update[] = []
  private requests = 0
  private lastConfirmed?: Asked
  /** The updates that came as confirmed with a copy. No trace here tells of them. */
  private confirmedBefore: Asked[] = []
  /** Set from a master's beginning until the students are back. Updates wait meanwhile. */
  private wasPartial = false
  private inMajoritySince?: number
  private cancelDeadline?: Cancel
  private cancelReclaim?: Cancel

  constructor(private readonly node: RoomNode<DirectoryMessage>) {}

  /** Why this replica may lack entries that exist, if it may. */
  get whyPartial(): string | undefined {
    return this.node.otherCopies.whyUnknown
  }

  /** All of the operations take effect, or none. Resolves to the master's warnings. */
  update(operations: Operation[]): Promise<string[]> {
    if (!this.node.view.primary) {
      throw new Error('This part of the room has no majority, so it can search but not update.')
    }
    this.node.otherCopies.requireWritable()
    if (this.queue.length >= MOST_QUEUED) throw new Error('Too many updates are waiting.')
    return new Promise((resolve, reject) => {
      if (this.queue.push({ request: ++this.requests, operations, resolve, reject }) === 1)
        this.next()
    })
  }

  onMessage(from: PeerId, message: DirectoryMessage): void {
    const { node, replica, following } = this
    if (message.type === 'done' || message.type === 'refused') {
      const update = this.queue[0]?.request === message.request ? this.queue.shift() : undefined
      if (!update) return
      if (message.type === 'done') {
        const { request, operations } = update
        this.lastConfirmed = { origin: node.id, request, dn: notedDn(operations) }
        update.resolve(message.warnings)
      } else update.reject(new Error(message.cause))
      return this.next()
    }
    const { round } = message
    if (message.type === 'claim') return this.onClaim(from, round)
    if (round !== following?.round) return
    if (message.type === 'applied') following.replication.onMessage(from, message)
    else if (message.type === 'promise' || message.type === 'fetched' || message.type === 'update')
      this.master?.onMessage(from, message)
    else if (from !== following.master) return
    else if (message.type === 'apply') following.replication.onMessage(from, message)
    else if (message.type === 'fetch')
      node.send(from, { type: 'fetched', round, snapshot: replica.snapshot() })
    else {
      if (message.snapshot) replica.restore(message.snapshot)
      if (!following.begun) this.begin()
    }
  }

  onView({ number, primary, forced, follows, missedMajority, joined, left }: View): void {
    const { replica } = this
    const isFirst = this.node.inFirstView()
    // In these views, another part of the room may have updates that this part knows nothing of.
    if (primary && (forced || follows === 0 || isFirst)) replica.branchIn(number)
    if (missedMajority) replica.noteBehind()
    if (primary) replica.awaitMasterIn(this.node.view)
    const cameBack = left.some((id) => joined.includes(id))
    if (!primary || cameBack) this.inMajoritySince = undefined
    if (primary) this.inMajoritySince ??= number
    this.following = this.master = undefined
    this.cancelReclaim?.()
    if (isFirst) this.beginFirstRound()
    this.claimIfElected()
  }

  onAnnouncement(topic: string): void {
    // The election hears of a view first. Wait until this algorithm has heard of it too.
    if (topic === 'coordinator') this.node.after(0, () => this.claimIfElected())
  }

  onOptions(): void {
    if (!this.wasPartial || this.whyPartial || !this.following?.begun) return
    this.noteFollowing(this.following)
    this.master?.listNewcomers()
    this.submit()
  }

  onStop(): void {
    this.failAll('The directory was reset, or this tab left, before the update was confirmed.')
  }

  save(): Saved {
    const confirmed = [...this.confirmedBefore, this.lastConfirmed ?? []].flat()
    return { snapshot: this.replica.snapshot(), confirmed }
  }

  /** The next master weighs this copy against the others. */
  restore({ snapshot, confirmed }: Saved): void {
    this.replica.restore(snapshot)
    this.confirmedBefore = confirmed
  }

  report(): DirectoryReport {
    const { version, tree } = this.replica
    return {
      seq: version.seq,
      entries: tree.entries.size,
      waitingFor: this.master?.waitingFor ?? [],
      served: this.served,
    }
  }

  /** Nobody has used the directory yet, so every tab knows its entries and its first master. */
  private beginFirstRound(): void {
    const { node, replica } = this
    const entries = missingClassEntries(replica.tree, node.members.map(node.nameOf))
    const { effects } = tryOperations(replica.tree.entries, entries)
    // A minority's list is only for searching. It counts as no update, so any master replaces it.
    if (!node.view.primary) return replica.tree.apply(effects)
    replica.apply(node.view.number, FIRST_ROUND, { origin: node.id, request: UNASKED, effects })
    const master = firstCoordinator(node.members).id
    const { replication } = this.follow(master, FIRST_ROUND)
    if (master !== node.id) return this.begin()
    this.master = new Master(node, replica, replication, FIRST_ROUND, () => this.begin())
    this.master.begin()
  }

  private claimIfElected(): void {
    const { node } = this
    if (this.master || !node.view.primary || node.use(election).coordinator !== node.id) return
    const round = (this.following?.round ?? 0) + 1
    const { replication } = this.follow(node.id, round)
    this.master = new Master(node, this.replica, replication, round, () => this.begin())
    this.master.claim()
  }

  private follow(master: PeerId, round: number): Following {
    const { node, replica } = this
    const textbookNode = fixedMembers<ReplicationMessage<Change>>(node, (to, message) =>
      node.send(to, { ...message, round }),
    )
    const replication = singleMaster<Change>({
      ...textbookNode,
      // With the safeguard off, the master still sends to all the replicas, but waits for none.
      get others() {
        return node.option(WaitForReplicas) ? textbookNode.others : []
      },
      apply: (change) => replica.apply(node.view.number, round, change),
    })
    this.following = { master, round, begun: false, replication }
    return this.following
  }

  private onClaim(from: PeerId, round: number): void {
    const { master = '', round: promised = 0 } = this.following ?? {}
    if (round < promised || (round === promised && from < master)) return
    this.follow(from, round)
    this.master = undefined
    this.node.send(from, { type: 'promise', round, version: this.replica.version })
    // For a moment two nodes may both think they are elected. The real winner claims again later.
    this.cancelReclaim?.()
    this.cancelReclaim = this.node.after(this.node.patienceMs(), () => this.claimIfElected())
  }

  private begin(): void {
    if (!this.following) return
    this.following.begun = true
    this.replica.useIn(this.node.view)
    this.noteMissed()
    this.noteFollowing(this.following)
    this.submit()
  }

  /** An update that is missing is not lost while the students may still bring it back. */
  private noteFollowing({ round }: Following): void {
    this.wasPartial = this.whyPartial !== undefined
    const since = this.inMajoritySince ?? this.node.view.number
    const { version, applied } = this.replica
    this.node.note(MasterFollowed, {
      round,
      seq: version.seq,
      since,
      ...(this.master && !this.wasPartial && { applied: [...applied] }),
    })
  }

  private noteMissed(): void {
    for (const asked of this.confirmedBefore.splice(0)) {
      if (this.replica.lacks(asked.origin, asked.request)) this.node.note(UpdateMissed, asked)
    }
  }

  private next(): void {
    this.cancelDeadline?.()
    if (this.queue.length === 0) return
    const limitMs = DEADLINE_MS + DEADLINE_PATIENCES * this.node.patienceMs()
    this.cancelDeadline = this.node.after(limitMs, () =>
      this.failAll(
        `${this.whyLate()} The update may still take effect, so look before you repeat it.`,
      ),
    )
    this.submit()
  }

  private submit(): void {
    const [update] = this.queue
    if (!update || !this.following?.begun || this.wasPartial) return
    const { request, operations } = update
    const { master, round } = this.following
    this.node.send(master, { type: 'update', round, request, operations })
  }

  private whyLate(): string {
    if (!this.node.view.primary) return 'This part of the room lost its majority.'
    if (this.whyPartial) return this.whyPartial
    if (!this.following) return 'No master has been elected.'
    return `The master, ${this.node.nameOf(this.following.master)}, or a replica did not answer in time.`
  }

  private failAll(cause: string): void {
    for (const { reject } of this.queue.splice(0)) reject(new Error(cause))
  }
}

export const directory = defineAlgorithm({
  name: 'directory',
  lab: 'directory',
  messages: DirectoryMessage,
  reports: DirectoryReport,
  withinView: true,
  kept: { schema: Saved, policy: 'reconcile', title: 'the directory' },
  create: (node) => new Directory(node),
})
