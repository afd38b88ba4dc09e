import * as v from 'valibot'
import { Count, Finite, Label, PeerId, PeerIds } from './basics'
import type { Schema } from './decode'

export const PREVIEW_CHARS = 240

const common = {
  node: PeerId,
  /** 1, 2, 3… at each node. */
  seq: Count,
  /** By the node's own hardware clock, so comparable only between tabs on one machine. */
  at: Finite,
  view: Count,
  lab: Label,
  /** Rises when the lab is reset. */
  epoch: Count,
  type: Label,
}

const SendEvent = v.object({
  ...common,
  kind: v.literal('send'),
  algorithm: Label,
  to: PeerIds,
  preview: v.pipe(v.string(), v.maxLength(PREVIEW_CHARS)),
})

const ReceiveEvent = v.object({
  ...common,
  kind: v.literal('receive'),
  algorithm: Label,
  from: PeerId,
  sendSeq: Count,
})

const NoteEvent = v.object({
  ...common,
  kind: v.literal('note'),
  data: v.unknown(),
  /** The trace's vector clock: for each member of the view, its last event in this one's past. */
  clock: v.record(PeerId, Count),
})

export const TraceEvent = v.variant('kind', [SendEvent, ReceiveEvent, NoteEvent])
export type TraceEvent = v.InferOutput<typeof TraceEvent>
export type Note<Data = unknown> = Omit<v.InferOutput<typeof NoteEvent>, 'data'> & { data: Data }

/** A kind of note. It is the only link between an algorithm and the checks that judge it. */
export interface NoteType<Data> {
  readonly type: string
  readonly schema: Schema<Data>
}

export function defineNote<Data>(type: string, schema: Schema<Data>): NoteType<Data> {
  return { type, schema }
}

export const Verdict = v.object({
  check: Label,
  /** How many cases the check has examined. With none it has proved nothing yet. */
  judged: Count,
  gaveUp: v.optional(v.string()),
  violation: v.optional(
    v.object({
      message: v.string(),
      /** The run of the lab in which it happened. */
      epoch: v.optional(Count),
      events: v.array(v.object({ node: PeerId, seq: Count, type: Label })),
      exhibit: v.optional(v.unknown()),
    }),
  ),
})
export type Verdict = v.InferOutput<typeof Verdict>

/** What `node.log` writes. */
export const Logged = defineNote('log', v.object({ text: v.string() }))
