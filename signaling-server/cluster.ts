import { randomUUID } from 'node:crypto'
import type { Server } from 'socket.io'
import * as v from 'valibot'
import { Finite, Profile } from '../shared/protocol/basics'
import { match } from '../shared/protocol/decode'
import { Admission } from '../shared/protocol/signaling'
import type { RedisLink } from './redis'
import type { Registry } from './registry'
import { Room } from './room'

const REPEAT_MS = 1_000
const SILENT_MS = 5_000

/** All the tabs that one process has in one room. */
const Share = v.object({
  process: v.string(),
  code: v.string(),
  openedAt: Finite,
  tabs: v.array(
    v.object({
      profile: Profile,
      socketId: v.string(),
      connectedAt: Finite,
      admission: v.optional(Admission),
    }),
  ),
})
type Share = v.InferOutput<typeof Share>

/**
 * Mirrors every process's tabs into every other's rooms. Redis only carries messages and stores
 * nothing: each process repeats what it has, and what is not repeated is forgotten.
 */
export function joinCluster(io: Server, registry: Registry, redis: RedisLink): () => void {
  const process = randomUUID()
  const heard = new Map<string, { share: Share; at: number }>()
  io.adapter(redis.adapter)

  function shareOf({ code, openedAt, occupants }: Room): Share {
    const tabs = [...occupants.values()]
      .filter((tab) => tab.process === undefined)
      .map(({ profile, socketId, connectedAt, admission }) => ({
        profile,
        socketId,
        connectedAt,
        admission,
      }))
    return { process, code, openedAt, tabs }
  }

  function mirror(share: Share): void {
    const room = registry.rooms.get(share.code) ?? new Room(share.code, share.openedAt)
    room.openedAt = Math.min(room.openedAt, share.openedAt)
    for (const tab of share.tabs) {
      const known = room.occupants.get(tab.profile.id)
      if (known?.socketId === tab.socketId) known.admission = tab.admission
      // A tab that has moved between processes belongs where it connected last.
      if (known && known.connectedAt >= tab.connectedAt) continue
      registry.rooms.set(room.code, room)
      room.add({
        ...tab,
        process: share.process,
        // Its own process tells it who comes and goes.
        emit: (event, payload) => event === 'parcels' && io.to(tab.socketId).emit(event, payload),
        ask: () => Promise.reject(new Error('That tab is at another process.')),
        disconnect: () => io.in(tab.socketId).disconnectSockets(true),
      })
    }
    for (const known of room.occupants.values()) {
      const listed = share.tabs.some(({ socketId }) => socketId === known.socketId)
      if (known.process === share.process && !listed) registry.release(room, known)
    }
    room.followHost()
  }

  io.on('share', (raw: unknown) => {
    const share = match(Share, raw)
    if (!share) return
    heard.set(`${share.process} ${share.code}`, { share, at: performance.now() })
    mirror(share)
  })
  registry.onChange = (room) => io.serverSideEmit('share', shareOf(room))
  const timer = setInterval(() => {
    for (const share of [...registry.rooms.values()].map(shareOf)) {
      if (share.tabs.length > 0) io.serverSideEmit('share', share)
    }
    for (const [key, { share, at }] of heard) {
      if (performance.now() - at > SILENT_MS && heard.delete(key)) mirror({ ...share, tabs: [] })
    }
  }, REPEAT_MS)

  return () => {
    clearInterval(timer)
    registry.onChange = undefined
  }
}
