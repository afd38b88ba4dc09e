import { quantile } from '../../shared/helpers/statistics'
import { withClassroom, type Benchmark } from './harness'

const ROUNDS = 20

/** How long a snapshot and an ordered update take. Its arguments are room sizes. */
const benchmark: Benchmark = async (report, args) => {
  for (const size of args.length > 0 ? args.map(Number) : [10]) {
    if (!Number.isInteger(size) || size < 2) throw new Error('A room size is a number from 2 up.')
    await withClassroom(async (classroom) => {
      const [host] = await classroom.open(size)
      if (!host) return
      await host.cohort.coins.setRoomFlow(true)
      const { snapshotMs, updateMs, right } = await host.page.evaluate(async (rounds) => {
        const { cohort } = window
        if (!cohort) throw new Error('The tab is not in the room.')
        const timed = async (work: () => Promise<void>): Promise<number[]> => {
          const times: number[] = []
          while (times.length < rounds) {
            const startedAt = performance.now()
            await work()
            times.push(performance.now() - startedAt)
          }
          return times
        }
        let right = 0
        const snapshotMs = await timed(async () => {
          const { total, balances } = await cohort.snapshot.take()
          if (total === 100 * Object.keys(balances).length) right++
        })
        const updateMs = await timed(async () => {
          const before = cohort.account.balance()
          cohort.account.deposit(1)
          while (cohort.account.balance() === before) await new Promise((go) => setTimeout(go))
        })
        return { snapshotMs, updateMs, right }
      }, ROUNDS)
      const spread = (times: number[]): string =>
        `median ${quantile(times, 0.5).toFixed(0)} ms, worst ${quantile(times, 1).toFixed(0)} ms`
      report({ name: `${size} tabs, a snapshot while coins flow`, value: spread(snapshotMs) })
      report({ name: `${size} tabs, a deposit applied at its sender`, value: spread(updateMs) })
      const sums = { value: `${right} of ${ROUNDS}`, target: 'all', met: right === ROUNDS }
      report({ name: `${size} tabs, snapshots that add up`, ...sums })
    })
  }
}

export default benchmark
