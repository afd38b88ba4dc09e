import { groupBy } from '../../helpers/collections'
import type { PeerId } from '../../protocol/basics'
import type { Note, NoteType } from '../../protocol/trace'

/** Two times between which something surely happened. Either may be infinite. */
export interface Span {
  earliest: number
  latest: number
}

/**
 * What a check may know: the notes of its lab since the last reset. The trace is never complete.
 * Old notes are forgotten, new ones are on their way, and a dead tab's last ones never come. So a
 * check must report a violation only from notes that it has, never because one is missing.
 */
export interface Evidence {
  /** Each node's notes are in its own order, with no gap; nodes are interleaved in any way. */
  notes<Data>(type: NoteType<Data>): Note<Data>[]
  /** The last event that has come from a node. */
  knownUpTo(node: PeerId): number
  nameOf(node: PeerId): string
  /** Whether a node is closed, dead or asleep now. One behind an injected fault is still there. */
  isGone(node: PeerId): boolean
  /** Whether it is gone, and already was when that note was made. */
  goneBefore(node: PeerId, note: Note): boolean
  /** True in the simulator, where `at` is true time and may be compared between nodes. */
  sharedClock: boolean
  /** When a note was made, on one clock for all nodes. Spans that overlap tell of no order. */
  when(note: Note): Span
}

export interface Finding {
  judged: number
  /** `message` says what broke in one sentence, and `events` are the notes that show it.
   * An `exhibit` is data for the lab's panel to draw. */
  violation?: { message: string; events: Note[]; exhibit?: unknown }
  /** Says why some cases could not be decided. */
  gaveUp?: string
}

export interface Check {
  id: string
  lab: string
  /** The property, as a short statement. */
  title: string
  judge(evidence: Evidence): Finding
}

/** Meaningful only if a's node was in b's view; the clock has no entry for any other. */
export function happenedBefore(a: Note, b: Note): boolean {
  return a.node === b.node ? a.seq < b.seq : a.seq <= (b.clock[a.node] ?? 0)
}

export function byNode<Data>(notes: readonly Note<Data>[]): Map<PeerId, Note<Data>[]> {
  return groupBy(notes, ({ node }) => node)
}
