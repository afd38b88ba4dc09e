import type { Server as HttpServer } from 'node:http'
import type { Server as HttpsServer } from 'node:https'
import type { AddressInfo } from 'node:net'
import { isDeepStrictEqual } from 'node:util'
import { Server } from 'socket.io'
import type { Allowance } from '../shared/helpers/allowance'
import type { IceServer } from '../shared/protocol/signaling'
import { lanAddresses, type LanAddress } from './addresses'
import { joinCluster } from './cluster'
import type { RedisLink } from './redis'
import { Connection, type Context } from './connection'
import { guardEngine } from './gate'
import type { Askable } from './gateways/ask-room'
import { readInterfaces, watchInterfaces, type Interfaces } from './interfaces'
import type { LectureOffer } from './lecture-offer'
import { allowanceFor, SERVER_LIMITS, type ServerLimits } from './limits'
import { Lobby } from './lobby'
import { Registry } from './registry'
import { Tickets } from './tickets'

/** Tabs retry at least once a second, so a class is back well within this time. */
const SETTLE_MS = 2_000

export interface SignalingOptions {
  /** Signs tickets. A restarted server needs the same one. */
  key: string
  iceServers?: IceServer[]
  /** Share the rooms with the other processes that use this Redis. */
  redis?: RedisLink
  lecture?: LectureOffer
  limits?: Partial<ServerLimits>
  /** How long after starting newcomers wait, in case a running class is about to return. */
  settleMs?: number
  /** This machine's addresses have changed. */
  onAddresses?(addresses: LanAddress[]): void
}

export interface Signaling {
  stats(): { rooms: number; tabs: number; dropped: number }
  /** The room's tabs that are in no group, at this process or another, for a gateway to ask. */
  tabsIn(room: string): Askable[]
  close(): Promise<void>
}

/** Admits tabs, introduces them, and relays for pairs with no direct link. */
export function attachSignaling(
  http: HttpServer | HttpsServer,
  stunPort: () => number | null,
  options: SignalingOptions,
): Signaling {
  const limits = { ...SERVER_LIMITS, ...options.limits }
  const registry = new Registry(new Tickets(options.key), limits.rooms)
  const visitors = new Map<string, { sockets: number; joins: Allowance }>()
  let dropped = 0
  const connections = new Set<Connection>()
  let addresses = lanAddresses()
  const follow = (interfaces: Interfaces): void => {
    const current = lanAddresses(interfaces)
    if (isDeepStrictEqual(current, addresses)) return
    addresses = current
    for (const connection of connections) connection.welcomeAgain()
    options.onAddresses?.(addresses)
  }
  const stopWatching = watchInterfaces(follow)

  const io = new Server(http, {
    serveClient: false,
    // Vite's own socket shares this server during development. See refuseStrayUpgrades.
    destroyUpgrade: false,
    maxHttpBufferSize: limits.socketMessageBytes,
    pingInterval: 5_000,
    pingTimeout: 10_000,
    connectTimeout: limits.joinWithinMs,
  })
  guardEngine(io.engine)
  const leaveCluster = options.redis && joinCluster(io, registry, options.redis)
  const context: Context = {
    registry,
    limits,
    lectureKey: options.lecture?.key,
    lobby: new Lobby(),
    settled: new Promise((resolve) => setTimeout(resolve, options.settleMs ?? SETTLE_MS).unref()),
    network: () => ({
      addresses: addresses.map(({ address }) => address),
      interfaceNames: addresses.map(({ interfaceName }) => interfaceName),
      stunPort: stunPort(),
      iceServers: options.iceServers ?? [],
    }),
    port: () => (http.address() as AddressInfo | null)?.port,
    mayJoin: (address) => visitors.get(address)?.joins.take(1, performance.now()) ?? false,
    onDropped: () => dropped++,
  }

  io.use(({ handshake }, next) => {
    const full = (visitors.get(handshake.address)?.sockets ?? 0) >= limits.socketsPerAddress
    next(full ? new Error('Too many tabs are connected from this address.') : undefined)
  })
  io.on('connection', (socket) => {
    const { address } = socket.handshake
    const visitor = visitors.get(address) ?? {
      sockets: 0,
      joins: allowanceFor(limits.joinsPerAddress),
    }
    visitors.set(address, visitor)
    visitor.sockets++
    // The tab may be on this machine, at an address that it has only just been given.
    follow(readInterfaces())
    const connection = new Connection(socket, context)
    connections.add(connection)
    socket.on('disconnect', () => {
      visitor.sockets--
      connections.delete(connection)
    })
  })
  const sweep = setInterval(() => {
    for (const [address, { sockets, joins }] of visitors) {
      if (sockets === 0 && joins.isFull(performance.now())) visitors.delete(address)
    }
  }, 60_000).unref()

  return {
    stats: () => ({
      rooms: registry.rooms.size,
      tabs: [...registry.rooms.values()].reduce((sum, room) => sum + room.occupants.size, 0),
      dropped,
    }),
    tabsIn: (room) => registry.rooms.get(room)?.mesh() ?? [],
    close() {
      clearInterval(sweep)
      stopWatching()
      leaveCluster?.()
      // Closing socket by socket would tell the last tabs that all the others had gone.
      for (const room of registry.rooms.values()) room.occupants.clear()
      const closed = io.close()
      http.closeAllConnections()
      return closed.finally(() => options.redis?.close())
    },
  }
}
