// What a name's owner does with a query or a write that has reached it.

import { DNS_LIMITS } from '../../formats/dns/records'
import { hashKey } from '../../helpers/key-ring'
import { grouped } from '../../helpers/wording'
import { causeOf } from '../../protocol/decode'
import type { RoomNode } from '../../runtime/algorithm'
import { applyEdits, deletesNothing, namesOf, recordsOf, stampOf } from './entry'
import type { LostNames } from './lost-names'
import type { DnsMessage, DnsMessageOf, Entry, Refusals } from './messages'
import { describeHolders, DnsAnswered, DnsStored } from './notes'
import { CarefulDenial } from './options'
import type { Store } from './store'

const NOTED_NAMES = 2

const stateOf = (entry: Entry): { name: string; stamp: number; exists: boolean } => ({
  name: entry.name,
  stamp: stampOf(entry),
  exists: recordsOf(entry).length > 0,
})

export class Owner {
  constructor(
    private readonly node: RoomNode<DnsMessage>,
    private readonly store: Store,
    private readonly lostNames: LostNames,
  ) {}

  /** Returns false if it cannot answer yet, because the records may still be on their way here. */
  answer({ origin, request, hops, name, wanted }: DnsMessageOf<'query'>): boolean {
    const { node, lostNames } = this
    const entry = this.store.entry(name)
    const all = recordsOf(entry)
    const records = all.filter(
      ({ type }) => wanted === 'ANY' || type === wanted || type === 'CNAME',
    )
    const careful = node.option(CarefulDenial)
    if (careful && records.length === 0 && !lostNames.settled) return false

    const lost = lostNames.lostHolders(hashKey(name))
    let cause: string | undefined
    if (careful && records.length === 0) {
      if (lost) {
        const names = describeHolders(lost, node.nameOf)
        cause = `Every tab that would hold ${name} is out of reach: ${names}.`
      } else if (entry.cells.length === 0 && !node.hasMajority()) {
        cause = `This part of the room has no majority, so ${name} may exist in another.`
      } else if (entry.cells.length === 0 && node.otherCopies.whyUnknown) {
        cause = `${node.otherCopies.whyUnknown} One of them may hold ${name}.`
      }
    }
    const status = cause ? 'SERVFAIL' : all.length > 0 ? 'NOERROR' : 'NXDOMAIN'
    const sure = careful
      ? lostNames.settled && node.hasMajority() && !lost && !cause
      : status === 'NXDOMAIN'
    node.note(DnsAnswered, { ...stateOf(entry), status, sure })
    node.send(origin, { type: 'answer', request, hops, status, records, cause })
    return true
  }

  write({ origin, request, changes }: DnsMessageOf<'write'>): void {
    const { node, store } = this
    const id = `${origin}:${request}`
    // Stored in place of the id, so that a repeat of the write gets the same reply.
    const idInVain = `${id}:absent`
    const refused: Refusals = []
    const entries = changes.flatMap(({ name, edits }) => {
      const entry = store.entry(name)
      // A write that is repeated after a view change must not undo what came in between.
      if (entry.writes.includes(id) || entry.writes.includes(idInVain)) return [entry]
      try {
        if (!store.holdings.has(name) && store.holdings.size >= DNS_LIMITS.namesPerNode) {
          throw new Error(
            `Its owner is full: a tab holds ${grouped(DNS_LIMITS.namesPerNode)} names.`,
          )
        }
        const edited = applyEdits(entry, edits, node.now(), node.id)
        const inVain = edits.every((edit) => deletesNothing(entry, edit))
        return [{ ...edited, writes: [inVain ? idInVain : id] }]
      } catch (error) {
        refused.push({ name, cause: causeOf(error) })
        return []
      }
    })
    if (refused.length > 0) node.send(origin, { type: 'written', request, names: [], refused })
    const absent = namesOf(entries.filter(({ writes }) => writes.includes(idInVain)))
    store.place(entries, (stored, holders) => {
      for (const entry of stored.slice(0, NOTED_NAMES)) {
        node.note(DnsStored, { ...stateOf(entry), holders, majority: node.hasMajority() })
      }
      const names = namesOf(stored)
      node.send(origin, {
        type: 'written',
        request,
        names: names.filter((name) => !absent.includes(name)),
        refused: absent
          .filter((name) => names.includes(name))
          .map((name) => ({ name, cause: 'No such record.', absent: true })),
      })
    })
  }
}
