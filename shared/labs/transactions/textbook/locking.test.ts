import { expect, test } from 'vitest'
import { HandNetwork } from '../../../simulation/hand-network'
import { strictLocking } from './locking'

const ROUND_TRIP_MS = 10

/** Each node keeps one account. A transaction's name gives its two: "ab" is between a and b. */
function accounts() {
  const queued: string[] = []
  const net = new HandNetwork(
    ['a', 'b', 'c', 'd'],
    (node) => {
      const lock = strictLocking({
        ...node,
        send: (to, message) =>
          message.type === 'queued' ? queued.push(`${message.tx}: ${to}`) : node.send(to, message),
        afterRoundTrips: (count, action) => node.after(count * ROUND_TRIP_MS, action),
      })
      const claim = (tx: string, startedAt: number) =>
        lock.acquire(
          tx,
          { coordinator: 'a', from: tx[0]!, to: tx[1]!, amount: 1, startedAt },
          (hasLock) => {
            node.log(hasLock ? `is locked by ${tx}` : `is given up by ${tx}`)
            if (!hasLock) lock.release(tx)
          },
        )
      return { ...lock, claim }
    },
    ({ type, tx, sender }) => `${type}: ${sender.tx} waits for ${tx}`,
  )
  /** Each transaction locks its first account, and then each asks for its second. */
  const begin = (startedAt: Record<string, number>) => {
    for (const side of [0, 1])
      for (const [tx, at] of Object.entries(startedAt)) net.at(tx[side]!).claim(tx, at)
    net.story()
  }
  const roundTrip = () => [...net.wait(ROUND_TRIP_MS), ...net.deliverAll()]
  return { net, begin, roundTrip, queued }
}

test('the lock goes to the waiters in turn, and a short wait costs no message', () => {
  const { net, roundTrip } = accounts()
  const a = net.at('a')
  for (const [age, tx] of ['ab', 'ac', 'ad'].entries()) a.claim(tx, age)
  a.release('ac')
  a.release('unknown')
  expect(net.story()).toEqual(['a is locked by ab'])
  a.release('ab')
  expect(roundTrip()).toEqual(['a is locked by ad'])
  a.release('ad')
  expect(a.queue).toEqual([])
})

test.each([
  [
    'the younger gives up',
    { ab: 2, ba: 1 },
    ['b → a probe: ab waits for ba', 'a → b probe: ab waits for ab', 'b is given up by ab'],
  ],
  [
    'the name breaks a tie',
    { ab: 1, ba: 1 },
    ['a → b probe: ba waits for ab', 'b → a probe: ba waits for ba', 'a is given up by ba'],
  ],
])('of two that wait for each other, %s', (_, ages, story) => {
  const { begin, roundTrip } = accounts()
  begin(ages)
  expect(roundTrip()).toEqual(story)
})

test('in a cycle of three only the youngest gives up, and not a younger one behind the cycle', () => {
  const { begin, roundTrip } = accounts()
  begin({ ab: 1, bc: 2, ca: 3, da: 4 })
  expect(roundTrip().filter((line) => !line.includes('probe'))).toEqual(['a is given up by ca'])
})

test('a waiter says that it is queued, and stays for as long as the queue moves', () => {
  const { net, roundTrip, queued } = accounts()
  const b = net.at('b')
  for (const [age, tx] of ['ba', 'bc', 'bd'].entries()) b.claim(tx, -age)
  net.story()
  expect(roundTrip()).toEqual([])
  expect(queued).toEqual(['bc: c,a', 'bd: d,a'])
  expect([1, 2, 3, 4].flatMap(roundTrip)).toEqual([])
  b.release('ba')
  expect([1, 2, 3, 4, 5, 6].flatMap(roundTrip)).toEqual(['b is locked by bc'])
  expect(roundTrip()).toEqual(['b is given up by bd'])
})

test('a probe from outside a cycle passes each of its members once', () => {
  const { net, begin } = accounts()
  begin({ ab: 1, ba: 2 })
  net
    .at('b')
    .onMessage('a', { type: 'probe', tx: 'ab', sender: { tx: 'da', startedAt: 3 }, passed: [] })
  expect(net.deliverAll()).toEqual(['b → a probe: da waits for ba'])
})

test('a probe ends at a transaction that is not waiting', () => {
  const { net, begin, roundTrip } = accounts()
  begin({ ab: 1, ca: 2 })
  expect(roundTrip()).toEqual(['a → b probe: ca waits for ab'])
  const own = { type: 'probe', tx: 'ab', sender: { tx: 'ab', startedAt: 1 }, passed: [] }
  net.at('b').onMessage('a', own)
  expect(net.story()).toEqual([])
})

test('a waiter probes every round trip, and gives up after six', () => {
  const { begin, roundTrip } = accounts()
  begin({ ab: 1, ca: 2 })
  for (let trip = 1; trip < 6; trip++) expect(roundTrip()).toEqual(['a → b probe: ca waits for ab'])
  expect(roundTrip()).toEqual(['a is given up by ca'])
})

test('a probe for a transaction that has left is not taken for another waiter’s', () => {
  const { net, begin } = accounts()
  begin({ ab: 1, ca: 2 })
  for (const tx of ['da', 'ba'])
    net
      .at('a')
      .onMessage('b', { type: 'probe', tx, sender: { tx: 'da', startedAt: 3 }, passed: [] })
  expect(net.deliverAll()).toEqual([])
})
