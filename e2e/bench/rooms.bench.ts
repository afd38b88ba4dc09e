// One server process, on loopback, with 50 rooms of 30 sockets that exchange signals for 10 s.

import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { io, type Socket } from 'socket.io-client'
import { quantile } from '../../shared/helpers/statistics'
import { PROTOCOL_VERSION } from '../../shared/protocol/limits'
import type { Parcel, Welcome } from '../../shared/protocol/signaling'
import { startCommand } from '../support/command'
import type { Benchmark } from './harness'

const [ROOMS, TABS, SECONDS] = [50, 30, 10]
/** About the size of an offer. */
const SIGNAL_CHARS = 600

const benchmark: Benchmark = async (report) => {
  const server = await startCommand(['--port', '0'])
  const memoryMb = (): string =>
    (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1_024).toFixed(0)
  const emptyMb = memoryMb()
  const latenciesMs: number[] = []
  const join = async (room: string): Promise<{ socket: Socket; id: string }> => {
    const socket = io(`http://127.0.0.1:${server.port}`, {
      transports: ['websocket'],
      forceNew: true,
      reconnection: false,
    })
    socket.on('parcels', (parcels: Parcel[]) => {
      for (const [, , body] of parcels) latenciesMs.push(performance.now() - Number(body))
    })
    const secret = randomBytes(16).toString('hex')
    const request = { protocol: PROTOCOL_VERSION, room, name: 'Tab', intent: 'either', secret }
    return {
      socket,
      id: ((await socket.timeout(30_000).emitWithAck('join', request)) as Welcome).self.id,
    }
  }
  const rooms: Awaited<ReturnType<typeof join>>[][] = []
  try {
    while (rooms.length < ROOMS) {
      rooms.push(
        await Promise.all(Array.from({ length: TABS }, () => join(`room-${rooms.length}`))),
      )
    }
    await sleep(1_000)
    const startedAt = performance.now()
    for (let turn = 0; turn < SECONDS * ROOMS; turn++) {
      const tabs = rooms[turn % ROOMS] ?? []
      tabs.forEach(({ socket }, index) => {
        const to = tabs[(index + 1) % TABS]?.id
        socket.emit('parcels', [[to, 'signal', String(performance.now()).padEnd(SIGNAL_CHARS)]])
      })
      await sleep(Math.max(0, startedAt + ((turn + 1) * 1_000) / ROOMS - performance.now()))
    }
    await sleep(500)
    const sent = ROOMS * TABS * SECONDS
    report({
      name: 'signals delivered',
      value: `${latenciesMs.length} of ${sent}`,
      target: 'all',
      met: latenciesMs.length === sent,
    })
    report({
      name: 'latency: median, 99th percentile',
      value: [0.5, 0.99].map((p) => `${quantile(latenciesMs, p).toFixed(1)} ms`).join(', '),
    })
    report({
      name: "the server's resident memory",
      value: `${memoryMb()} MB, from ${emptyMb} MB empty`,
    })
  } finally {
    for (const { socket } of rooms.flat()) socket.disconnect()
    await server.stop()
  }
}

export default benchmark
