import * as v from 'valibot'
import { Count, Label } from './basics'

/** What the runtime wraps round an algorithm's message. The sender is the link, not a field. */
export const Envelope = v.object({
  algorithm: Label,
  epoch: Count,
  view: Count,
  /** The sender's trace clock, in the order of that view's members. */
  clock: v.array(Count),
  sendSeq: Count,
  message: v.unknown(),
})
export type Envelope = v.InferOutput<typeof Envelope>

export const Typed = v.object({ type: Label })
