import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Lobby } from './lobby'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

/** When each of the tabs that arrive at these times is let in. */
async function admissions(arrivals: [ms: number, room: string][]) {
  const lobby = new Lobby()
  const start = performance.now()
  const admitted = arrivals.map(async ([ms, room]) => {
    await new Promise((resolve) => setTimeout(resolve, ms))
    await lobby.wait(room)
    return performance.now() - start
  })
  await vi.runAllTimersAsync()
  return Promise.all(admitted)
}

test('the first goes in at once, and those on its heels together', async () => {
  const times = [10, 100, 200, 1_000]
  expect(await admissions(times.map((ms) => [ms, 'a']))).toEqual([10, 450, 450, 1_000])
})

test('one room does not wait for another', async () => {
  expect(
    await admissions([
      [10, 'a'],
      [20, 'b'],
    ]),
  ).toEqual([10, 20])
})

test('a steady stream keeps nobody waiting for more than two seconds', async () => {
  const times = Array.from({ length: 60 }, (_, index) => 10 + index * 100)
  const admitted = await admissions(times.map((ms) => [ms, 'a']))
  expect(Math.max(...admitted.map((ms, index) => ms - times[index]))).toBeLessThanOrEqual(2_000)
})
