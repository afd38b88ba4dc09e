import { describe, expect, test, vi } from 'vitest'
import { joinOnMachine } from '../../simulation/room-steps'
import { SimulatedRoom, type SimulatedTab } from '../../index'
import { MajorityRule } from '../majority-rule'

const roomOf = (tabs: number, seed = 1) => new SimulatedRoom({ tabs, seed, algorithms: [] })
const ids = (tabs: SimulatedTab[]) => tabs.map(({ member }) => member.id)
const majorities = (room: SimulatedRoom) =>
  room.tabs.map(({ member }) => member.membership.hasMajority())
const settles = (room: SimulatedRoom, withinMs: number, tabs = room.tabs) =>
  room.time.runUntil(() => room.agreed(tabs), withinMs)

function crowdOf(tabs: number) {
  const room = roomOf(1)
  for (let n = 1; n < tabs; n++) {
    joinOnMachine(room, 'one')
    room.time.run(300)
  }
  expect(settles(room, 5_000)).toBe(true)
  return room
}

describe('an idle room', () => {
  test.each([10, 30, 64])('of %i sends about two frames a second for each tab', (tabs) => {
    const room = new SimulatedRoom({ tabs, watched: true })
    room.time.run(20_000)
    let frames = 0
    room.network.latencyMs = () => (frames++, 1)
    expect(room.time.runUntil(() => majorities(room).includes(false), 60_000)).toBe(false)
    expect(frames / 60 / tabs).toBeGreaterThan(1.5)
    expect(frames / 60 / tabs).toBeLessThan(2.1)
  })

  test.each([
    ['a member', [7]],
    ['the hub', [0]],
    ['the hub and the next two', [0, 1, 2]],
  ])('loses %s within 4 s, even on a crowded machine', (_, dying) => {
    for (let phaseMs = 0; phaseMs < 1_000; phaseMs += 250) {
      const room = crowdOf(30)
      room.time.run(30_000 + phaseMs)
      dying.map((index) => room.tab(index)).forEach((tab) => room.kill(tab))
      expect(settles(room, 4_000)).toBe(true)
      expect(majorities(room)).not.toContain(false)
    }
  })

  test.each([0, 2])('keeps its view and its leases while tab %i stalls for a second', (index) => {
    const room = roomOf(10)
    room.time.run(20_000)
    const { key } = room.tab(1).member.membership.view
    for (let stall = 0; stall < 10; stall++) {
      room.tab(index).power.freeze()
      expect(room.time.runUntil(() => majorities(room).includes(false), 950)).toBe(false)
      room.tab(index).power.thaw()
      expect(room.time.runUntil(() => majorities(room).includes(false), 7_130)).toBe(false)
    }
    expect(room.tab(1).member.membership.view.key).toBe(key)
  })

  test('notices two members that cannot reach each other, though both hear the hub', () => {
    const room = roomOf(5)
    room.time.run(20_000)
    room.network.cut('p2', 'p3')
    expect(
      settles(
        room,
        10_000,
        [0, 1, 2, 4].map((index) => room.tab(index)),
      ),
    ).toBe(true)
  })
})

