// When did an event at another tab happen, by the host's clock?
//
// Idea:    no earlier than the host sent the last message that the tab had got, and no later than
//          the tab's trace reached the host. The tab's own clock narrows both ends.
// Assumes: only that a clock measures a wait of up to a second to within 1%.

import * as v from 'valibot'
import { Finite } from '../../protocol/basics'
import type { Span } from '../checks/check'

/** A message left the host at `hostAt`, and came at `ownAt`, by a clock that moves in `stepMs`. */
export const Heard = v.object({ hostAt: Finite, ownAt: Finite, stepMs: Finite })
export type Heard = v.InferOutput<typeof Heard>

const TRUSTED_MS = 1_000
const DRIFT = 0.01

export interface Batch {
  /** By the tab's clock. */
  sentAt: number
  heard?: Heard
  /** By the host's clock, which moves in `hostStepMs`. */
  arrivedAt: number
  hostStepMs: number
}

/** The least time that can really have passed while a tab's clock moved on by so much. */
function atLeast(measuredMs: number): number {
  if (measuredMs >= 0) return Math.min(measuredMs, TRUSTED_MS) * (1 - DRIFT)
  return measuredMs < -TRUSTED_MS ? -Infinity : measuredMs * (1 + DRIFT)
}

/** `at` is the event's time by its own tab's clock. */
export function spanOf(at: number, { sentAt, heard, arrivedAt, hostStepMs }: Batch): Span {
  if (!heard) return { earliest: -Infinity, latest: arrivedAt + hostStepMs }
  const roundingMs = heard.stepMs + hostStepMs
  return {
    earliest: heard.hostAt + atLeast(at - heard.ownAt) - roundingMs,
    latest: arrivedAt - atLeast(Math.max(0, sentAt - at)) + roundingMs,
  }
}
