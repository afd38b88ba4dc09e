import { account } from '../../../algorithms/ordering/account'
import { eventually, type WorkloadFactory } from '../workload'

export const accountWorkload: WorkloadFactory = (room, random) => ({
  step(tab) {
    const { member, cohort } = tab
    if (!member.group.hasMajority()) return
    const running = cohort.account.status() === 'running'
    if (running && cohort.peers().length >= 2 && random.chance(0.02)) {
      cohort.account.crashWhileDepositing(random.integer(1, 100))
      room.time.after(random.pick([200, 5_000]), () => {
        if (room.tabs.includes(tab)) cohort.faults.recover()
      })
    } else if (random.chance(0.5)) cohort.account.deposit(random.integer(1, 100))
    else cohort.account.addInterest(random.integer(1, 3))
  },
  async verify() {
    const settled = (): Promise<void> =>
      eventually(room, () => {
        const waiting = room.tabs.find(({ member }) => {
          const { status, queued } = member.read(account).report()
          return status !== 'running' || queued + member.read(account).pending.length > 0
        })
        if (waiting) return `${waiting.member.id} still has updates waiting.`
        const balances = new Set(room.tabs.map(({ cohort }) => cohort.account.balance()))
        return balances.size > 1 && `The replicas differ: ${[...balances].join(', ')}.`
      })
    await settled()
    const before = room.tab(0).cohort.account.balance()
    for (const { cohort } of room.tabs) cohort.account.deposit(1)
    await settled()
    const gain = Math.round(room.tab(0).cohort.account.balance() - before)
    if (gain !== room.tabs.length) throw new Error(`${room.tabs.length} deposits added $${gain}.`)
  },
})
