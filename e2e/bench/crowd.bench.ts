// Thirty real tabs sit idle, and then use every lab.
// Arguments: idle minutes (default 10), and a folder for a screenshot of each lab.

import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from '@playwright/test'
import { causeOf } from '../../shared/protocol/decode'
import { waitForMesh, type Tab } from '../classroom'
import { withClassroom, type Benchmark } from './harness'
import { LAB_EXERCISES } from './lab-exercises'

const TABS = 30

const benchmark: Benchmark = (report, [minutes = '10', screenshots]) =>
  withClassroom(async (classroom) => {
    const host = await classroom.join()
    const students = await Promise.all(Array.from({ length: TABS - 1 }, () => classroom.join()))
    const tabs = [host, ...students]
    await waitForMesh(tabs, 'direct', 180_000)

    const view = async ({ cohort }: Tab): Promise<number> => (await cohort.room.view()).number
    const before = await view(host)
    await sleep(Number(minutes) * 60_000)
    const changes = Math.max(...(await Promise.all(tabs.map(view)))) - before
    const name = `view changes in ${minutes} idle minutes`
    report({ name, value: String(changes), target: '0', met: changes === 0 })

    for (const [lab, exercise] of Object.entries(LAB_EXERCISES)) {
      const startedAt = Date.now()
      let problem: string | undefined
      try {
        await host.show(lab)
        await exercise(host, students)
        const verdicts = async (): Promise<string[]> => {
          const checks = (await host.cohort.room.checks()).filter((check) => check.lab === lab)
          return checks.map(({ status }) => status)
        }
        await expect.poll(verdicts, { timeout: 30_000 }).toContain('pass')
      } catch (error) {
        problem = causeOf(error)
      }
      const value =
        problem ?? `${((Date.now() - startedAt) / 1_000).toFixed(1)} s, with its verdict`
      report({ name: lab, value, target: 'works', met: problem === undefined })
      if (screenshots)
        await host.page.screenshot({ path: join(screenshots, `${lab}.png`), fullPage: true })
    }

    await sleep(5_000)
    const checks = await host.cohort.room.checks()
    const passed = checks.filter(({ status }) => status === 'pass')
    const problems = checks
      .filter(({ status }) => status === 'fail')
      .map(({ message }) => message)
      .concat(classroom.pageErrors)
    report({
      name: 'checks',
      value: `${passed.length} of ${checks.length} pass. ${problems.join(' ')}`,
      target: 'none fails, and no tab throws',
      met: problems.length === 0,
    })
  })

export default benchmark
