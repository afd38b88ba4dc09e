import type { PeerId } from '../../../shared/protocol/basics'
import { between, type Point } from './curves'
import type { Ring } from './ring'

/** Where a mark goes: on the disc's inner edge, clear of its name and of its neighbours. */
export const badgeAt = (ring: Ring, id: PeerId): Point => ring.at(id, -ring.disc - 5)

/** With more tabs than this, no arrow fits between two neighbouring discs. */
export const MOST_SPACED = 10

/** A step round the ring, on a track of its own inside the discs. Tracks count from 1. */
export function trackStep(ring: Ring, from: PeerId, to: PeerId, track: number): string {
  const inwards = -ring.disc - 6 - 14 * track
  const [a, b] = [ring.at(from, inwards), ring.at(to, inwards)]
  const end = between(a, b, 0.85)
  return `M${a.x} ${a.y}L${end.x} ${end.y}`
}
