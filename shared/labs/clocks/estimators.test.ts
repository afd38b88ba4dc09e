import fc from 'fast-check'
import { expect, test } from 'vitest'
import { mean } from '../../helpers/statistics'
import { Random } from '../../simulation/random'
import { bestOfEachWay } from './best-filter'
import { along, baseOf, SAME } from './clock-model'
import { DriftEstimator } from './drift'
import { howManyToDrop } from './methods/averaging'
import { leastDelayedCopies, type Notes } from './methods/rbs-estimators'
import { resyncIntervalMs } from './resync'
import { textbookIntervalMs } from './textbook/corrected-clock'
import { cristianEstimate, cristianFilter } from './textbook/cristian'
import { delayOf, ntpEstimate, ntpFilter } from './textbook/ntp'
import { outlierTest } from './textbook/outliers'
import { differences } from './textbook/rbs'

const MINUTE = 60_000

test('NTP: stamps 100, 160, 165, 125 give an offset of +50 and a delay of 20', () => {
  const exchange = { t1: 100, t2: 160, t3: 165, t4: 125 }
  expect(ntpEstimate(exchange)).toEqual({ offsetMs: 50, boundMs: 10 })
  expect(delayOf(exchange)).toBe(20)
})

test('Cristian adds half the round trip, and keeps the quickest of several probes', () => {
  const slow = { t1: 0, t2: 1_090, t3: 1_090, t4: 100 }
  const quick = { t1: 200, t2: 1_206, t3: 1_206, t4: 210 }
  expect(cristianEstimate(slow)).toEqual({ offsetMs: 1_040, boundMs: 50 })
  expect(cristianFilter([slow, quick])).toEqual({ offsetMs: 1_001, boundMs: 5 })
})

test('the true offset lies within every estimator’s bound, and the best filter’s is tightest', () => {
  const delay = fc.integer({ min: 0, max: 500 })
  const trips = fc.array(fc.tuple(delay, delay, delay), { minLength: 1 })
  fc.assert(
    fc.property(fc.integer(), trips, (offset, delays) => {
      const exchanges = delays.map(([out, work, back]) => {
        return { t1: 0, t2: out + offset, t3: out + work + offset, t4: out + work + back }
      })
      for (const estimator of [cristianFilter, ntpFilter, bestOfEachWay]) {
        const { offsetMs, boundMs } = estimator(exchanges)
        expect(Math.abs(offsetMs - offset)).toBeLessThanOrEqual(boundMs)
        expect(bestOfEachWay(exchanges).boundMs).toBeLessThanOrEqual(boundMs)
      }
    }),
    { seed: 1 },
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

test('RBS compares only the beacons that both heard', () => {
  expect(differences([null, 10, 20, 30, 40], [0, null, 26, 37, 48])).toEqual([6, 7, 8])
  expect(differences([1, null], [null, 2])).toEqual([])
})

test('RBS’s better filter sees through a receiver that is mostly busy', () => {
  const random = new Random(1)
  const offsets = [0, 70, -3e6, 12]
  const all: Notes[] = offsets.map(() => ({ line: SAME, heardAt: [], sentAt: [] }))
  for (let number = 0; number < 120; number++) {
    const sender = number % 4
    const sentAt = offsets.map((offset, tab) => {
      const leftAt = 20 * number + random.between(0, 3)
      const queueMs = tab === 1 && random.chance(0.6) ? 10 : random.exponential(0.3)
      all[tab]!.heardAt[number] = tab === sender ? null : leftAt + 5 * sender + queueMs + offset
      return tab === sender ? null : leftAt + offsets[sender]!
    })
    all[sender]!.sentAt.push(sentAt)
  }
  const found = leastDelayedCopies(all)
  offsets.forEach((offset, tab) => expect(found[tab]! - found[0]!).toBeCloseTo(offset, 0))
  expect(mean(differences(all[0]!.heardAt, all[1]!.heardAt))).toBeGreaterThan(74)
})

test('drift is the slope of the offsets, once it stands out from their errors', () => {
  const drift = new DriftEstimator()
  drift.add({ atMs: 0, offsetMs: 7, boundMs: 0.3 })
  drift.add({ atMs: 1_000, offsetMs: 7.1, boundMs: 0.3 })
  expect(drift.ppm).toBe(0)
  drift.add({ atMs: 20_000, offsetMs: 9, boundMs: 0.3 })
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

test('a reading at the very edge of its wide bound is not taken for a steep drift', () => {
  const drift = new DriftEstimator()
  drift.add({ atMs: 0, offsetMs: -50, boundMs: 50 })
  drift.add({ atMs: 1_000, offsetMs: 0.25, boundMs: 0.2 })
  expect(Math.abs(drift.ppm)).toBeLessThan(250)
})

test('baseOf undoes along', () => {
  const line = { atMs: 1e12, aheadMs: -400, ppm: 9_000 }
  expect(baseOf(line, along(line, 1e12 + 60_000))).toBeCloseTo(1e12 + 60_000, 2)
})
