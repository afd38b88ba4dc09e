import * as v from 'valibot'
import { Count, isCount, Label } from './basics'

/** What the runtime wraps round an algorithm's message. The link tells who the sender is. */
export const Envelope = v.object({
  algorithm: Label,
  epoch: Count,
  view: Count,
  /** The sender's trace clock, in the order of that view's members. */
  // `v.array` would copy it, and make an object for each entry, in every message.
  clock: v.custom<number[]>((clock) => Array.isArray(clock) && clock.every(isCount)),
  sendSeq: Count,
  message: v.unknown(),
})
export type Envelope = v.InferOutput<typeof Envelope>

/** Builds the envelope's JSON by hand, because `body` is JSON already. */
export function seal(stamp: Omit<Envelope, 'message'>, body: string): string {
  const { algorithm, epoch, view, clock, sendSeq } = stamp
  const numbers = `"epoch":${epoch},"view":${view},"clock":[${clock.join()}],"sendSeq":${sendSeq}`
  return `{"algorithm":${JSON.stringify(algorithm)},${numbers},"message":${body}}`
}

export const Typed = v.object({ type: Label })
