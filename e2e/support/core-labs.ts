import { expect } from '@playwright/test'
import type { Tab } from '../classroom'

type Scripted = Pick<Tab, 'id' | 'cohort'>

const eventually = <T>(read: () => Promise<T>): ReturnType<typeof expect.poll<T>> =>
  expect.poll(read, { timeout: 30_000 })

/** The six core labs through `window.cohort`, with every tab taking part. The first is the host. */
export async function scriptCoreLabs(tabs: Scripted[]): Promise<void> {
  const [host, last] = [tabs[0], tabs.at(-1)] as [Scripted, Scripted]

  await last.cohort.election.setWeight(99)
  await host.cohort.election.start('ring')
  for (const tab of tabs) await eventually(() => tab.cohort.election.coordinator()).toBe(last.id)

  // The host is read first, so a slow call can only make the gap look larger than it is.
  const gapMs = async (): Promise<number> => {
    const hostNow = await host.cohort.clock.now()
    return (await last.cohort.clock.now()) - hostNow
  }
  await last.cohort.clock.skew({ offsetMs: 600 })
  await eventually(gapMs).toBeGreaterThan(550)
  await host.cohort.clock.sync('berkeley')
  await eventually(async () => Math.abs(await gapMs())).toBeLessThan(150)

  for (const tab of tabs) await tab.cohort.chat.send(`from ${tab.id}`)
  for (const tab of tabs)
    await eventually(() => tab.cohort.chat.messages()).toHaveLength(tabs.length)

  const fences: number[] = []
  await Promise.all(
    tabs.map(async ({ cohort }) => {
      fences.push((await cohort.lock.acquire()).fence)
      await cohort.lock.release()
    }),
  )
  expect(fences).toEqual([...new Set(fences)].sort((a, b) => a - b))

  await host.cohort.dns.put({ name: 'www.example.org', type: 'A', data: '192.0.2.7' })
  const answer = await last.cohort.dns.resolve('www.example.org', 'A')
  expect(answer).toMatchObject({ status: 'NOERROR', records: [{ data: '192.0.2.7' }] })

  await host.cohort.coins.send(last.id, 30)
  const { balances, inFlight } = await last.cohort.snapshot.take()
  const coins = [...Object.values(balances), ...inFlight.map(({ amount }) => amount)]
  expect(coins.reduce((sum, amount) => sum + amount)).toBe(100 * tabs.length)

  const labsThat = async (status: string): Promise<string[]> =>
    (await last.cohort.room.checks())
      .filter((check) => check.status === status)
      .map(({ lab }) => lab)
  const six = ['clocks', 'chat', 'lock', 'election', 'dns', 'snapshot']
  await eventually(() => labsThat('pass')).toEqual(expect.arrayContaining(six))
  expect(await labsThat('fail')).toEqual([])
}
