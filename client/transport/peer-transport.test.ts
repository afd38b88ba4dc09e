import { EventEmitter } from 'node:events'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import type { Parcel } from '../../shared/protocol/signaling'
import { Signal } from '../../shared/runtime/signal'
import { VirtualTime } from '../../shared/simulation/virtual-time'
import { PeerTransport } from './peer-transport'

const browserIs = (userAgent: string) => vi.stubGlobal('navigator', { userAgent })
beforeEach(() => void browserIs('Version/17.0 Safari/605.1.15'))
afterEach(() => void vi.unstubAllGlobals())

/** A tab with eight classmates, of whom half have just dialed it. */
function dialedAndDialing(holdsDials: boolean, connected = true, forMs = 3_000) {
  const time = new VirtualTime(1)
  const [self, ...peers] = [...'012345678'].map((id) => ({ id, seat: id, name: id, since: 0 }))
  const server = {
    ...{ welcomed: new Signal(), peerCame: new Signal(), peerWent: new Signal() },
    ...{ parcelCame: new Signal<Parcel>(), registered: true },
  }
  const made: { at: number; initiator: boolean }[] = []
  const transport = new PeerTransport(
    time,
    server as never,
    { self, peers } as never,
    (initiator) => {
      made.push({ at: time.now(), initiator })
      return Object.assign(new EventEmitter(), { signal() {}, connected }) as never
    },
  )
  transport.holdDials(holdsDials)
  transport.listen({ onPeer() {}, onFrame() {} })
  const offer = JSON.stringify({ dial: 1, data: { type: 'offer', sdp: 'v=0' } })
  for (const id of '1357') server.parcelCame.emit(id, 'signal', offer)
  time.run(forMs)
  return made
}

test.each([
  ['Version/17.0 Mobile/15E148 Safari/604.1', 150],
  ['CriOS/120.0 Mobile/15E148 Safari/604.1', 150],
  ['FxiOS/120.0 Mobile/15E148 Safari/605.1.15', 150],
  ['Chrome/120.0.0.0 Safari/537.36', 0],
  ['Gecko/20100101 Firefox/120.0', 0],
])('in %s, connections start %i ms apart, whether dialed or answered', (userAgent, gapMs) => {
  browserIs(userAgent)
  const made = dialedAndDialing(false)
  expect([made.length, made.filter(({ initiator }) => initiator).length]).toEqual([8, 4])
  const gaps = made.slice(1).map(({ at }, index) => at - made[index].at)
  expect(gaps).toEqual(Array(7).fill(gapMs))
})

test('a tab that holds back its own dials still answers', () => {
  expect(dialedAndDialing(true).map(({ initiator }) => initiator)).toEqual(Array(4).fill(false))
})

test('a tab has two dials under way at a time, but does not wait long for stuck ones', () => {
  const dials = (forMs: number) =>
    dialedAndDialing(false, false, forMs).filter(({ initiator }) => initiator).length
  expect([dials(3_000), dials(6_000)]).toEqual([2, 4])
})
