import type { Shape } from '../protocol/faults'

const BASE_MS = 500
const RESEND_MS = 400
const MOST_RESENDS = 12

/** A timeout that stretches with the room's worst link, so that slow is seldom taken for dead. */
export function patienceMs(roundTripsMs: number[], shapes: Shape[]): number {
  const delayMs = Math.max(0, ...shapes.map((shape) => shape.delayMs + shape.jitterMs))
  const lossRate = Math.min(0.99, Math.max(0, ...shapes.map((shape) => shape.lossRate)))
  // Enough tries that all of them are lost only once in a hundred times.
  const resends = lossRate > 0 ? Math.min(MOST_RESENDS, Math.log(0.01) / Math.log(lossRate)) : 0
  const roundTripMs = Math.max(0, ...roundTripsMs) + 2 * delayMs
  return BASE_MS + 2 * roundTripMs + resends * (RESEND_MS + 1.5 * roundTripMs)
}
