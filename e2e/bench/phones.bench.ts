// Simulated: a 50-minute class on phones that lock. `phones TABS SEED` changes the run.

import { COURSE } from '../../shared/cohort'
import { sum } from '../../shared/helpers/statistics'
import { runPhoneClass, type ClassPlan } from '../../shared/simulation/phone-class'
import type { Benchmark } from './harness'

/** Five that are scripted, and two by hand. */
const LESSONS: ClassPlan['lessons'] = [
  ['clocks', 'berkeley'],
  ['chat', 'overtaking'],
  ['chat', 'by-hand'],
  ['account', 'race'],
  ['lock', 'ricart-agrawala'],
  ['lock', 'by-hand'],
  ['election', 'bully'],
]
const CLASS_MS = 50 * 60_000
const LEAST_MAJORITY = 0.98
const MOST_SLOWDOWN = 1.2

const benchmark: Benchmark = async (report, [sizes = '30,64', seed = '1']) => {
  for (const tabs of sizes.split(',').map(Number)) {
    const plan = { seed: Number(seed), tabs, lessons: LESSONS, slotMs: CLASS_MS / LESSONS.length }
    const unlocked = await runPhoneClass(COURSE, { ...plan, phones: 0, slotMs: 0 })
    for (const phones of [Math.round(0.8 * tabs), tabs - 1]) {
      const { majority, lessons, problems } = await runPhoneClass(COURSE, { ...plan, phones })
      const room = `${phones} phones of ${tabs}`
      const none = (name: string, count: number): void =>
        report({ name: `${room}, ${name}`, value: String(count), target: '0', met: count === 0 })
      report({
        name: `${room}, time with a majority`,
        value: `${(100 * majority).toFixed(1)}%`,
        target: `${100 * LEAST_MAJORITY}%`,
        met: majority >= LEAST_MAJORITY,
      })
      none('breaches of the majority rule', problems.length)
      none('lessons called off', lessons.filter(({ calledOff }) => calledOff).length)
      none('beats that a bystander changed', sum(lessons.map(({ disturbed }) => disturbed)))
      for (const [index, { name, ms, restarts, decisions, calledOff }] of lessons.entries()) {
        const usual = unlocked.lessons[index]
        const ratio = ms / (usual?.ms ?? NaN)
        const byHand = usual?.decisions ? `, ${decisions} of ${usual.decisions} decisions` : ''
        report({
          name: `${room}, ${name}`,
          value: `${ratio.toFixed(2)} × ${Math.round(ms / ratio / 1_000)} s, ${restarts} restarts${byHand}${calledOff ? ', called off' : ''}`,
          target: `${MOST_SLOWDOWN} ×`,
          met: ratio <= MOST_SLOWDOWN && !calledOff,
        })
      }
    }
  }
}

export default benchmark
