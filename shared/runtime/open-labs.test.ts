import { describe, expect, test, vi } from 'vitest'
import { COURSE } from '../cohort'
import { cutOff, reload } from '../simulation/room-steps'
import { SimulatedRoom } from '../index'

const openAt = (room: SimulatedRoom) =>
  room.tabs.map(({ member }) => COURSE.labs.map(({ id }) => id).filter((id) => member.isOpen(id)))

test('a lab that nobody has used sends nothing, as tabs join, reload, leave and die', () => {
  const room = new SimulatedRoom({ tabs: 29, watched: true })
  reload(room, room.tab(3))
  room.join()
  room.kill(room.tab(0))
  room.time.run(20_000)
  expect(room.agreed()).toBe(true)
  expect(room.counts()).toEqual({})
  expect(openAt(room).flat()).toEqual([])
})

test('using a lab opens it, and no other, at every tab and at latecomers', () => {
  const room = new SimulatedRoom({ tabs: 4 })
  room.tab(2).cohort.account.deposit(5)
  room.time.run(100)
  room.join()
  room.time.run(3_000)
  expect(openAt(room)).toEqual(Array(5).fill(['account']))
  expect(room.tab(4).cohort.account.balance()).toBe(1_005)
})

test('a setting or a reset opens its lab', async () => {
  const room = new SimulatedRoom({ tabs: 3 })
  await room.time.settle(room.tab(0).cohort.host.setSwitch('chat.causal', false))
  await room.time.settle(room.tab(0).cohort.host.resetLab('gps'))
  expect(openAt(room)).toEqual(Array(3).fill(['chat', 'gps']))
})

test('the first look at a lab shows what it would have come to by running all along', () => {
  const [lazy, eager] = [false, true].map((openAll) => {
    const room = new SimulatedRoom({ tabs: 12, openAll })
    room.time.run(10_000)
    return room.tabs.map(({ cohort }) => ({
      coordinator: cohort.election.coordinator(),
      master: cohort.directory.master(),
      entries: cohort.directory.exportLdif(),
      leaves: cohort.dns.routing().leaves,
      superpeers: {
        ...cohort.superpeers.status(),
        serves: cohort.superpeers.status().serves.sort(),
      },
      lock: cohort.lock.status(),
    }))
  })
  expect(lazy).toEqual(eager)
  expect(lazy![0]!.coordinator).toBe('p11')
})

test('a lab that is first used at any moment of a view change loses nothing, and excludes', async () => {
  for (let afterMs = 0; afterMs < 40; afterMs++) {
    const room = new SimulatedRoom({ tabs: 3, latencyMs: () => 2 })
    room.time.run(2_000)
    const newcomer = room.join()
    room.time.run(afterMs)
    const early = room.tab(1).cohort
    early.account.deposit(5)
    const written = early.dns.put({ name: 'a.example', type: 'A', data: '10.0.0.1' })
    const first = early.lock.acquire()
    await room.time.settle(Promise.all([written, first]))
    room.time.runUntil(() => room.agreed(), 5_000)
    void newcomer.cohort.lock.acquire().catch(() => undefined)
    await room.time.elapse(3_000)
    expect(room.tabs.map(({ cohort }) => cohort.lock.held())).toEqual([false, true, false, false])
    expect(room.tabs.map(({ cohort }) => cohort.account.balance())).toEqual(Array(4).fill(1_005))
    const answer = await room.time.settle(newcomer.cohort.dns.resolve('a.example', 'A'))
    expect([answer.records.length, room.violations()]).toEqual([1, []])
  }
})

test('a newcomer that opens the DNS after its holders have died does not deny their names', async () => {
  const room = new SimulatedRoom({ tabs: 3 })
  const founders = [...room.tabs]
  const record = { name: 'a.example', type: 'A', data: '10.0.0.1' }
  await room.time.settle(room.tab(0).cohort.dns.put(record))
  const newcomer = room.join()
  // The split hides the lab from it, but not the fact that there has been a majority.
  room
    .tab(0)
    .cohort.faults.partition([founders.map(({ member }) => member.id), [newcomer.member.id]])
  room.time.run(6_000)
  expect(newcomer.member.isOpen('dns')).toBe(false)
  founders.forEach((tab) => room.leave(tab))
  room.time.run(6_000)
  expect(newcomer.member.membership.hasMajority()).toBe(true)
  const answer = await room.time.settle(newcomer.cohort.dns.resolve(record.name, 'A'))
  expect(answer.status).toBe('SERVFAIL')
})

test('a lab that opens late, during a view change, still gets a channel’s messages in order', async () => {
  const room = new SimulatedRoom({ tabs: 2 })
  const [ada, ben] = room.tabs
  const leftOut = vi.spyOn(ben.member.membership, 'isLeftOutOfNextView').mockReturnValue(true)
  const taken = ada.cohort.snapshot.take()
  ada.cohort.coins.send(ben.member.id, 30)
  room.time.run(500)
  leftOut.mockRestore()
  expect((await room.time.settle(taken)).balances).toEqual({ p0: 100, p1: 100 })
})

describe('a tab that agreed to a view, and missed the word that it had begun', () => {
  function missView() {
    const room = new SimulatedRoom({ tabs: 1 })
    const joinAsSenior = (since) => room.join({ ...room.newSeat(), since })
    const first = room.tab(0)
    const { membership } = first.member
    const receive = membership.receive.bind(membership)
    vi.spyOn(membership, 'receive').mockImplementation(
      (from, sent) => (sent.type === 'install' && sent.number === 2) || receive(from, sent),
    )
    const second = joinAsSenior(-1)
    expect(room.time.runUntil(() => second.member.membership.hasMajority(), 5_000)).toBe(true)
    return { room, first, second, joinAsSenior }
  }

  test('opens no lab in the view before, which that view would start from nothing', () => {
    const { room, first, second, joinAsSenior } = missView()
    const third = joinAsSenior(-2)
    cutOff(room, [second])
    first.cohort.account.deposit(5)
    room.time.run(5_000)
    expect(first.cohort.account.balance()).toBe(1_000)
    room.network.mend()
    room.time.run(10_000)
    expect(third.cohort.account.balance()).toBe(1_005)
  })

  test('goes on alone when the other member leaves', () => {
    const { room, first, second } = missView()
    room.leave(second)
    room.time.run(10_000)
    expect(first.member.membership.hasMajority()).toBe(true)
  })
})
