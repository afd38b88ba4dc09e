import * as v from 'valibot'
import { Effects, LdapEntry, Operation } from '../../formats/ldap/entries'
import { Count, Finite, Label, messageType, PeerId, PeerIds } from '../../protocol/basics'
import { SEARCH_SCOPES, SearchResult } from '../../formats/ldap/gateway'

export const VIEWS_REMEMBERED = 16

const ViewNames = v.optional(v.pipe(v.array(Label), v.maxLength(VIEWS_REMEMBERED)))

/**
 * Identifies a replica's last update: its number `seq`, and the view and master's round that made
 * it. `branch` is the last view in which this part went on without knowing the others' updates.
 */
const Version = v.object({
  branch: Count,
  /** The branch that it was on before. Copies from two branches may meet in that very view. */
  branchedFrom: v.optional(Count),
  view: Count,
  round: Count,
  seq: Count,
  /** Who made the last update. Two parts that are out of touch may use the same numbers. */
  by: v.optional(PeerId),
  /** Only at the master of that round: it confirmed no update with a higher number. */
  confirmed: v.optional(Count),
  /** Tabs that have left may have a later copy, and this one has had no real update since. */
  behind: v.optional(v.boolean()),
  /** The latest views in which this copy was in use. An earlier release stored none. */
  usedIn: ViewNames,
  /** The latest views in which its tab never began to follow a master, so that nothing was confirmed. */
  notBegunIn: ViewNames,
})
export type Version = v.InferOutput<typeof Version>

export const Snapshot = v.object({
  version: Version,
  /** Each entry under its name's key. */
  entries: v.array(v.tuple([v.string(), LdapEntry])),
  /** Each tab's last request that took effect. */
  applied: v.array(v.tuple([PeerId, Count])),
})
export type Snapshot = v.InferOutput<typeof Snapshot>

const round = Count

/** What one tab's request does to the entries. */
const Change = v.object({ origin: PeerId, request: Count, effects: Effects })
export type Change = v.InferOutput<typeof Change>

export const DirectoryMessage = v.variant('type', [
  messageType('claim', { round }),
  messageType('promise', { round, version: Version }),
  messageType('fetch', { round }),
  messageType('fetched', { round, snapshot: Snapshot }),
  messageType('begin', { round, snapshot: v.optional(Snapshot) }),
  messageType('update', { round, request: Count, operations: v.array(Operation) }),
  messageType('apply', { round, change: Change }),
  messageType('applied', { round, seq: Count }),
  messageType('done', { request: Count, warnings: v.array(v.string()) }),
  messageType('refused', { request: Count, cause: v.string() }),
])
export type DirectoryMessage = v.InferOutput<typeof DirectoryMessage>
export type DirectoryMessageOf<Type extends DirectoryMessage['type']> = Extract<
  DirectoryMessage,
  { type: Type }
>

/** How much a tab tells the room of the searches that it answered for the gateway. */
export const SERVED_LIMITS = { searches: 3, chars: 200, matches: 100 }

const ServedText = v.pipe(v.string(), v.maxLength(SERVED_LIMITS.chars))
const ServedSearch = v.object({
  askedAt: Finite,
  base: ServedText,
  scope: v.picklist(SEARCH_SCOPES),
  filter: ServedText,
  result: SearchResult,
  inspected: Count,
  found: Count,
  /** The keys of the first entries found. */
  matches: v.pipe(v.array(v.string()), v.maxLength(SERVED_LIMITS.matches)),
})
export type ServedSearch = v.InferOutput<typeof ServedSearch>

export const DirectoryReport = v.object({
  seq: Count,
  entries: Count,
  /** At the master: the replicas that it has yet to hear from. */
  waitingFor: PeerIds,
  /** A page that was loaded before the server was updated does not say. */
  served: v.optional(v.pipe(v.array(ServedSearch), v.maxLength(SERVED_LIMITS.searches)), []),
})
export type DirectoryReport = v.InferOutput<typeof DirectoryReport>
