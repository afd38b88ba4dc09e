// One round of being the directory's master: take over from the best replica, then take updates.

import { tryOperations } from '../../formats/ldap/draft'
import type { Operation } from '../../formats/ldap/entries'
import { LDAP_LIMITS } from '../../formats/ldap/limits'
import { grouped, shorten } from '../../helpers/wording'
import type { PeerId } from '../../protocol/basics'
import { causeOf } from '../../protocol/decode'
import type { RoomNode } from '../../runtime/algorithm'
import { Handover } from '../../runtime/handover'
import { missingClassEntries } from './class-entries'
import type { Change, DirectoryMessage, DirectoryMessageOf, Version } from './messages'
import { UpdateConfirmed } from './notes'
import { bestOf, isSameVersion, type Replica } from './replica'
import type { SingleMaster } from './textbook/single-master'

/** The request number of an update that the master makes by itself. */
export const UNASKED = 0
/** The round of the lab's first view, whose master makes no claim. */
export const FIRST_ROUND = 0
const NOTED_DN_CHARS = 64

/** How the trace names an update. */
export const notedDn = (operations: Operation[]): string =>
  shorten(operations[0]?.dn ?? '', NOTED_DN_CHARS)

export type ToMaster = DirectoryMessageOf<'promise' | 'fetched' | 'update'>

export class Master {
  private readonly handover: Handover<DirectoryMessageOf<'promise'>, never>
  private promised = new Map<PeerId, Version>()
  private fetchingFrom?: PeerId
  private hasConfirmed = false
  private confirmedUpTo = 0
  /** Each tab's update that waits for the directory's first one to be confirmed. */
  private readonly waiting = new Map<PeerId, DirectoryMessageOf<'update'>>()

  constructor(
    private readonly node: RoomNode<DirectoryMessage>,
    private readonly replica: Replica,
    private readonly replication: SingleMaster<Change>,
    readonly round: number,
    private readonly onBegin: () => void,
  ) {
    this.handover = new Handover<DirectoryMessageOf<'promise'>, never>(
      node,
      { combine: (promises) => void this.takeOver(promises) },
      node.id,
    )
  }

  get waitingFor(): PeerId[] {
    if (this.fetchingFrom) return [this.fetchingFrom]
    const unpromised = this.round === FIRST_ROUND ? [] : this.handover.awaited
    return [...new Set([...unpromised, ...this.replication.awaited()])]
  }

  claim(): void {
    this.node.broadcast({ type: 'claim', round: this.round })
    this.onMessage(this.node.id, {
      type: 'promise',
      round: this.round,
      version: this.replica.version,
    })
  }

  onMessage(from: PeerId, message: ToMaster): void {
    if (message.type === 'promise') this.handover.onOffer(from, message)
    else if (message.type === 'update') this.onUpdate(from, message)
    else if (from === this.fetchingFrom) {
      this.fetchingFrom = undefined
      this.replica.restore(message.snapshot)
      this.begin()
    }
  }

  private onUpdate(from: PeerId, update: DirectoryMessageOf<'update'>): void {
    // Until all have confirmed one update, the others may not know that the lab is open, and may
    // start it anew without this tab. Unconfirmed updates here must not then outnumber theirs.
    if (this.round === FIRST_ROUND && !this.hasConfirmed && this.replication.awaited().length > 0) {
      this.waiting.set(from, update)
      return
    }
    // A repeat changes nothing, but is still replicated, since some replicas may lack it.
    const repeat = this.replica.hasApplied(from, update.request)
    this.commit(from, update.request, repeat ? [] : update.operations)
  }

  private takeOver(promises: Map<PeerId, { version: Version }>): void {
    this.promised = new Map([...promises].map(([id, { version }]) => [id, version]))
    // This tab promised first, and its own copy is to win a tie.
    const [holder, latest] = bestOf([...this.promised].reverse(), ([, version]) => version) ?? []
    if (!holder || !latest || isSameVersion(latest, this.replica.version)) return this.begin()
    this.fetchingFrom = holder
    this.node.send(holder, { type: 'fetch', round: this.round })
  }

  begin(): void {
    const { node, replica, round } = this
    // If some of us went on apart, the copy that we took now differs from any others of its branch.
    if ([...this.promised.values()].some(({ branch }) => branch > replica.version.branch))
      replica.branchIn(node.view.number)
    replica.useIn(node.view)
    this.confirmedUpTo = replica.version.seq
    // A new replica lists the class by itself, and two such lists may differ.
    const isNew = round === FIRST_ROUND || replica.version.seq === 0
    const behind = node.others.filter(
      (id) => isNew || !isSameVersion(this.promised.get(id) ?? replica.version, replica.version),
    )
    node.send(
      node.others.filter((id) => !behind.includes(id)),
      { type: 'begin', round },
    )
    if (behind.length > 0) node.send(behind, { type: 'begin', round, snapshot: replica.snapshot() })
    this.onBegin()
    this.listNewcomers()
  }

  /** Not while the students may bring a better copy, which these updates could outnumber. */
  listNewcomers(): void {
    const { node, replica } = this
    if (node.otherCopies.whyUnknown) return
    const newcomers = missingClassEntries(replica.tree, node.view.members.map(node.nameOf))
    if (newcomers.length > 0) this.commit(node.id, UNASKED, newcomers)
  }

  private commit(origin: PeerId, request: number, operations: Operation[]): void {
    const { node, replica, round } = this
    let outcome
    try {
      outcome = tryOperations(replica.tree.entries, operations)
      const most = LDAP_LIMITS.directoryChars
      if (
        replica.tree.charsAfter(outcome.effects) > most ||
        JSON.stringify(outcome).length > most
      ) {
        throw new Error(`The directory is full: it holds at most ${grouped(most)} characters.`)
      }
    } catch (error) {
      return node.send(origin, { type: 'refused', request, cause: causeOf(error) })
    }
    const { effects, warnings } = outcome
    this.replication.update({ origin, request, effects }, (seq) => {
      node.note(UpdateConfirmed, {
        round,
        seq,
        asked: { origin, request, dn: notedDn(operations) },
      })
      if (request !== UNASKED) node.send(origin, { type: 'done', request, warnings })
      this.hasConfirmed = true
      replica.noteConfirmed((this.confirmedUpTo = seq))
      for (const [from, update] of this.waiting) {
        this.waiting.delete(from)
        this.onUpdate(from, update)
      }
    })
    replica.noteConfirmed(this.confirmedUpTo)
  }
}
