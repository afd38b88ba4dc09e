import { expect } from '@playwright/test'
import { METHODS } from '../../shared/labs/clocks/options'
import { LockAlgorithm } from '../../shared/labs/lock/messages'
import type { Tab } from '../classroom'
import { spreadOf } from '../labs/clocks.steps'

/** Ordinary use of a lab by a whole room. It throws unless the outcome is right. */
type Exercise = (host: Tab, students: Tab[]) => Promise<void>

/** The world is not flat, so even exact round trips leave some error. */
const MOST_MAP_ERROR = 0.25

async function allSee(
  tabs: Tab[],
  read: (tab: Tab) => Promise<unknown>,
  wanted: unknown,
): Promise<void> {
  await expect
    .poll(() => Promise.all(tabs.map(read)), { timeout: 60_000 })
    .toEqual(tabs.map(() => wanted))
}

export const LAB_EXERCISES: Record<string, Exercise> = {
  async chat(host, students) {
    await Promise.all(students.map(({ cohort, name }) => cohort.chat.send(`Hello from ${name}`)))
    const count = async ({ cohort }: Tab): Promise<number> => (await cohort.chat.messages()).length
    await allSee([host, ...students], count, students.length)
  },
  async logical(host, students) {
    let sender = host
    for (const [index, receiver] of students.entries()) {
      const { lamport } = await sender.cohort.logical.send(receiver.id)
      expect(lamport).toBe(2 * index + 1)
      await allSee(
        [receiver],
        async ({ cohort }) => (await cohort.logical.now()).lamport,
        lamport + 1,
      )
      sender = receiver
    }
  },
  async account(host, students) {
    const before = await host.cohort.account.balance()
    await Promise.all(students.slice(0, 3).map(({ cohort }) => cohort.account.deposit(10)))
    await allSee([host, ...students], ({ cohort }) => cohort.account.balance(), before + 30)
  },
  async election(host, students) {
    for (const [index, algorithm] of (['bully', 'ring'] as const).entries()) {
      const heaviest = students[index] as Tab
      await heaviest.cohort.election.setWeight(1_000 + index)
      await host.cohort.election.start(algorithm)
      await allSee([host, ...students], ({ cohort }) => cohort.election.coordinator(), heaviest.id)
    }
  },
  async lock(host, students) {
    const rivals = students.slice(-3)
    for (const algorithm of LockAlgorithm.options) {
      await host.cohort.lock.use(algorithm)
      await allSee(rivals, async ({ cohort }) => (await cohort.lock.status()).algorithm, algorithm)
      await Promise.all(
        rivals.map(async ({ cohort, name }) => {
          await cohort.lock.acquire()
          await cohort.lock.write(`${name} held the ${algorithm} lock`)
          await cohort.lock.release()
        }),
      )
    }
    // A token would go round for the rest of the run.
    await host.cohort.lock.use('ricart-agrawala')
  },
  async clocks(host, students) {
    await host.cohort.clock.scatter({ offsetMs: 200, driftPpm: 0 })
    for (const method of METHODS) {
      await host.cohort.clock.sync(method)
    }
    await expect.poll(() => spreadOf(students), { timeout: 60_000 }).toBeLessThan(20)
  },
  async gps(host) {
    expect((await host.cohort.gps.fix()).errorKm).toBeLessThan(1)
  },
  async coordinates(host, students) {
    await host.cohort.coordinates.layPreset('world')
    try {
      const { tabs, testError } = await host.cohort.coordinates.place()
      expect(tabs).toHaveLength(students.length + 1)
      expect(testError).toBeLessThan(MOST_MAP_ERROR)
    } finally {
      await host.cohort.coordinates.clearPattern()
    }
  },
  async dns(host, students) {
    const record = (index: number): { name: string; type: 'A'; data: string } => ({
      name: `tab${index}.example.org`,
      type: 'A',
      data: `192.0.2.${index}`,
    })
    await Promise.all(students.map(({ cohort }, index) => cohort.dns.put(record(index))))
    for (const { name, data } of students.map((_, index) => record(index))) {
      expect(await host.cohort.dns.resolve(name, 'A')).toMatchObject({ records: [{ data }] })
    }
  },
  async superpeers(host, students) {
    const senders = [host, ...students.slice(0, 5)]
    const sent = await Promise.all(senders.map(({ cohort }) => cohort.superpeers.send('one key')))
    expect(new Set(sent.map(({ superpeer }) => superpeer)).size).toBe(1)
  },
  async directory(host, students) {
    const dn = 'o=Crowd'
    await students[0]?.cohort.directory.add({
      dn,
      attributes: { objectClass: ['organization'], o: ['Crowd'] },
    })
    const query = { base: dn, scope: 'base', filter: '(o=crowd)' } as const
    await allSee(
      [host, ...students],
      async ({ cohort }) => (await cohort.directory.search(query)).length,
      1,
    )
  },
  async transactions(host, students) {
    for (const { cohort, id } of students.slice(0, 5))
      expect(await cohort.transactions.transfer({ from: id, to: host.id, amount: 1 })).toBe(
        'committed',
      )
  },
  async raft(host, students) {
    await Promise.all(students.map(({ cohort, name }) => cohort.raft.put(name, 'here')))
    for (const { name } of students.slice(-5)) expect(await host.cohort.raft.get(name)).toBe('here')
  },
  async location(host, students) {
    await host.cohort.location.create('ball')
    let holder = host
    for (const next of students.slice(0, 5)) {
      await holder.cohort.location.move('ball', next.id)
      holder = next
    }
    expect((await host.cohort.location.locate('ball')).at).toBe(holder.id)
  },
  async snapshot(host, students) {
    await host.cohort.coins.setRoomFlow(true)
    expect((await host.cohort.snapshot.take()).total).toBe(100 * (students.length + 1))
    await host.cohort.coins.setRoomFlow(false)
  },
}
