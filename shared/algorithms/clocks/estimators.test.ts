import fc from 'fast-check'
import { expect, test } from 'vitest'
import { howManyToDrop } from './averaging'
import { along, baseOf } from './clock-model'
import { DriftEstimator } from './drift'
import * as estimators from './estimators'
import { outlierTest } from './outliers'
import { compareNotes } from './rbs'
import { resyncIntervalMs, textbookIntervalMs } from './resync'

const MINUTE = 60_000

test('NTP: stamps 100, 160, 165, 125 give an offset of +50 and a delay of 20', () => {
  const exchange = { t1: 100, t2: 160, t3: 165, t4: 125 }
  expect(estimators.ntpEstimate(exchange)).toEqual({ offsetMs: 50, boundMs: 10 })
  expect(estimators.delayOf(exchange)).toBe(20)
})

test('Cristian adds half the round trip, and keeps the quickest of several probes', () => {
  const slow = { t1: 0, t2: 1_090, t3: 1_090, t4: 100 }
  const quick = { t1: 200, t2: 1_206, t3: 1_206, t4: 210 }
  expect(estimators.cristianEstimate(slow)).toEqual({ offsetMs: 1_040, boundMs: 50 })
  expect(estimators.textbookCristian([slow, quick])).toEqual({ offsetMs: 1_001, boundMs: 5 })
})

test('the true offset lies within every estimator’s bound, and the best filter’s is tightest', () => {
  const delay = fc.integer({ min: 0, max: 500 })
  const trips = fc.array(fc.tuple(delay, delay, delay), { minLength: 1 })
  fc.assert(
    fc.property(fc.integer(), trips, (offset, delays) => {
      const exchanges = delays.map(([out, work, back]) => {
        return { t1: 0, t2: out + offset, t3: out + work + offset, t4: out + work + back }
      })
      const { textbookCristian, textbookNtp, bestOfEachWay } = estimators
      for (const estimator of [textbookCristian, textbookNtp, bestOfEachWay]) {
        const { offsetMs, boundMs } = estimator(exchanges)
        expect(Math.abs(offsetMs - offset)).toBeLessThanOrEqual(boundMs)
        expect(bestOfEachWay(exchanges).boundMs).toBeLessThanOrEqual(boundMs)
      }
    }),
  )
})

test('δ = 1 ms and ρ = 50 ppm need a sync every 10 s, and sooner if a sync leaves an error', () => {
  expect(textbookIntervalMs(1, 50)).toBe(10_000)
  expect(resyncIntervalMs(1, 50, 0.25)).toBe(5_000)
  expect(resyncIntervalMs(1, 50, 3)).toBe(1_000)
})

test.each([
  { clocks: [0, 25 * MINUTE, -10 * MINUTE], wild: [] },
  { clocks: [0, 500, -500, 10 * MINUTE], wild: [10 * MINUTE] },
  { clocks: [180 * MINUTE, 0, 3], wild: [180 * MINUTE] },
  { clocks: [0, -180 * MINUTE], wild: [-180 * MINUTE] },
  { clocks: [0, 180 * MINUTE], wild: [180 * MINUTE] },
])('the outliers of $clocks are $wild', ({ clocks, wild }) => {
  expect(clocks.filter(outlierTest(clocks))).toEqual(wild)
})

test('averaging drops enough clocks at each end to cover the wild ones, and never all', () => {
  expect([2, 3, 4, 10].map((clocks) => howManyToDrop(clocks, 0))).toEqual([0, 1, 1, 3])
  expect(howManyToDrop(5, 2)).toBe(2)
})

test('RBS compares only beacons that both heard, and its filter ignores a straggler', () => {
  const mine = [null, 10, 20, 30, 40, 50]
  const theirs = [0, null, 27, 37, 47, 157]
  expect(compareNotes(mine, theirs, true)?.offsetMs).toBe(32)
  expect(compareNotes(mine, theirs, false)?.offsetMs).toBe(7)
  expect(compareNotes([1, null], [null, 2], false)).toBeUndefined()
})

test('drift is the slope of the offsets, once it stands out from their errors', () => {
  const drift = new DriftEstimator()
  drift.add({ atMs: 0, offsetMs: 7, boundMs: 0.3 })
  drift.add({ atMs: 1_000, offsetMs: 7.1, boundMs: 0.3 })
  expect(drift.ppm).toBe(0)
  drift.add({ atMs: 10_000, offsetMs: 8, boundMs: 0.3 })
  expect(drift.ppm).toBeCloseTo(100)
})

test('a laptop that slept is not taken to drift, and its rate is then found again', () => {
  const drift = new DriftEstimator()
  drift.add({ atMs: 0, offsetMs: 0, boundMs: 0.3 })
  drift.add({ atMs: 10_000, offsetMs: -8_000, boundMs: 0.3 })
  expect(drift.ppm).toBe(0)
  drift.add({ atMs: 20_000, offsetMs: -8_002, boundMs: 0.3 })
  expect(drift.ppm).toBeCloseTo(-200)
})

test('baseOf undoes along', () => {
  const line = { atMs: 1e12, aheadMs: -400, ppm: 9_000 }
  expect(baseOf(line, along(line, 1e12 + 60_000))).toBeCloseTo(1e12 + 60_000, 2)
})
