import type { Server } from 'socket.io'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { joinCluster } from './cluster'
import type { RedisLink } from './redis'
import { Registry } from './registry'
import { joinRequest } from './testing/tab'
import { Tickets } from './tickets'

let listeners: Map<Registry, (share: unknown) => void>

/** A process whose messages reach the others when time moves on. */
function startProcess() {
  const registry = new Registry(new Tickets('test key'), 10)
  const io = {
    adapter: () => undefined,
    on: (event: string, listener: (share: unknown) => void) =>
      event === 'share' && listeners.set(registry, listener),
    serverSideEmit(_: string, share: unknown) {
      const sent = structuredClone(share)
      for (const [other, hear] of listeners) if (other !== registry) setTimeout(() => hear(sent), 5)
    },
  }
  joinCluster(io as unknown as Server, registry, {} as RedisLink)
  return {
    names: () =>
      registry.rooms
        .get('a')
        ?.profiles()
        .map(({ name }) => name),
    join(name: string, more: object = {}) {
      vi.advanceTimersByTime(1)
      const usual = joinRequest('a', 'either')
      const { secret } = usual
      const request = { ...usual, name, ...more }
      const heard: unknown[][] = []
      const reply = registry.admit(request, undefined, {
        socketId: secret,
        connectedAt: Date.now(),
        emit: (...event) => heard.push(event),
        ask: () => Promise.resolve(null),
        disconnect: () => registry.release(reply.room, reply.occupant),
      })
      return { ...reply, heard, back: { intent: 'return', secret, ticket: reply.ticket } }
    },
  }
}

const settle = () => vi.advanceTimersByTime(7_000)

beforeEach(() => {
  vi.useFakeTimers()
  listeners = new Map()
})
afterEach(() => vi.useRealTimers())

test('tabs that open one code at two processes are one class at both', () => {
  const [first, second] = [startProcess(), startProcess()]
  const [ada] = [first.join('Ada'), second.join('Ben')]
  settle()
  expect(second.names()).toEqual(['Ada', 'Ben'])
  expect(ada.room.openings.size).toBe(2)
})

test("the private link takes the teacher's seat from a tab at another process", () => {
  const [first, second] = [startProcess(), startProcess()]
  const laptop = first.join('Ada')
  settle()
  const phone = second.join('Ada', { teacherLink: laptop.ticket })
  settle()
  expect([first.names(), second.names()]).toEqual(Array(2).fill(['Ada', 'Ada (2)']))
  expect(laptop.occupant.profile.teacher).toBe(false)
  expect(phone.heard.at(-1)).toEqual(['peer', laptop.occupant.profile])
})

test('a returning class displaces a newcomer at another process', () => {
  const ada = startProcess().join('Ada')
  vi.clearAllTimers()
  vi.advanceTimersByTime(60_000)
  listeners.clear()
  const [first, second] = [startProcess(), startProcess()]
  const early = second.join('Zed')
  vi.advanceTimersByTime(999)
  expect(first.names()).toEqual(['Zed'])
  first.join('Ada', { ...ada.back, inTouch: 2 })
  settle()
  expect([first.names(), second.names()]).toEqual([['Ada'], ['Ada']])
  expect(early.heard.at(-1)).toMatchObject(['refused', { code: 'superseded' }])
  expect(second.join('Zed', early.back).code).toBe('superseded')
})

test('a leftover tab that reaches a process before that has heard of the class is put out', () => {
  const morning = startProcess().join('Zed')
  vi.clearAllTimers()
  vi.advanceTimersByTime(60_000)
  listeners.clear()
  const first = startProcess()
  first.join('Ada')
  vi.advanceTimersByTime(60_500)
  const second = startProcess()
  const leftover = second.join('Zed', morning.back)
  settle()
  expect([first.names(), second.names()]).toEqual([['Ada'], ['Ada']])
  expect(leftover.heard.at(-1)).toMatchObject(['refused', { code: 'superseded' }])
})
