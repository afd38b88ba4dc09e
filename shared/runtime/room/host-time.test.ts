import { expect, test } from 'vitest'
import { Random } from '../../helpers/random'
import { spanOf } from './host-time'

test('a span holds the true time, whatever the tab’s offset, drift, rounding and delays', () => {
  const random = new Random(1)
  for (let trial = 0; trial < 2_000; trial++) {
    const [offset, rate] = [random.between(-1e6, 1e6), random.between(0.995, 1.005)]
    const stepMs = random.pick([0.1, 1, 100])
    const own = (time: number) => Math.floor((offset + time * rate) / stepMs) * stepMs
    const wait = () => random.between(0, random.pick([1, 300, 60_000]))
    const [heardAt, happenedAt] = [wait(), wait()]
    const sentAt = Math.max(heardAt, happenedAt) + wait()
    const { earliest, latest } = spanOf(own(happenedAt), {
      heard: { hostAt: 0, ownAt: own(heardAt), stepMs },
      sentAt: own(sentAt),
      arrivedAt: sentAt + wait(),
      hostStepMs: 0.5,
    })
    expect(earliest).toBeLessThanOrEqual(happenedAt)
    expect(latest).toBeGreaterThanOrEqual(happenedAt)
  }
})

test('it is about a round trip wide, and open at the start if the tab has heard nothing', () => {
  const batch = { sentAt: 7_200, arrivedAt: 204, hostStepMs: 0 }
  const heard = { hostAt: 0, ownAt: 7_000, stepMs: 0 }
  expect(spanOf(7_100, { ...batch, heard })).toEqual({ earliest: 99, latest: 105 })
  expect(spanOf(7_100, batch)).toEqual({ earliest: -Infinity, latest: 204 })
})
