import { expect, test } from 'vitest'
import { Lineage } from '../../simulation/lineage'
import { Lives } from '../../simulation/lives'
import { cutOff } from '../../simulation/room-steps'
import { SimulatedRoom, type SimulatedTab } from '../../index'

const hasMajority = ({ member }: SimulatedTab) => member.membership.hasMajority()

/** All but the first `laptops` tabs are phones. */
function classOf(tabs: number, laptops = 1) {
  const room = new SimulatedRoom({ tabs })
  const phones = room.tabs.slice(laptops)
  for (const { member } of phones) member.room.statuses.declarePhone()
  room.time.run(3_000)
  const works = (part: SimulatedTab[], withinMs: number) =>
    room.time.runUntil(() => room.agreed(part) && part.every(hasMajority), withinMs)
  return { room, phones, works, lineage: new Lineage(room, new Lives(room)) }
}

test('when most of the class locks at once, the rest keep the majority, and all come back', () => {
  const { room, phones, works, lineage } = classOf(10, 2)
  for (const phone of phones) room.lock(phone)
  expect(phones.some(hasMajority)).toBe(false)
  expect(works(room.awake, 200)).toBe(true)
  expect(room.tab(0).cohort.room.asleep()).toHaveLength(8)
  room.time.run(60_000)
  for (const phone of phones) room.wake(phone)
  expect(phones.some(hasMajority)).toBe(false)
  expect(works(room.tabs, 3_000)).toBe(true)
  expect(room.tab(0).cohort.room.asleep()).toEqual([])
  expect(lineage.problems).toEqual([])
  expect(lineage.views.slice(1).filter(({ fresh }) => fresh)).toEqual([])
})

test('the last phones of a burst may lock unheard, though they outnumber the laptops', () => {
  const { room, phones, works } = classOf(10)
  for (const [index, phone] of phones.entries()) {
    room.lock(phone, index >= 6)
    room.time.run(200)
  }
  expect(works([room.tab(0)], 5_000)).toBe(true)
})

test('a phone that locks just after accepting a view does not hold up the next one', () => {
  const { room, works } = classOf(5)
  const second = room.tab(3)
  room.network.latencyMs = () => 1
  room.lock(room.tab(4))
  room.time.runUntil(() => second.member.membership.isLeftOutOfNextView('chat'), 1_000)
  room.lock(second)
  expect(works(room.awake, 200)).toBe(true)
})

test('a phone lets go of the lock as it stands down, and the next in line has it at once', async () => {
  const { room } = classOf(3)
  const [holder, next] = [room.tab(1), room.tab(2)]
  await room.time.settle(holder.cohort.lock.acquire())
  const entered = next.cohort.lock.acquire()
  room.lock(holder)
  expect(holder.cohort.lock.held()).toBe(false)
  await room.time.settle(entered, 500)
})

test('a teacher’s phone hands the room on at once, and takes it back on waking', () => {
  const { room, works } = classOf(3, 0)
  room.lock(room.tab(0))
  room.time.run(10)
  expect(room.tabs.map(({ member }) => member.roster.host)).toEqual(['p1', 'p1', 'p1'])
  room.wake(room.tab(0))
  expect(works(room.tabs, 3_000)).toBe(true)
  expect(room.tabs.map(({ member }) => member.roster.host)).toEqual(['p0', 'p0', 'p0'])
})

test('when all have locked, those that wake wait for the one that has the latest work', () => {
  const { room, works, lineage } = classOf(3, 0)
  const last = room.tab(2)
  room.lock(room.tab(0))
  room.lock(room.tab(1))
  expect(works([last], 200)).toBe(true)
  last.cohort.account.deposit(5)
  room.time.run(500)
  room.lock(last)
  room.wake(room.tab(0))
  room.wake(room.tab(1))
  expect(room.time.runUntil(() => room.tabs.some(hasMajority), 20_000)).toBe(false)
  room.wake(last)
  expect(works(room.tabs, 3_000)).toBe(true)
  room.time.run(500)
  expect(room.tabs.map(({ cohort }) => cohort.account.balance())).toEqual([1_005, 1_005, 1_005])
  expect(lineage.problems).toEqual([])
  expect(lineage.views.slice(1).filter(({ fresh }) => fresh)).toEqual([])
})

