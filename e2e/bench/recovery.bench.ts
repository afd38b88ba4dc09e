// How soon five real tabs notice that one has closed or died, by the machine's one clock.

import { waitForMesh, type Tab } from '../classroom'
import { withClassroom, type Benchmark } from './harness'

const ROUNDS = 3

/** The moments at which each tab lost `gone` from its view, and had another coordinator. */
function watch(tabs: Tab[], gone: string): Promise<{ outAt: number; electedAt: number }[]> {
  return Promise.all(
    tabs.map(({ page }) =>
      page.evaluate(async (id) => {
        const until = async (condition: () => boolean): Promise<number> => {
          while (!condition()) await new Promise((resolve) => setTimeout(resolve, 10))
          return Date.now()
        }
        const outAt = await until(() => !window.cohort?.peers().some((peer) => peer.id === id))
        const electedAt = await until(
          () => ![id, null].includes(window.cohort?.election.coordinator() ?? null),
        )
        return { outAt, electedAt }
      }, gone),
    ),
  )
}

const benchmark: Benchmark = (report) =>
  withClassroom(async (classroom) => {
    const stayers = await classroom.open(4)
    const worst = { closed: 0, crashed: 0, elected: 0 }
    for (let round = 0; round < 2 * ROUNDS; round++) {
      const victim = await classroom.join()
      await waitForMesh([...stayers, victim], 'direct')
      await victim.cohort.election.setWeight(99)
      await victim.cohort.election.start('bully')
      for (const { page } of stayers) {
        await page.waitForFunction((id) => window.cohort?.election.coordinator() === id, victim.id)
      }
      const devtools = await classroom.context.newCDPSession(victim.page)
      const watching = watch(stayers, victim.id)
      const how = round % 2 === 0 ? 'closed' : 'crashed'
      const startedAt = Date.now()
      if (how === 'closed') await victim.page.close()
      else devtools.send('Page.crash').catch(() => undefined)
      for (const { outAt, electedAt } of await watching) {
        worst[how] = Math.max(worst[how], outAt - startedAt)
        if (how === 'crashed') worst.elected = Math.max(worst.elected, electedAt - startedAt)
      }
    }
    for (const [name, ms, targetMs] of [
      ['a closed tab is out of every view', worst.closed, 1_000],
      ['a crashed tab is out of every view', worst.crashed, 4_000],
      ['every tab has a new coordinator', worst.elected, 5_000],
    ] as const) {
      report({
        name: `${name}, worst of ${ROUNDS}`,
        value: `${ms} ms`,
        target: `${targetMs} ms`,
        met: ms <= targetMs,
      })
    }
  })

export default benchmark
