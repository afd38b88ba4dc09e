import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { isLinearizable, type Operation } from '../../index'
import { checkHistory, clashingOperations } from './linearizability'

const write = (value, start, end): Operation => ({ type: 'write', value, start, end })
const read = (result, start, end): Operation => ({ type: 'read', result, start, end })

/** The definition itself: every order, with and without each operation that never returned. */
function bruteForce(left: Operation[], value: string | null = null): boolean {
  if (left.every(({ end }) => end === null)) return true
  return left.some((first, index) => {
    const rest = left.filter((_, other) => other !== index)
    if (rest.some(({ end }) => end !== null && end < first.start)) return false
    if (first.type === 'write') return bruteForce(rest, first.value)
    const actual = first.type === 'read' ? value : value === first.from
    if (first.end !== null && first.result !== actual) return false
    return bruteForce(rest, first.type === 'cas' && actual ? first.to : value)
  })
}

const values = fc.constantFrom('a', 'b', '')
const operations = fc
  .tuple(
    fc.nat(12),
    fc.option(fc.nat(6), { freq: 4 }),
    fc.oneof(
      fc.record({ type: fc.constant('write'), value: values }),
      fc.record({ type: fc.constant('read'), result: fc.option(values) }),
      fc.record({ type: fc.constant('cas'), from: values, to: values, result: fc.boolean() }),
    ),
  )
  .map(([start, length, { result, ...call }]) =>
    length === null
      ? { ...call, start, end: null }
      : { ...call, result, start, end: start + length },
  )
const histories = fc.sample(fc.array(operations, { minLength: 2, maxLength: 7 }), {
  seed: 1,
  numRuns: 5_000,
}) as Operation[][]

describe('isLinearizable', () => {
  test('agrees with brute force on seeded small histories', () => {
    expect(histories.filter((h) => isLinearizable(h) !== bruteForce(h))).toEqual([])
    const share = histories.filter(isLinearizable).length / histories.length
    expect(share).toBeGreaterThan(0.2)
    expect(share).toBeLessThan(0.8)
  })

  test('a write that never returned may take effect late, once, or not at all', () => {
    const lost = write('b', 2, null)
    expect(isLinearizable([write('a', 0, 1), lost, read('a', 3, 4)])).toBe(true)
    expect(isLinearizable([write('a', 0, 1), lost, read('a', 3, 4), read('b', 8, 9)])).toBe(true)
    expect(isLinearizable([write('a', 0, 1), lost, read('b', 3, 4), read('a', 8, 9)])).toBe(false)
    expect(isLinearizable([read('b', 0, 1), lost])).toBe(false)
  })

  test('operations that touch overlap, and nothing at all is linearizable', () => {
    expect(isLinearizable([write('a', 0, 1), read(null, 1, 2)])).toBe(true)
    expect(isLinearizable([write('a', 0, 1), read(null, 2, 3)])).toBe(false)
    expect(isLinearizable([])).toBe(true)
  })

  test('names a bad operation', () => {
    expect(() => isLinearizable([write('a', 0, 1), read('a', 5, 4)])).toThrow(
      'Operation 2 of the history ends before it starts.',
    )
    expect(() => isLinearizable([{ type: 'put', start: 0, end: 1 }])).toThrow('needs a type')
    expect(() => isLinearizable([{ type: 'read', start: 0 }])).toThrow('number or null as its end')
  })
})

const inTurn = (count: number): Operation[] =>
  Array.from({ length: count }, (_, i) => [
    write(`v${i}`, 4 * i, 4 * i + 1),
    read(`v${i}`, 4 * i + 2, 4 * i + 3),
  ]).flat()

describe('with a bound on its steps', () => {
  test('a long history takes one step for each operation', () => {
    expect(checkHistory(inTurn(10_000), 20_001)).toBe('yes')
  })

  test('forty writes that never returned do not make the search explode', () => {
    const lost = Array.from({ length: 40 }, (_, i) => write(`lost${i}`, 0, null))
    expect(checkHistory([...lost, ...inTurn(5), read('v0', 50, 51)], 50_000)).toBe('no')
  })

  test('a placement among many overlapping operations counts as many steps', () => {
    const atOnce = Array.from({ length: 1_000 }, (_, i) => write(`v${i}`, 0, 1))
    expect(checkHistory(atOnce, 10_000)).toBe('gave up')
    expect(checkHistory(atOnce, 25_000)).toBe('yes')
  })

  test('says that it gave up, and then accuses nothing', () => {
    const atOnce = Array.from({ length: 30 }, (_, i) => write(`v${i}`, 0, 1))
    const history = [...atOnce, read(null, 2, 3)]
    expect(checkHistory(history, 1_000)).toBe('gave up')
    expect(clashingOperations(history, 1_000)).toEqual([])
  })
})

describe('clashingOperations', () => {
  test('a stale read is cut down to its write, a later write and itself', () => {
    const stale = read('v20', 402, 403)
    const clash = clashingOperations([...inTurn(200), stale], 100_000)
    expect(clash).toEqual([write('v20', 80, 81), expect.objectContaining({ type: 'write' }), stale])
    expect(isLinearizable(clash)).toBe(false)
  })

  test('what is left clashes whichever of the others are put back', () => {
    for (const history of histories.slice(0, 1_000)) {
      const clash = clashingOperations(history, Infinity)
      expect(clash.length === 0).toBe(bruteForce(history))
      if (clash.length === 0) continue
      expect(bruteForce(clash)).toBe(false)
      for (const other of history.filter((operation) => !clash.includes(operation))) {
        expect(bruteForce([...clash, other])).toBe(false)
      }
    }
  })
})
