// What the lab sends and stores, and its bounds.

import * as v from 'valibot'
import { Count, Label, messageType, PeerId, PeerIds } from '../../protocol/basics'
import { Formerly } from '../../runtime/kept/lasting-ids'
import { Operation, Value } from './operations'
import { ENTRIES_PER_MESSAGE } from './textbook/raft'

export const SERVERS = { fewest: 3, byDefault: 5, most: 7 }
/** There is no compaction. A leader whose log is this long refuses further commands. */
export const MOST_ENTRIES = 2_000

const Command = v.object({ client: Label, serial: Count, operation: Operation })
export type Command = v.InferOutput<typeof Command>

const Entry = v.object({ term: Count, command: Command })

/** Each by its lasting id, which is that of the tab that was chosen. */
export const Servers = v.pipe(PeerIds, v.nonEmpty())

export const Stored = v.object({
  currentTerm: Count,
  votedFor: v.nullable(PeerId),
  log: v.pipe(v.array(Entry), v.readonly()),
})
export type Stored = v.InferOutput<typeof Stored>

const appendEntries = {
  term: Count,
  prevLogIndex: Count,
  prevLogTerm: Count,
  leaderCommit: Count,
  entries: v.pipe(v.array(Entry), v.maxLength(ENTRIES_PER_MESSAGE)),
}
const appendEntriesReply = { term: Count, success: v.boolean(), index: Count }

const BetweenServers = v.variant('type', [
  messageType('RequestVote', { term: Count, lastLogIndex: Count, lastLogTerm: Count }),
  messageType('RequestVoteReply', { term: Count, voteGranted: v.boolean() }),
  messageType('AppendEntries', appendEntries),
  messageType('AppendEntriesReply', appendEntriesReply),
  // The same two when they are routine. Under these names the diagram can leave them out.
  messageType('heartbeat', appendEntries),
  messageType('heartbeat-reply', appendEntriesReply),
])
export type BetweenServers = v.InferOutput<typeof BetweenServers>

const ToClient = v.variant('type', [
  messageType('ClientReply', { serial: Count, result: v.nullable(Value) }),
  messageType('log-full', { serial: Count }),
  /** A new leader tells the tabs that are not servers. */
  messageType('leader', { term: Count }),
])
export type ToClient = v.InferOutput<typeof ToClient>

export const Message = v.variant('type', [
  BetweenServers,
  ToClient,
  messageType('ClientRequest', { command: Command }),
  Formerly,
])
export type Message = v.InferOutput<typeof Message>
