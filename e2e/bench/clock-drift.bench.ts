// Ten real tabs with drifting clocks under continuous Berkeley. Argument: [seconds].

import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from '@playwright/test'
import { quantile } from '../../shared/helpers/statistics'
import { spreadOf } from '../labs/clocks.steps'
import { withClassroom, type Benchmark } from './harness'

const DELTA_MS = 2
const SAMPLE_MS = 200

/** In the page: reads the clock as often as a timer allows, and counts readings that went back. */
function watchClock(): { readings: number; backwards: number } {
  const tally = { readings: 0, backwards: 0 }
  let lastMs = -Infinity
  setInterval(() => {
    const timeMs = window.cohort?.clock.now() ?? NaN
    tally.readings++
    if (!(timeMs >= lastMs)) tally.backwards++
    lastMs = timeMs
  }, 10)
  return tally
}

const benchmark: Benchmark = (report, [seconds = '300']) =>
  withClassroom(async (classroom) => {
    const tabs = await classroom.open(10)
    const { clock, room } = tabs[0]?.cohort ?? {}
    if (!clock || !room) throw new Error('No tab opened.')
    await clock.scatter({ offsetMs: 500, driftPpm: 200 })
    await expect.poll(() => spreadOf(tabs)).toBeGreaterThan(990)
    const tallies = await Promise.all(tabs.map(({ page }) => page.evaluateHandle(watchClock)))
    await clock.configure({ deltaMs: DELTA_MS, rhoPpm: 200, continuous: 'berkeley' })

    const spreads: number[] = []
    const start = performance.now()
    while (spreads.length * SAMPLE_MS < 1_000 * Number(seconds)) {
      await sleep(start + spreads.length * SAMPLE_MS - performance.now())
      spreads.push(await spreadOf(tabs))
    }
    // The target applies once the first sync and its slewing are over. The report says when.
    const settled = spreads.slice(spreads.findIndex((ms) => ms < DELTA_MS))
    const share = settled.filter((ms) => ms < DELTA_MS).length / settled.length
    const totals = await Promise.all(tallies.map((tally) => tally.jsonValue()))
    const total = (name: 'readings' | 'backwards'): number =>
      totals.reduce((sum, t) => sum + t[name], 0)
    const check = (await room.checks()).find(({ id }) => id === 'clock-forward')
    report({
      name: `samples under δ in ${seconds} s`,
      value: `${(100 * share).toFixed(2)}% of ${settled.length}`,
      target: '≥ 99%',
      met: share >= 0.99 && settled.length > 0.9 * spreads.length,
    })
    report({
      name: `spread from ${((spreads.length - settled.length) * SAMPLE_MS) / 1_000} s on`,
      value: `median ${quantile(settled, 0.5).toFixed(2)} ms, worst ${Math.max(...settled).toFixed(2)} ms`,
    })
    report({
      name: 'readings that went back',
      value: `${total('backwards')} of ${total('readings')}; the check says ${check?.status}`,
      target: '0',
      met: total('backwards') === 0 && check?.status === 'pass',
    })
  })
export default benchmark
