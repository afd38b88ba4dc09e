// What a server tells the pages that draw it.

import * as v from 'valibot'
import { Count, Label, type PeerId } from '../../protocol/basics'
import type { Stored } from './schemas'
import type { Server } from './server'

/** With more, a projector has no room for the commands. */
export const ENTRIES_SHOWN = 8
/** Enough to know a text that the host has hidden. */
const SHOWN_CHARS = 32

export const Report = v.object({
  /** Its place among the servers, from 0. So is `votedFor`. */
  place: Count,
  role: v.picklist(['follower', 'candidate', 'leader']),
  term: Count,
  votedFor: v.nullable(Count),
  votes: Count,
  commitIndex: Count,
  lastIndex: Count,
  /** The log's last entries. A get has no text. */
  entries: v.pipe(
    v.array(v.object({ index: Count, term: Count, key: Label, text: v.optional(Label) })),
    v.maxLength(ENTRIES_SHOWN),
  ),
  /** Absent while the timer is stopped. `start` changes whenever it begins again. */
  timer: v.optional(v.object({ start: Count, lengthMs: Count })),
})
export type Report = v.InferOutput<typeof Report>

/** A crashed server has only what it stored. */
export function reportOf(id: PeerId, servers: PeerId[], stored: Stored, server?: Server): Report {
  const { currentTerm, votedFor, log } = stored
  const { role = 'follower', commitIndex = 0, votes } = server?.state ?? {}
  const before = Math.max(0, log.length - ENTRIES_SHOWN)
  const lengthMs = server?.timers.runningMs
  return {
    place: servers.indexOf(id),
    role,
    term: currentTerm,
    votedFor: votedFor === null ? null : servers.indexOf(votedFor),
    votes: role === 'follower' ? 0 : (votes?.size ?? 0),
    commitIndex,
    lastIndex: log.length,
    entries: log.slice(before).map(({ term, command: { operation } }, i) => ({
      index: before + i + 1,
      term,
      key: operation.key.slice(0, SHOWN_CHARS),
      ...(operation.type === 'put' && { text: operation.value.text.slice(0, SHOWN_CHARS) }),
    })),
    ...(server &&
      lengthMs && { timer: { start: server.timers.starts, lengthMs: Math.round(lengthMs) } }),
  }
}
