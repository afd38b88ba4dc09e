// How soon five real tabs replace a crashed Raft leader, and how many round trips a commit takes.

import { median } from '../../shared/helpers/statistics'
import type { Tab } from '../classroom'
import { KEEP_NAMES, withClassroom, type Benchmark } from './harness'

const CRASHES = 5
const PUTS = 20
/** Injected on every link, so that a round trip stands out from the machine's own delays. */
const DELAY_MS = 100

/** Resolves with the first of these tabs to lead, and the time by the machine's one clock. */
function nextLeader(tabs: Tab[]): Promise<[Tab, number]> {
  const leads = (): number | false => window.cohort?.raft.status().role === 'leader' && Date.now()
  return Promise.any(
    tabs.map(async (tab): Promise<[Tab, number]> => {
      const handle = await tab.page.waitForFunction(leads, null, { polling: 10, timeout: 10_000 })
      return [tab, Number(await handle.jsonValue())]
    }),
  )
}

function timePuts({ page }: Tab): Promise<number[]> {
  return page.evaluate(async (count) => {
    const timesMs: number[] = []
    for (let put = 0; put < count; put++) {
      const startedAt = performance.now()
      await window.cohort?.raft.put('x', String(put))
      timesMs.push(performance.now() - startedAt)
    }
    return timesMs
  }, PUTS)
}

const benchmark: Benchmark = (report) =>
  withClassroom(async (classroom) => {
    await classroom.context.addInitScript(KEEP_NAMES)
    const tabs = await classroom.open(5)
    let [leader] = await nextLeader(tabs)
    const othersThan = (one: Tab): Tab[] => tabs.filter((tab) => tab !== one)

    let worstMs = 0
    for (let crash = 0; crash < CRASHES; crash++) {
      const old = leader
      const crashedAt = Date.now()
      await old.cohort.faults.crash()
      const [, electedAt] = await nextLeader(othersThan(old))
      worstMs = Math.max(worstMs, electedAt - crashedAt)
      await old.cohort.faults.recover()
      await old.cohort.raft.put('back', old.name)
      leader = (await nextLeader(tabs))[0]
    }
    report({
      name: `a new leader after a crash, worst of ${CRASHES}`,
      value: `${worstMs} ms`,
      target: '3000 ms',
      met: worstMs <= 3_000,
    })

    const plainMs = median(await timePuts(leader))
    report({ name: `a put at the leader, median of ${PUTS}`, value: `${plainMs.toFixed(1)} ms` })
    for (const { cohort } of tabs) await cohort.faults.shape({ delayMs: DELAY_MS })
    const trips = median(await timePuts(leader)) / (2 * DELAY_MS)
    report({
      name: `the same, with ${DELAY_MS} ms on every link`,
      value: `${trips.toFixed(2)} round trips`,
      target: 'under 1.5',
      met: trips < 1.5,
    })

    const devtools = await classroom.context.newCDPSession(leader.page)
    for (const { cohort } of tabs) await cohort.faults.shape({})
    await leader.cohort.raft.put('x', 'last')
    const killedAt = Date.now()
    devtools.send('Page.crash').catch(() => undefined)
    const [, electedAt] = await nextLeader(othersThan(leader))
    report({
      name: 'a new leader after its tab’s process dies',
      value: `${electedAt - killedAt} ms`,
      target: '3000 ms',
      met: electedAt - killedAt <= 3_000,
    })
  })

export default benchmark
