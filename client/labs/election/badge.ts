import type { PeerId } from '../../../shared/protocol/basics'
import type { Point, Ring } from '../../ui/kit/ring'

/** Where a mark goes: on the disc's inner edge, clear of its name and of its neighbours. */
export const badgeAt = (ring: Ring, id: PeerId): Point => ring.at(id, -ring.disc - 5)