describe('views', () => {
  test('64 tabs that join at once agree on one majority view', () => {
    const room = roomOf(64)
    expect(majorities(room)).not.toContain(false)
    expect(room.tab(63).member.membership.view.members).toEqual(ids(room.tabs))
  })

  test.each([5, 30])(
    'in a room of %i, a closed tab goes within 1 s and a dead one within 4 s',
    (n) => {
      const room = roomOf(n)
      room.leave(room.tab(0))
      expect(settles(room, 1_000)).toBe(true)
      room.time.run(1_234)
      room.kill(room.tab(0))
      expect(settles(room, 4_000)).toBe(true)
      expect(majorities(room)).not.toContain(false)
    },
  )

  test.each([4, 30])('in a room of %i, a slow or briefly busy tab keeps its place', (n) => {
    const room = roomOf(n)
    const before = room.tab(0).member.membership.view.key
    room.tab(1).cohort.faults.shape({ delayMs: 5_000, lossRate: 0.5 })
    for (let round = 0; round < 5; round++) {
      room.time.run(1_170)
      room.tab(2).power.freeze()
      room.time.run(1_000)
      room.tab(2).power.thaw()
    }
    expect(room.tabs.map(({ member }) => member.membership.view.key)).toEqual(Array(n).fill(before))
  })

  test.each([0, 1, 8])('tab %i keeps its place if it stalls while another is dropped', (index) => {
    for (let startMs = 1_500; startMs < 4_000; startMs += 250) {
      const room = roomOf(10)
      const [slow, witness] = [room.tab(index), room.tab(2)]
      const isDropped = () => !witness.member.membership.view.members.includes(slow.member.id)
      room.time.run(10_000)
      room.kill(room.tab(5))
      room.time.after(startMs, () => slow.power.freeze())
      room.time.after(startMs + 1_500, () => slow.power.thaw())
      expect(room.time.runUntil(isDropped, 12_000), `from ${startMs} ms`).toBe(false)
      expect(room.agreed()).toBe(true)
    }
  })

  describe('a tab that crashes just after accepting a view', () => {
    function crashInMidChange() {
      const room = roomOf(10)
      room.time.run(5_000)
      const tab = room.tab(4)
      room.leave(room.tab(9))
      room.time.runUntil(
        () => tab.member.membership['acceptor'].pending?.acceptedAt !== undefined,
        500,
      )
      tab.cohort.faults.crash()
      return { room, tab }
    }

    test('is out within 4 s', () => {
      const { room, tab } = crashInMidChange()
      const rest = room.tabs.filter((other) => other !== tab)
      expect(settles(room, 4_000, rest)).toBe(true)
    })

    test('is back within 1.5 s of recovering', () => {
      const { room, tab } = crashInMidChange()
      room.time.run(5_000)
      tab.cohort.faults.recover()
      expect(settles(room, 1_500)).toBe(true)
    })
  })

  test('three parts merge, though the leaders of two want a tab that missed its last view', () => {
    for (let seed = 1; seed <= 20; seed++) {
      const room = roomOf(6, seed)
      const [oldest, sleeper, third, dying, torn] = room.tabs
      const sizeAt = ({ member }: SimulatedTab) => member.membership.view.members.length
      const { membership } = torn.member
      const receive = membership.receive.bind(membership)
      const spy = vi.spyOn(membership, 'receive')
      spy.mockImplementation((from, sent) => sent.type === 'install' || receive(from, sent))
      room.sleep(sleeper)
      for (const a of ['p0', 'p3']) for (const b of ['p2', 'p4', 'p5']) room.network.cut(a, b)
      room.time.runUntil(() => sizeAt(oldest) === 2 && sizeAt(third) === 3, 20_000)
      room.time.run(10)
      spy.mockRestore()
      room.kill(dying)
      room.network.mend()
      room.wake(sleeper)
      expect(settles(room, 20_000), `seed ${seed}`).toBe(true)
    }
  })

  test.each([
    ['one of two voters', false],
    ['the only voter', true],
  ])('the goodbye of %s counts even if only a newcomer heard it', (_, wentOn) => {
    const room = roomOf(2)
    const [stayer, leaver] = room.tabs
    room.network.cut('p0', 'p1')
    room.time.run(10_000)
    if (wentOn) leaver.member.membership.goOn()
    room.time.run(1_000)
    const newcomer = room.join()
    expect(settles(room, 10_000, [stayer, newcomer])).toBe(true)
    expect(stayer.member.membership.hasMajority()).toBe(false)
    room.leave(leaver)
    room.time.run(20_000)
    expect(majorities(room)).toEqual([true, true])
  })

  test('a tab that slept wakes with no majority, and rejoins over fresh channels', () => {
    const room = roomOf(3)
    const sleeper = room.tab(0)
    sleeper.power.freeze()
    room.time.run(60_000)
    expect(room.agreed(room.tabs.slice(1))).toBe(true)
    sleeper.power.thaw()
    expect(sleeper.member.membership.hasMajority()).toBe(false)
    expect(settles(room, 3_000)).toBe(true)
    expect(room.tab(1).member.membership.view.joined).toEqual(['p0'])
    expect(sleeper.member.membership.view.joined).toEqual(['p1', 'p2'])
  })

  test('when two tabs cannot reach each other, the room settles without one of them', () => {
    const room = roomOf(4)
    room.network.cut('p1', 'p2')
    room.time.run(15_000)
    const keys = () => room.tabs.map(({ member }) => member.membership.view.key)
    const settled = keys()
    room.time.run(20_000)
    expect(keys()).toEqual(settled)
    expect(majorities(room)).toEqual([true, true, false, true])
  })
})

