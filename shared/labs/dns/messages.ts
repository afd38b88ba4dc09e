import * as v from 'valibot'
import { RECORD_TYPES } from '../../formats/dns/records'
import { DnsData, DnsName, DnsRecords, DnsStatus, Ttl } from '../../formats/dns/schemas'
import { Count, Label, messageType, PeerId, PeerIds } from '../../protocol/basics'
import { Hops } from './pastry/messages'

const Cause = v.pipe(v.string(), v.maxLength(4_096))

/** With no `ttl` it deletes: one record, or with empty `data` all of that type (ANY for all). */
const Edit = v.object({
  type: v.picklist([...RECORD_TYPES, 'ANY']),
  data: DnsData,
  ttl: v.optional(Ttl),
})
export type Edit = v.InferOutput<typeof Edit>

const Change = v.object({ name: DnsName, edits: v.array(Edit) })
export type Change = v.InferOutput<typeof Change>

/** A stored edit. A stored delete is called a tombstone. */
const Cell = v.object({ ...Edit.entries, stamp: Count, by: PeerId })
export type Cell = v.InferOutput<typeof Cell>

/** All that is stored for one name. `writes` has the latest write ids, so none applies twice. */
export const Entry = v.object({ name: DnsName, cells: v.array(Cell), writes: v.array(Label) })
export type Entry = v.InferOutput<typeof Entry>

/** The majority views with a number above `after`, up to `upTo`. */
const Missed = v.object({
  after: Count,
  upTo: Count,
  /** The members of the last of them. */
  last: v.optional(PeerIds),
  /** The number of the majority view that came next, unless that one was told to go on. */
  next: v.optional(Count),
})
export type Missed = v.InferOutput<typeof Missed>

/**
 * A past view's members, and those of them who have not handed over their records since. An empty
 * `members` stands for views that no tab here took part in.
 */
export const PastView = v.object({
  view: Count,
  members: PeerIds,
  missing: PeerIds,
  /** With no members: the views that it stands for. */
  missed: v.optional(Missed),
  /** The number that it had. Once the room has begun again, `view` is 0, which comes before all. */
  formerly: v.optional(Count),
})
export type PastView = v.InferOutput<typeof PastView>

const HolderLog = v.object({
  /** The last majority view in which a handover was completed. */
  view: Count,
  inUse: v.boolean(),
  /** Set until a handover has shown whether any name was ever written. */
  mayBeInUse: v.optional(v.boolean()),
  pastViews: v.pipe(v.array(PastView), v.maxLength(64)),
  /** The past views whose missing holders the room has stopped waiting for. */
  lost: v.pipe(v.array(PastView), v.maxLength(64)),
})
export type HolderLog = v.InferOutput<typeof HolderLog>

/** What is kept of a node's log. Work that an earlier release stored has little or none of it. */
export const KeptLog = v.partial(
  v.object({ ...v.omit(HolderLog, ['lost']).entries, lastMajority: Count }),
)
export type KeptLog = v.InferOutput<typeof KeptLog>

const routed = { origin: PeerId, request: Count, hops: Hops }
/** `absent` marks a delete that found no record. It leaves its tombstone all the same. */
const Refusals = v.array(v.object({ name: DnsName, cause: Cause, absent: v.optional(v.boolean()) }))
export type Refusals = v.InferOutput<typeof Refusals>

export const DnsMessage = v.variant('type', [
  messageType('query', { ...routed, name: DnsName, wanted: Label }),
  messageType('answer', {
    request: Count,
    hops: Hops,
    status: DnsStatus,
    records: DnsRecords,
    cause: v.optional(Cause),
  }),
  messageType('write', { ...routed, changes: v.array(Change) }),
  messageType('written', { request: Count, names: v.array(DnsName), refused: Refusals }),
  messageType('copy', { batch: Count, holders: PeerIds, entries: v.array(Entry) }),
  messageType('copied', { batch: Count }),
  messageType('handover', { origin: PeerId, hops: Hops, entries: v.array(Entry) }),
  messageType('placed', { holders: PeerIds, names: v.array(DnsName) }),
  /** `inherited` are the nodes whose records the sender was given, and has handed over too. */
  messageType('ready', { holderLog: HolderLog, inherited: PeerIds }),
  messageType('settled', { holderLog: HolderLog }),
  messageType('in-use', {}),
  messageType('collect', { request: Count }),
  messageType('holdings', { request: Count, entries: v.array(Entry), last: v.boolean() }),
])
export type DnsMessage = v.InferOutput<typeof DnsMessage>
export type DnsMessageOf<Type extends DnsMessage['type']> = Extract<DnsMessage, { type: Type }>

/** One name's part in a lookup. There are several when aliases were followed. */
const Step = v.object({ name: DnsName, hops: Hops, cached: v.boolean() })
export type Step = v.InferOutput<typeof Step>

/** A finished lookup, as every screen in the room may draw it. */
const FinishedLookup = v.object({
  number: Count,
  name: DnsName,
  type: Label,
  status: DnsStatus,
  steps: v.array(Step),
  gateway: v.boolean(),
})
export type FinishedLookup = v.InferOutput<typeof FinishedLookup>

export const DnsReport = v.object({
  names: Count,
  handingOver: v.boolean(),
  lookups: v.array(FinishedLookup),
})
export type DnsReport = v.InferOutput<typeof DnsReport>