test('when all lock in the same instant, most of them must wake', () => {
  const { room, works } = classOf(5, 0)
  for (const tab of room.tabs) room.lock(tab)
  room.time.run(1_000)
  room.wake(room.tab(3))
  room.wake(room.tab(4))
  expect(room.time.runUntil(() => room.tabs.some(hasMajority), 20_000)).toBe(false)
  room.wake(room.tab(1))
  expect(works(room.awake, 10_000)).toBe(true)
})

test('a notice that comes after its sender has rejoined takes away neither its vote nor its place', () => {
  const { room, works } = classOf(3, 0)
  const [host, phone] = [room.tab(0), room.tab(2)]
  room.network.latencyMs = (_, to) => (to === host.member.id ? 10_000 : 1)
  room.lock(phone)
  room.network.latencyMs = () => 1
  room.time.run(5_000)
  room.wake(phone)
  expect(works(room.tabs, 4_000)).toBe(true)
  expect(room.time.runUntil(() => !room.agreed(), 8_000)).toBe(false)
  expect(host.member.membership.voters).toContain(phone.member.id)
  expect(host.member.roster.isPresent(phone.member.id)).toBe(true)
})

test('a tab that was left behind gets no majority from hearing that the others stood down', () => {
  const { room, works } = classOf(3, 0)
  const [behind, ...others] = room.tabs as [SimulatedTab, ...SimulatedTab[]]
  cutOff(room, [behind])
  expect(works(others, 5_000)).toBe(true)
  room.network.mend()
  for (const tab of others) room.lock(tab)
  expect(room.time.runUntil(() => hasMajority(behind), 20_000)).toBe(false)
})

test('a phone that slept through several majorities hears of them from the tabs that succeed theirs', () => {
  const { room, phones, works, lineage } = classOf(3)
  const [sleeper, waker] = phones
  for (const phone of phones) room.lock(phone)
  expect(works([room.tab(0)], 1_000)).toBe(true)
  const { self } = room.tab(0).member.roster
  room.leave(room.tab(0))
  const reloaded = room.join(self)
  expect(works([reloaded], 5_000)).toBe(true)
  room.wake(waker)
  expect(works([reloaded, waker], 5_000)).toBe(true)
  room.time.run(2_000)
  const last = reloaded.member.membership.view.number
  for (const tab of [reloaded, waker]) room.kill(tab)
  for (const tab of [reloaded, waker]) room.join(tab.member.roster.self)
  room.wake(sleeper)
  expect(works(room.tabs, 10_000)).toBe(true)
  expect(lineage.problems).toEqual([])
  expect(sleeper.member.membership.view.follows).toBeGreaterThanOrEqual(last)
})

test('phones that wake go on after the only voter left, but wait if its next tab came and fell silent', () => {
  const wakeAfterLeaving = (reloads: boolean) => {
    const { room, phones, works, lineage } = classOf(3)
    for (const phone of phones) room.lock(phone)
    expect(works([room.tab(0)], 1_000)).toBe(true)
    const { self } = room.tab(0).member.roster
    room.leave(room.tab(0))
    if (reloads) {
      const reloaded = room.join(self)
      cutOff(room, [reloaded])
      expect(works([reloaded], 5_000)).toBe(true)
      room.kill(reloaded)
    }
    room.time.run(15_000)
    for (const phone of phones) room.wake(phone)
    const goOnAlone = works(phones, 20_000)
    room.join(self)
    expect(works(room.tabs, 10_000)).toBe(true)
    expect(lineage.problems).toEqual([])
    return goOnAlone
  }
  expect([wakeAfterLeaving(false), wakeAfterLeaving(true)]).toEqual([true, false])
})