describe('the majority', () => {
  test('a crowded machine waits longer while it is busy, and a minority still lets go first', () => {
    const room = crowdOf(16)
    expect(room.time.runUntil(() => majorities(room).includes(false), 30_000)).toBe(false)
    room.tab(0).cohort.faults.partition([['p0', 'p1']])
    const goneOn = () => room.tab(2).member.membership.view.members.length < 16
    expect(room.time.runUntil(goneOn, 5_000)).toBe(false)
    expect(room.time.runUntil(goneOn, 10_000)).toBe(true)
    expect(majorities(room).slice(0, 2)).toEqual([false, false])
  })

  test.each([1, 2, 3, 4, 5])('the minority lets go before the rest go on (seed %i)', (seed) => {
    const room = roomOf(5, seed)
    room.time.run(seed * 137)
    room.tab(0).cohort.faults.partition([['p0', 'p1']])
    expect(
      room.time.runUntil(() => room.tab(2).member.membership.view.members.length < 5, 4_000),
    ).toBe(true)
    expect(majorities(room).slice(0, 2)).toEqual([false, false])
    room.time.run(3_000)
    expect(majorities(room)).toEqual([false, false, true, true, true])
    room.tab(0).cohort.faults.heal()
    expect(settles(room, 3_000)).toBe(true)
    expect(room.violations()).toEqual([])
  })

  test('it is a majority of the last majority, and goodbyes do not count against it', () => {
    const room = roomOf(7)
    for (const dying of [3, 1]) {
      room.tabs.slice(-dying).forEach((tab) => room.kill(tab))
      room.time.run(5_000)
    }
    room.tabs.slice(1).forEach((tab) => room.leave(tab))
    room.time.run(500)
    expect(majorities(room)).toEqual([true])
  })

  test.each([
    [12, 'the newest'],
    [12, 'the oldest'],
    [30, 'the newest'],
    [30, 'the oldest'],
  ])('when half of %i fall asleep 2 s apart, %s first, the rest carry on', (n, order) => {
    for (const seed of [1, 2, 3]) {
      const room = roomOf(n, seed)
      room.time.run(1_000 + seed * 317)
      const tabs = order === 'the oldest' ? room.tabs : room.tabs.toReversed()
      const [sleepers, rest] = [tabs.slice(0, n / 2), tabs.slice(n / 2)]
      for (const tab of sleepers) {
        room.sleep(tab)
        room.time.run(2_000)
      }
      expect(rest[0]!.member.membership.view.members.length).toBeLessThanOrEqual(n / 2 + 2)
      expect(settles(room, 3_000, rest)).toBe(true)
      expect(rest.map(({ member }) => member.membership.hasMajority())).not.toContain(false)
      sleepers.forEach((tab) => room.wake(tab))
      expect(settles(room, 10_000)).toBe(true)
      expect(room.violations()).toEqual([])
    }
  })

  test('a tab that only the leader has lost keeps its lease until the others stop renewing it', () => {
    const room = roomOf(5)
    const [leader, lost] = [room.tab(0).member, room.tab(4).member]
    room.network.cut('p0', 'p4')
    expect(room.time.runUntil(() => !leader.membership.view.members.includes('p4'), 10_000)).toBe(
      true,
    )
    expect(lost.membership.hasMajority()).toBe(false)
  })

  test('the leases that tabs gave are honoured after those tabs have said goodbye', () => {
    const room = roomOf(5)
    const [hub, second, holder, ...rest] = room.tabs as [SimulatedTab, ...SimulatedTab[]]
    const cutFromRest = (tabs: SimulatedTab[]) => {
      room.network.mend()
      for (const a of ids(tabs)) for (const b of ids(rest)) room.network.cut(a, b)
    }
    room.time.run(1_000)
    cutFromRest([hub, second!, holder!])
    const other = rest[0]!.member.membership
    expect(room.time.runUntil(() => other.view.members.length === 2, 20_000)).toBe(true)
    expect(holder!.member.membership.hasMajority()).toBe(true)
    cutFromRest([holder!])
    room.leave(hub)
    room.leave(second!)
    const both = () => other.hasMajority() && holder!.member.membership.hasMajority()
    expect(room.time.runUntil(both, 10_000)).toBe(false)
  })

  test('half is not a majority, until the host says to go on', () => {
    const room = roomOf(4)
    room.tab(0).cohort.faults.partition([['p0', 'p1']])
    room.time.run(6_000)
    expect(majorities(room)).toEqual([false, false, false, false])
    room.tab(0).cohort.host.goOn()
    room.time.run(2_000)
    expect(majorities(room)).toEqual([true, true, false, false])
  })

  test('the other part stops when it hears that one was told to go on, whatever its view’s number', () => {
    const room = roomOf(7)
    const { faults, host } = room.tab(0).cohort
    faults.partition([['p0', 'p1', 'p2']])
    room.time.run(6_000)
    host.goOn()
    room.time.run(2_000)
    room.tab(3).member.membership.hearOfView(200)
    room.leave(room.tab(6))
    room.time.run(2_000)
    expect(majorities(room)).not.toContain(false)
    faults.partition([['p0', 'p1']])
    room.time.run(8_000)
    expect(majorities(room)).toEqual([true, true, false, false, false, false])
    faults.heal()
    room.time.run(4_000)
    expect(majorities(room)).not.toContain(false)
  })

  test('a view that is overruled by one with a lower number is still known to the next', async () => {
    const room = roomOf(2)
    const alone = room.tab(0)
    room.kill(room.tab(1))
    await room.time.elapse(8_000)
    alone.cohort.host.goOn()
    await room.time.elapse(2_000)
    room.leave(alone)
    room.join()
    await room.time.elapse(1_000)
    room.tab(0).member.membership.hearOfView(200)
    room.join()
    await room.time.elapse(3_000)
    const { number } = room.tab(0).member.membership.view
    room.join(alone.member.roster.self)
    room.time.runUntil(() => room.agreed(), 5_000)
    expect(room.tab(0).member.membership.view.follows).toBe(number)
  })

  test('a view that drops a member does not list a newcomer who has not answered', () => {
    const room = roomOf(4)
    const { membership } = room.tab(0).member
    const newcomer = room.join()
    const { id } = newcomer.member
    const heard = vi.spyOn(newcomer.member.membership, 'receive')
    room.time.runUntil(() => heard.mock.calls.some(([, { type }]) => type === 'propose'), 5_000)
    room.sleep(newcomer)
    room.leave(room.tab(3))
    expect(room.time.runUntil(() => !membership.view.members.includes('p3'), 2_500)).toBe(true)
    expect(membership.view.members).not.toContain(id)
  })

  test('newcomers to a minority do not make it a majority', () => {
    const room = roomOf(3)
    room.tab(0).cohort.faults.partition([['p0'], ['p1', 'p2']])
    room.time.run(5_000)
    for (let count = 0; count < 4; count++) room.join()
    room.time.run(8_000)
    expect(majorities(room)).toEqual([false, true, true, false, false, false, false])
  })

  test('with the rule off, both parts go on and the check turns red', () => {
    const room = roomOf(4)
    void room.tab(0).member.room.host.setOption(MajorityRule, false)
    room.tab(0).cohort.faults.partition([['p3']])
    room.time.run(6_000)
    expect(majorities(room)).not.toContain(false)
    expect(room.violations()).toEqual([expect.stringContaining('Two parts both went on')])
  })
})

