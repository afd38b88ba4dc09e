import type { PeerId } from '../../../shared/protocol/basics'
import { onCircle, towards, type Point } from './curves'

/** Peers round a circle centred on (0, 0), the first at the top. */
export interface Ring {
  radius: number
  /** The radius of each peer's disc. */
  disc: number
  /** `outwards` moves the point away from the centre. The centre stands for an unknown peer. */
  at(id: PeerId, outwards?: number): Point
  /** From the edge of one disc to the edge of another, as an SVG path. */
  line(from: PeerId, to: PeerId): string
}

export function layRing(ids: readonly PeerId[], radius: number): Ring {
  const disc = Math.min(21, (Math.PI * radius) / ids.length - 1.5)
  const turns = new Map(ids.map((id, index) => [id, index / ids.length]))
  const at = (id: PeerId, outwards = 0): Point => {
    const turn = turns.get(id)
    if (turn === undefined) return { x: 0, y: 0 }
    // A peer that is alone sits in the centre.
    return onCircle(turn, (ids.length > 1 ? radius : 0) + outwards)
  }
  const line = (from: PeerId, to: PeerId): string => {
    const [a, b] = [at(from), at(to)]
    const [start, end] = [towards(a, b, disc + 4), towards(b, a, disc + 4)]
    return `M${start.x} ${start.y}L${end.x} ${end.y}`
  }
  return { radius, disc, at, line }
}
