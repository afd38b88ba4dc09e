// A lab opens when some tab first uses it. These are the awkward moments for that to happen.

import { describe, expect, test } from 'vitest'
import { cutOff } from '../simulation/room-steps'
import { SimulatedRoom, type SimulatedTab } from '../index'
import { misplacement } from './dns/workload'
import { misassignment, trueSuperpeer } from './superpeers/workload'

/** Has a tab join, and stops as soon as `tab` has accepted the next view with the lab closed. */
function untilBetweenViews(room: SimulatedRoom, tab: SimulatedTab, lab: string): void {
  room.join()
  expect(room.time.runUntil(() => tab.member.membership.isLeftOutOfNextView(lab), 10_000)).toBe(
    true,
  )
}

async function heal(room: SimulatedRoom): Promise<void> {
  room.network.mend()
  await room.time.elapse(10_000, 500)
  expect(room.agreed()).toBe(true)
}

describe('a first command that comes between two views', () => {
  test('pays coins once', () => {
    const room = new SimulatedRoom({ tabs: 3 })
    untilBetweenViews(room, room.tab(1), 'snapshot')
    room.tab(1).cohort.coins.send(room.tab(2).member.id, 30)
    room.time.run(3_000)
    expect(room.tabs.map(({ cohort }) => cohort.coins.balance())).toEqual([100, 70, 130, 100])
  })

  test('gets a named lock', () => {
    const room = new SimulatedRoom({ tabs: 3 })
    untilBetweenViews(room, room.tab(1), 'snapshot')
    room.tab(1).cohort.namedLocks.take('red')
    room.time.run(3_000)
    expect(room.tab(1).cohort.namedLocks.claims().held).toEqual(['red'])
  })

  test('makes a transfer', async () => {
    const room = new SimulatedRoom({ tabs: 3 })
    untilBetweenViews(room, room.tab(1), 'transactions')
    const order = { from: room.tab(0).member.id, to: room.tab(1).member.id, amount: 30 }
    const result = await room.time.settle(room.tab(1).cohort.transactions.transfer(order))
    expect(result).toBe('committed')
    expect(room.tabs.map(({ cohort }) => cohort.transactions.balance())).toEqual([
      70, 130, 100, 100,
    ])
  })

  test('finds the right superpeer', async () => {
    const room = new SimulatedRoom({ tabs: 5 })
    untilBetweenViews(room, room.tab(1), 'superpeers')
    const { superpeer } = await room.time.settle(room.tab(1).cohort.superpeers.send('a'))
    expect(superpeer).toBe(trueSuperpeer(room, 'a'))
  })

  test('sends a letter again that went to a tab which the next view drops', async () => {
    const room = new SimulatedRoom({ tabs: 5 })
    // Asking opens the lab, so another room of the same tabs is asked.
    const lost = trueSuperpeer(new SimulatedRoom({ tabs: 5 }), 'a')
    const gone = room.tabs.find(({ member }) => member.id === lost)!
    const sender = room.tabs.findLast((tab) => tab !== gone)!
    await room.time.settle(sender.cohort.dns.resolve('a.example', 'A'))
    room.kill(gone)
    const isBetween = () => sender.member.membership.isLeftOutOfNextView('superpeers')
    expect(room.time.runUntil(isBetween, 10_000)).toBe(true)
    const { superpeer } = await room.time.settle(sender.cohort.superpeers.send('a'))
    expect(superpeer).toBe(trueSuperpeer(room, 'a'))
  })
})

describe('a lab that only some tabs open before the view changes', () => {
  test('has one Pastry ring', async () => {
    const room = new SimulatedRoom({ tabs: 6, latencyMs: () => 20 })
    untilBetweenViews(room, room.tab(0), 'dns')
    room.tab(3).cohort.dns.routing()
    await room.time.elapse(3_000)
    for (const { cohort } of room.tabs) {
      const record = { name: `${cohort.id}.example`, type: 'A', data: '192.0.2.1' }
      await room.time.settle(cohort.dns.put(record))
    }
    expect(misplacement(room)).toBeUndefined()
    room.tab(0).cohort.superpeers.status()
    await room.time.elapse(3_000)
    expect(misassignment(room)).toBeUndefined()
  })

  test.each([1, 2, 3, 4, 5])('has no superpeer keep a tab that went elsewhere (%i)', (early) => {
    const room = new SimulatedRoom({ tabs: 6, latencyMs: () => 20 })
    untilBetweenViews(room, room.tab(0), 'superpeers')
    room.tab(early).cohort.superpeers.status()
    void room.tab(0).cohort.superpeers.configure({ count: 32 })
    room.time.run(3_000)
    expect(misassignment(room)).toBeUndefined()
  })
})

describe('a directory that is opened in a split room', () => {
  const add = ({ cohort }: SimulatedTab, dn: string): Promise<void> =>
    cohort.directory.add({ dn, attributes: {} })
  const copies = (room: SimulatedRoom): string[] => [
    ...new Set(room.tabs.map(({ cohort }) => cohort.directory.exportLdif())),
  ]

  test('ends with equal replicas, if no part had a majority', async () => {
    const room = new SimulatedRoom({ tabs: 6 })
    cutOff(room, room.tabs.slice(2, 4))
    cutOff(room, room.tabs.slice(4))
    room.time.run(10_000)
    for (const { cohort } of room.tabs) expect(cohort.directory.mine()).not.toBeNull()
    await heal(room)
    expect(copies(room)).toHaveLength(1)
  })

  test('keeps the majority’s update, and not a later list that a minority made', async () => {
    const room = new SimulatedRoom({ tabs: 7 })
    const minority = room.tabs.slice(5)
    cutOff(room, minority)
    room.time.run(10_000)
    // A newcomer that already has the lab open makes the majority start it the long way.
    const newcomer = room.join()
    for (const { member } of minority) room.network.cut(member.id, newcomer.member.id)
    newcomer.cohort.directory.master()
    room.time.run(10_000)
    await room.time.settle(add(room.tab(0), 'o=Confirmed'))
    // Each of these gives the minority a view with a higher number.
    for (let count = 0; count < 3; count++) {
      room.tab(6).cohort.faults.crash()
      room.tab(6).cohort.faults.recover()
      room.time.run(5_000)
    }
    room.tab(5).cohort.directory.master()
    await heal(room)
    expect(copies(room)).toEqual([expect.stringContaining('dn: o=Confirmed')])
  })

  test('keeps a confirmed update, and not the unconfirmed ones of a master that was cut off', async () => {
    const room = new SimulatedRoom({ tabs: 5 })
    const cut = room.tabs.slice(3)
    cutOff(room, cut)
    for (const tab of cut) add(tab, `o=Unconfirmed ${tab.member.id}`).catch(() => undefined)
    await room.time.elapse(30_000, 500)
    await room.time.settle(add(room.tab(0), 'o=Confirmed'))
    await heal(room)
    expect(copies(room)).toEqual([expect.stringContaining('dn: o=Confirmed')])
    expect(room.violations()).toEqual([])
  })

  test('leaves the lock working, even if its roll call overtakes the healed view', async () => {
    for (let seed = 1; seed <= 12; seed++) {
      const room = new SimulatedRoom({ tabs: 4, seed })
      room.network.latencyMs = () => room.time.chance.between(1, 40)
      const { lock } = room.tab(0).cohort
      lock.status()
      room.time.run(300)
      cutOff(room, [room.tab(3)])
      room.time.run(8_000)
      room.tab(3).cohort.directory.master()
      await heal(room)
      void lock.acquire()
      room.time.run(1_000)
      expect(lock.held(), `seed ${seed}`).toBe(true)
    }
  })
})
