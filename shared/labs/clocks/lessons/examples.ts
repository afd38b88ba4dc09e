import { signed } from '../../../helpers/figures'
import type { Example, Script } from '../../../teaching/lessons/lesson'
import { MINUTE_MS, movedMs, type Commands } from './common'

const berkeley: Script<Commands> = async ({ tabs, tab, beat, wait, until }) => {
  const master = tab(0).cohort
  await master.election.setWeight(1_000)
  await master.election.start('bully')
  await until('the election', async () => (await master.election.coordinator()) === tab(0).id)
  await tab(1).cohort.clock.skew({ offsetMs: 25 * MINUTE_MS })
  await tab(2).cohort.clock.skew({ offsetMs: -10 * MINUTE_MS })
  await beat('Call the master’s time 3:00. The others say 3:25 and 2:50.')
  await wait(2_000)
  await master.clock.sync('berkeley')
  const minutes = (await Promise.all(tabs.map(movedMs))).map((ms) => ms / MINUTE_MS)
  const agreed = String(Math.round(minutes[0] ?? NaN)).padStart(2, '0')
  return `They move by ${minutes.map((each) => signed(each)).join(', ')} minutes, and all make for 3:${agreed}.`
}

const ntpStamps: Script<Commands> = async ({ tab, beat }) => {
  await beat(
    'A request leaves at 100 and arrives at 160. The reply leaves at 165 and arrives at 125.',
  )
  const { offsetMs, delayMs } = await tab(0).cohort.clock.solve({
    t1: 100,
    t2: 160,
    t3: 165,
    t4: 125,
  })
  return `((160 − 100) + (165 − 125)) / 2 is an offset of ${signed(offsetMs)}, and (125 − 100) − (165 − 160) a delay of ${delayMs}.`
}

const oneWayDelay: Script<Commands> = async ({ tab, beat, wait }) => {
  await tab(1).cohort.faults.shape({ delayMs: 600 })
  await beat(`Both clocks are right, but all that ${tab(1).name} sends takes 0.6 s longer.`)
  await wait(1_500)
  await tab(0).cohort.clock.sync('ntp')
  return `NTP has put ${tab(1).name}'s clock ${((await movedMs(tab(1))) / 1_000).toFixed(1)} s ahead.`
}

const wildClock: Script<Commands> = async ({ tabs, tab, beat, wait }) => {
  await tab(3).cohort.clock.skew({ offsetMs: -180 * MINUTE_MS })
  await beat(`${tab(3).name}'s clock is three hours behind.`)
  await wait(1_500)
  await tab(0).cohort.clock.sync('averaging')
  const minutes = (await Promise.all(tabs.map(movedMs))).map((ms) => ms / MINUTE_MS)
  return `The clocks move by ${minutes.map((each) => signed(each)).join(', ')} minutes.`
}

const interval: Script<Commands> = async ({ tabs, tab, beat }) => {
  const { clock } = tab(0).cohort
  await beat('Two clocks drift by 50 ppm in opposite directions, and must stay within 1 ms.')
  for (const [index, { cohort }] of tabs.entries()) {
    await cohort.clock.skew({ driftPpm: index === 0 ? 50 : -50 })
  }
  await clock.configure({ deltaMs: 1, rhoPpm: 50 })
  return `They need a sync every ${(await clock.status()).resyncIntervalMs / 1_000} s.`
}

const example = (
  id: string,
  title: string,
  tabs: number,
  play: Script<Commands>,
  shows: Example<Commands>['shows'],
): Example<Commands> => ({ id, title, tabs, play, shows })

export const examples: Example<Commands>[] = [
  example('berkeley', 'Berkeley: 3:00, 3:25 and 2:50', 3, berkeley, /\+5, −20, \+15 minutes.*3:05/),
  example('ntp-stamps', 'NTP: 100, 160, 165, 125', 2, ntpStamps, /offset of \+50.*delay of 20/),
  example('one-way-delay', 'A one-way delay d is a bias of d/2', 2, oneWayDelay, '0.3 s ahead'),
  example('wild-clock', 'Averaging with one wild clock', 4, wildClock, 'by 0, 0, 0, +180'),
  example('resync-interval', 'δ = 1 ms and ρ = 50 ppm', 2, interval, 'every 10 s'),
]
