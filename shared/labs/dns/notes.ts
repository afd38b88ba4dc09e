import * as v from 'valibot'
import { DnsName, DnsStatus } from '../../formats/dns/schemas'
import { Count, PeerIds, type PeerId } from '../../protocol/basics'
import { defineNote } from '../../protocol/trace'
import { PastView } from './messages'

/** A name's state at its owner: its newest stamp, and whether it has any record. */
const state = { name: DnsName, stamp: Count, exists: v.boolean() }

/** The replicas have a write. A large import notes only its first few names. */
export const DnsStored = defineNote(
  'stored',
  v.object({ ...state, holders: PeerIds, majority: v.boolean() }),
)

/** An owner answered a query. `sure` means that it claims the answer holds for the whole room. */
export const DnsAnswered = defineNote(
  'answered',
  v.object({ ...state, status: DnsStatus, sure: v.boolean() }),
)

/** The room has stopped waiting for `holders`, which had names that no other tab has. */
export const NamesLost = defineNote(
  'lost',
  v.object({ pastViews: v.array(PastView), holders: PeerIds }),
)

/** Tabs that are long gone have no name of their own, so a name is given just once. */
export function describeHolders(holders: PeerId[], nameOf: (id: PeerId) => string): string {
  return [...new Set(holders.map(nameOf))].join(', ') || 'the former majority'
}
