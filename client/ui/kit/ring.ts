import type { PeerId } from '../../../shared/protocol/basics'

export interface Point {
  x: number
  y: number
}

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
  const places = new Map(ids.map((id, index) => [id, (2 * Math.PI * index) / ids.length]))
  const at = (id: PeerId, outwards = 0): Point => {
    const angle = places.get(id)
    if (angle === undefined || ids.length === 1) return { x: 0, y: angle === 0 ? -outwards : 0 }
    return { x: (radius + outwards) * Math.sin(angle), y: -(radius + outwards) * Math.cos(angle) }
  }
  const line = (from: PeerId, to: PeerId): string => {
    const [a, b] = [at(from), at(to)]
    const trim = (disc + 4) / (Math.hypot(b.x - a.x, b.y - a.y) || 1)
    const [dx, dy] = [(b.x - a.x) * trim, (b.y - a.y) * trim]
    return `M${a.x + dx} ${a.y + dy}L${b.x - dx} ${b.y - dy}`
  }
  return { radius, disc, at, line }
}
