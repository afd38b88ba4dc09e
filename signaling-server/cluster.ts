import { randomUUID } from 'node:crypto'
import type { Server } from 'socket.io'
import * as v from 'valibot'
import { pick } from '../shared/helpers/collections'
import { Finite, Profile } from '../shared/protocol/basics'
import { Progress, Teaching } from '../shared/protocol/breakout'
import { match } from '../shared/protocol/decode'
import { Admission } from '../shared/protocol/signaling'
import { relayQuestions } from './cluster-questions'
import type { RedisLink } from './redis'
import type { Registry } from './registry'
import { Room } from './room'
import { YOUNG_ROOM_MS } from './seating'

const REPEAT_MS = 1_000
const SILENT_MS = 5_000
/** A class in groups is large and changes often, so its changes are gathered for this long. */
const GATHER_MS = 10

/** All the tabs that one process has in one room. */
const Share = v.object({
  process: v.string(),
  code: v.string(),
  openings: v.pipe(v.array(Finite), v.nonEmpty()),
  unverifiedOpening: v.optional(Finite),
  createdAt: Finite,
  tookOverAt: Finite,
  teaching: v.optional(Teaching),
  tabs: v.array(
    v.object({
      profile: Profile,
      socketId: v.string(),
      connectedAt: Finite,
      admission: v.optional(Admission),
      progress: v.optional(Progress),
    }),
  ),
})
type Share = v.InferOutput<typeof Share>

/** Tab counts are not used, since both processes must agree. If neither room wins, they merge. */
function prevails(one: Room | Share, other: Room | Share): boolean {
  if (one.tookOverAt !== other.tookOverAt) return one.tookOverAt > other.tookOverAt
  const settled = other.createdAt - one.createdAt >= YOUNG_ROOM_MS
  return settled && Math.min(...one.openings) > Math.max(...other.openings)
}

/**
 * Mirrors every process's tabs into every other's rooms. Redis only carries messages and stores
 * nothing: each process repeats what it has, and what is not repeated is forgotten.
 */
export function joinCluster(io: Server, registry: Registry, redis: RedisLink): () => void {
  const process = randomUUID()
  const heard = new Map<string, { share: Share; at: number }>()
  io.adapter(redis.adapter)
  const askElsewhere = relayQuestions(io, registry, process)

  function shareOf(room: Room): Share {
    const tabs = [...room.occupants.values()]
      .filter((tab) => tab.process === undefined)
      .map((tab) => pick(tab, ['profile', 'socketId', 'connectedAt', 'admission', 'progress']))
    const facts = pick(room, ['code', 'unverifiedOpening', 'createdAt', 'tookOverAt'])
    return {
      ...facts,
      process,
      openings: [...room.openings],
      teaching: room.breakout.teaching,
      tabs,
    }
  }

  /** The room that a share's tabs belong in. There is none if their class has been displaced. */
  function roomFor(share: Share): Room | undefined {
    const present = registry.rooms.get(share.code)
    // An empty share is a class that has ended. Its opening time must not pass to the next class.
    if (share.tabs.length === 0) return present
    if (present && !share.openings.some((opening) => present.openings.has(opening))) {
      if (prevails(present, share)) return undefined
      if (prevails(share, present)) registry.displace(present)
    }
    const room = registry.rooms.get(share.code) ?? new Room(share.code, Math.min(...share.openings))
    for (const opening of share.openings) room.openings.add(opening)
    room.unverifiedOpening ??= share.unverifiedOpening
    room.createdAt = Math.min(room.createdAt, share.createdAt)
    room.tookOverAt = Math.max(room.tookOverAt, share.tookOverAt)
    return room
  }

  function mirror(share: Share): void {
    const room = roomFor(share)
    if (!room) return
    if (share.teaching && share.tabs.length > 0) room.breakout.follow(share.teaching)
    for (const tab of share.tabs) {
      const known = room.occupants.get(tab.profile.id)
      if (known?.socketId === tab.socketId) {
        if (known.profile.seat !== tab.profile.seat) room.tellPeers(known, 'peer', tab.profile)
        if (JSON.stringify(known.progress) !== JSON.stringify(tab.progress))
          room.breakout.tellTeacher()
        known.progress = tab.progress
        known.profile = tab.profile
        known.admission = tab.admission
      }
      // A tab that has moved between processes belongs where it connected last.
      if (known && known.connectedAt >= tab.connectedAt) continue
      registry.rooms.set(room.code, room)
      room.add({
        ...tab,
        process: share.process,
        // Its own process tells it who comes and goes.
        emit: (event, payload) =>
          ['parcels', 'piece'].includes(event) && io.to(tab.socketId).emit(event, payload),
        ask: (question) =>
          askElsewhere({ process: share.process, code: share.code, tab: tab.profile.id, question }),
        disconnect: () => io.in(tab.socketId).disconnectSockets(true),
      })
    }
    for (const known of room.occupants.values()) {
      const listed = share.tabs.some(({ socketId }) => socketId === known.socketId)
      if (known.process === share.process && !listed) registry.release(room, known)
    }
    for (const own of room.occupants.values()) {
      const { teacher, seat } = own.profile
      if (own.process === undefined && teacher && room.inSeat(seat) !== own)
        registry.reseat(room, own)
    }
    room.followHost()
  }

  io.on('share', (raw: unknown) => {
    const share = match(Share, raw)
    if (!share) return
    heard.set(`${share.process} ${share.code}`, { share, at: performance.now() })
    mirror(share)
  })
  const changed = new Set<Room>()
  const gather = (room: Room): void => {
    if (changed.has(room)) return
    changed.add(room)
    setTimeout(() => {
      changed.delete(room)
      const isCurrent = (registry.rooms.get(room.code) ?? room) === room
      if (registry.onChange && isCurrent) io.serverSideEmit('share', shareOf(room))
    }, GATHER_MS).unref()
  }
  registry.onChange = (room) =>
    room.breakout.active ? gather(room) : io.serverSideEmit('share', shareOf(room))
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
