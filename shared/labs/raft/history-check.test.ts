import { expect, test } from 'vitest'
import type { Span } from '../../runtime/checks/check'
import { Witness } from '../../runtime/room/witness'
import { linearizable } from './history-check'

/** [tab, "put one" or "get one", called at, returned at]. A value names its put. */
type Line = [string, string, number, number?]

/** `blurMs` is how little the host knows of each time. */
function judge(lines: Line[], blurMs = 0) {
  const witness = new Witness({ nameOf: (id) => id, sharedClock: false })
  let seq = 0
  const notes = lines.flatMap(([node, what, calledAt, returnedAt], serial) => {
    const [type, text] = what.split(' ')
    const value = text ? { text, put: text } : null
    const note = (type: string, data: object, trueMs: number) => {
      // Each tab's own clock is wildly wrong.
      const at = node === 'p1' ? 1e6 + trueMs : trueMs
      const event = { kind: 'note', node, seq: ++seq, at, view: 1, lab: 'raft', epoch: 0 } as const
      const whole = { ...event, type, data: { serial, ...data }, clock: {} }
      const span: Span = { earliest: trueMs - blurMs, latest: trueMs + blurMs }
      witness.see(whole, span)
      return whole
    }
    const call = note('call', { operation: { type, key: 'x', value } }, calledAt)
    const result = type === 'get' ? value : null
    return returnedAt === undefined ? [call] : [call, note('return', { result }, returnedAt)]
  })
  return linearizable.judge(witness.evidence(notes))
}

const STALE: Line[] = [
  ['p1', 'put one', 0, 10],
  ['p1', 'put two', 100, 110],
  ['p2', 'get one', 130, 140],
]

test('a stale read is found by the host’s bounds on the times, and not by the tabs’ clocks', () => {
  expect(judge(STALE, 5).violation?.message).toContain('p2 got “one”')
  expect(judge([STALE[0], STALE[1], ['p2', 'get two', 130, 140]], 5)).toEqual({ judged: 3 })
})

test('it does not accuse where the bounds overlap, or are unknown', () => {
  expect(judge(STALE, 10)).toEqual({ judged: 3 })
  expect(judge(STALE, Infinity)).toEqual({ judged: 0 })
})

test('it does not accuse a get whose put is not in the trace, or has not returned', () => {
  expect(judge(STALE.slice(1))).toEqual({ judged: 1 })
  expect(judge([['p1', 'put one', 0], STALE[1], STALE[2]])).toEqual({ judged: 3 })
})

test('a get that finds nothing after a put is a clash', () => {
  expect(judge([STALE[0], ['p2', 'get', 20, 30]]).violation?.message).toContain('p2 got nothing')
})

test('it says so when it gives up', () => {
  const puts = Array.from({ length: 30 }, (_, n): Line => ['p1', `put v${n}`, n, 100])
  const finding = judge([...puts, ['p2', 'get v1', 200, 210], ['p2', 'get v2', 300, 310]])
  expect(finding).toEqual({ judged: 0, gaveUp: 'gave up on “x”: too many operations overlap' })
})