test('a leader that sleeps in mid-change does not install that view on waking', () => {
  let interrupted = 0
  for (let afterMs = 0; afterMs < 14; afterMs++) {
    const room = new SimulatedRoom({ tabs: 4, algorithms: [], latencyMs: () => 2 })
    const { member } = room.tab(0)
    const before = member.membership.view.number
    room.join()
    room.time.runUntil(() => member.membership.highestViewNumber > before, 5_000)
    room.time.run(afterMs)
    if (member.membership.view.number > before) continue
    interrupted++
    room.sleep(room.tab(0))
    room.time.run(12_000)
    const latest = room.latestPrimary
    const installed: number[] = []
    member.tracer.recorded.on(
      ({ type, view }) => type === 'view' && member.membership.view.primary && installed.push(view),
    )
    room.wake(room.tab(0))
    room.time.run(8_000)
    expect(installed.filter((number) => number <= latest)).toEqual([])
    expect(room.agreed()).toBe(true)
  }
  expect(interrupted).toBeGreaterThan(4)
})

test('sleepers that a "go on" left out act as a majority only in a new view, which is reported', () => {
  const room = roomOf(3)
  const [host, first] = [room.tab(0), room.tab(1)]
  const sleepers = room.tabs.slice(1)
  const before = first.member.membership.view.key
  room.time.run(1_000)
  for (const tab of sleepers) room.sleep(tab)
  for (const { member } of sleepers) room.network.cut(member.id, host.member.id)
  room.time.run(12_000)
  host.cohort.host.goOn()
  room.time.run(2_000)
  for (const tab of sleepers) room.wake(tab)
  expect(room.time.runUntil(() => first.member.membership.hasMajority(), 10_000)).toBe(true)
  expect(first.member.membership.view.key).not.toBe(before)
  expect(room.violations()).toEqual([expect.stringContaining('Two parts both went on')])
})

test('a room that sleeps and wakes all at once has its majority again within two seconds', () => {
  const room = roomOf(5)
  for (const tab of room.tabs) room.sleep(tab)
  room.time.run(60_000)
  for (const tab of room.tabs) room.wake(tab)
  expect(room.time.runUntil(() => !majorities(room).includes(false), 2_000)).toBe(true)
})
