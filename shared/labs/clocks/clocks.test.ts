import { describe, expect, test, vi } from 'vitest'
import { COURSE } from '../../cohort'
import { mean, spread } from '../../helpers/statistics'
import { LIMITS } from '../../protocol/limits'
import { joinOnMachine } from '../../simulation/room-steps'
import { SimulatedRoom } from '../../index'
import type { Method } from './method'
import { METHODS, type MethodName, RejectOutliers } from './options'
import { SYNC_ALGORITHMS } from './participant'
import { metronome } from './pulse'
import { rounds } from './rounds'
import { differences, type Times } from './textbook/rbs'

const MINUTE = 60_000
const HOUR = 60 * MINUTE

function roomOf(offsetsMs: number[], latencyMs?: number) {
  const room = new SimulatedRoom({ tabs: offsetsMs.length })
  if (latencyMs !== undefined) room.network.latencyMs = () => latencyMs
  const clocks = room.tabs.map(({ cohort }) => cohort.clock)
  clocks.forEach((clock, index) => clock.skew({ offsetMs: offsetsMs[index] }))
  const host = clocks[0]!
  return {
    ...{ room, clocks, host },
    sync: (method: MethodName) => room.time.settle(host.sync(method)),
    configure: (changes: Parameters<typeof host.configure>[0]) =>
      room.time.settle(host.configure(changes)),
    offsets: () => room.tabs.map(({ cohort }) => cohort.clock.now() - room.time.now()),
    corrections: () => clocks.map((clock) => clock.status().lastCorrection!.byMs),
  }
}

test('Berkeley: 3:00, 3:25 and 2:50 move by +5, −20 and +15 minutes, to 3:05', async () => {
  const { room, host, sync, corrections } = roomOf([0, 25 * MINUTE, -10 * MINUTE], 1)
  room.tab(0).cohort.election.setWeight(1_000)
  room.tab(0).cohort.election.start('bully')
  room.time.run(3_000)
  await sync('berkeley')
  expect(host.status().lastRound?.leader).toBe('p0')
  corrections().forEach((byMs, index) => expect(byMs).toBeCloseTo([5, -20, 15][index]! * MINUTE, 1))
  expect(host.status().offsetMs).toBeCloseTo(5 * MINUTE, 1)
  expect(room.tab(1).cohort.clock.status().slewLeftMs / MINUTE).toBeCloseTo(40, 1)
  expect(room.violations()).toEqual([])
})

describe.each(METHODS)('%s', (method) => {
  test('brings clocks together, never sets one back, and counts its messages', async () => {
    const { room, host, offsets, clocks } = roomOf([120, -500, 500, 0, -40, 333])
    const sync = host.sync(method)
    let before = clocks.map((clock) => clock.now())
    for (let step = 0; step < 500; step++) {
      await room.time.elapse(10)
      const after = clocks.map((clock) => clock.now())
      expect(after.every((timeMs, index) => timeMs >= before[index]! + 4.99)).toBe(true)
      before = after
    }
    await sync
    expect(spread(offsets())).toBeLessThan(method === 'averaging' ? 2 : 0.5)
    const counted = Object.values(room.counts()[method]!).reduce((a, b) => a + b)
    expect(host.status().lastRound?.messages).toBe(counted)
    expect(room.violations()).toEqual([])
  })

  test.each([0, 3])('lets no clock that is hours out drag the rest (tab %i)', async (wild) => {
    const { room, clocks, sync, corrections } = roomOf(
      [0, 1, 2, 3].map((i) => (i === wild ? 3 * HOUR : i)),
    )
    await sync(method)
    const others = corrections().filter((_, index) => index !== wild)
    expect(Math.max(...others.map(Math.abs))).toBeLessThan(5)
    expect(clocks[wild]!.status().slewLeftMs / HOUR).toBeCloseTo(6, 2)
    expect(room.violations()).toEqual([])
  })

  test('does drag them with outliers let in, and the check says so', async () => {
    const { room, sync, configure } = roomOf([3 * HOUR, 0, 10, 20])
    await configure({ rejectOutliers: false })
    await sync(method)
    expect(room.violations()).toEqual([expect.stringMatching(/clock-majority: 3 of 4 clocks/)])
  })

  test('learns drift, so that the clocks stay together once syncing stops', async () => {
    const { room, clocks, configure, offsets } = roomOf([0, 100, -100, 50], 0.3)
    clocks.forEach((clock, index) => clock.skew({ driftPpm: [200, -200, 90, -30][index] }))
    await configure({ continuous: method })
    room.time.run(40_000)
    await configure({ continuous: null })
    room.time.run(60_000)
    // Uncorrected, they would have parted by 24 ms.
    expect(spread(offsets())).toBeLessThan(2)
  })
})

test.each(['cristian', 'ntp'] as const)(
  '%s: a one-way delay d is a bias of d/2',
  async (method) => {
    const { room, sync, offsets } = roomOf([0, 0], 1)
    room.tab(1).cohort.faults.shape({ delayMs: 80 })
    await sync(method)
    expect(offsets()[1]).toBeCloseTo(40, 1)
  },
)

test('RBS ignores a slow sender, and keeps an unequal path as bias', async () => {
  const { room, sync, offsets, configure } = roomOf([0, 0, 0], 1)
  room.tab(2).cohort.faults.shape({ delayMs: 80 })
  await sync('rbs')
  expect(spread(offsets())).toBeLessThan(0.01)
  await configure({ filter: 'textbook' })
  room.tab(2).cohort.faults.shape({ to: 'p0', delayMs: 110 })
  await sync('rbs')
  room.time.run(1_000)
  expect(offsets()[1]! - offsets()[0]!).toBeCloseTo(20, 1)
})

describe.each(['textbook', 'best'] as const)('with the %s filter', (filter) => {
  /** The correction of p0 on a noisy network, and the messages that arrived there by its clock. */
  async function noisy(method: MethodName) {
    const { room, host, sync, configure } = roomOf([0, 100, 300])
    room.network.latencyMs = () => 1 + 4 * room.time.random()
    await configure({ filter })
    const process = room.tab(0).member.read<Method<Heard>>(SYNC_ALGORITHMS[method] as never)
    const arrivals = vi.spyOn(process, 'onMessage')
    await sync(method)
    expect(host.status().lastCorrection?.filter).toBe(filter)
    return { byMs: host.status().lastCorrection!.byMs, arrivals: arrivals.mock.calls }
  }
  type Heard = { type: string; timeMs: number; number: number; heardAt: Times; sentAt?: Times[] }

  test('averaging moves by what the broadcasts that it heard say', async () => {
    const { byMs, arrivals } = await noisy('averaging')
    const offsets = arrivals.filter(([from]) => from === 'p1').map(([, m, at]) => m.timeMs - at)
    expect(offsets).toHaveLength(filter === 'best' ? 4 : 1)
    expect(byMs).toBeCloseTo(Math.max(...offsets), 2)
  })

  test('RBS takes the mean, with no sender’s stamp, only if it is the textbook’s', async () => {
    const { byMs, arrivals } = await noisy('rbs')
    const ours = Array.from(
      { length: 120 },
      (_, k) => arrivals.find(([, m]) => m.number === k)?.[2] ?? null,
    )
    const notes = arrivals.map(([, message]) => message).filter(({ type }) => type === 'notes')
    const meanMs = mean([0, ...notes.map(({ heardAt }) => mean(differences(ours, heardAt)))])
    expect(Math.abs(byMs - meanMs) < 0.001).toBe(filter === 'textbook')
    expect(notes.map(({ sentAt }) => !!sentAt)).toEqual([filter === 'best', filter === 'best'])
  })
})

test.each(['berkeley', 'rbs', 'external', 'synced-make'])(
  'the act “%s” uses the textbook’s rule, and leaves the room’s choice as it was',
  async (act) => {
    const { room, host, clocks } = roomOf([0, 0, 0])
    await room.time.settle(room.tab(0).cohort.lessons.play('clocks', act))
    for (const clock of clocks) expect(clock.status().lastCorrection?.filter).toBe('textbook')
    expect(host.settings().filter).toBe('best')
  },
)

test('NTP tabs follow a lower stratum, and their bounds add up', async () => {
  const { clocks, sync } = roomOf([0, 1, 2, 3, 4, 5], 1)
  await sync('ntp')
  const workings = clocks.map((clock) => clock.status().lastCorrection!)
  expect(workings.map(({ stratum }) => stratum)).toEqual([1, 2, 2, 2, 3, 3])
  expect(workings[5]!.probing?.server).toBe('p1')
  expect(workings[5]!.boundMs).toBeCloseTo(2, 2)
})

test('without drift correction, resyncing alone keeps the spread under δ', async () => {
  const { room, clocks, configure, offsets } = roomOf([0, 0, 0], 0.3)
  clocks.forEach((clock, index) => clock.skew({ driftPpm: [200, -200, 0][index] }))
  await configure({ continuous: 'berkeley', correctDrift: false, deltaMs: 2, rhoPpm: 200 })
  const spreads = Array.from({ length: 300 }, () => (room.time.run(100), spread(offsets())))
  expect(Math.max(...spreads)).toBeLessThan(2)
  expect(Math.max(...spreads.slice(200))).toBeGreaterThan(1)
})

test('with slewing off a later event gets the earlier time, and the check says so', async () => {
  const { room, clocks, sync, configure } = roomOf([0, 5_000, 0])
  await configure({ slewing: false })
  const compiledAt = clocks[1]!.stamp('compile')
  await sync('cristian')
  expect(clocks[1]!.stamp('edit')).toBeLessThan(compiledAt)
  expect(room.violations()).toEqual([expect.stringMatching(/clock-forward: P1’s clock went back/)])
})

test('an offset that sets the clock back shows at once, but never undercuts a reading', () => {
  const { room, host, offsets } = roomOf([-400])
  expect(offsets()).toEqual([-400])
  const reading = host.now()
  host.skew({ offsetMs: -900 })
  room.time.run(100)
  expect(host.now()).toBe(reading)
  room.time.run(400)
  expect(offsets()).toEqual([-900])
  host.skew({ offsetMs: -HOUR })
  expect(offsets()).toEqual([-HOUR])
})

test('a time server that is set in mid-round drags nobody', async () => {
  const { room, host, corrections } = roomOf([0, 0, 0], 1)
  const sync = host.sync('cristian')
  room.time.run(20)
  host.skew({ offsetMs: 3 * HOUR })
  await room.time.settle(sync)
  expect(Math.max(...corrections().map(Math.abs))).toBeLessThan(0.01)
})

test('a Berkeley master that dies is replaced by an election, and the round ends', async () => {
  const { room, host, sync, offsets } = roomOf([0, 300, -300, 100])
  const master = room.tab(3)
  master.cohort.election.setWeight(1_000)
  master.cohort.election.start('bully')
  room.time.run(3_000)
  expect(room.tab(0).cohort.election.coordinator()).toBe('p3')
  room.kill(master)
  await sync('berkeley')
  room.time.run(1_000)
  expect(host.status().lastRound?.leader).toBe(room.tab(0).cohort.election.coordinator())
  expect(spread(offsets())).toBeLessThan(0.5)
})

test('Berkeley syncs a tab that sleeps through its probes, but not for long enough to be dropped', async () => {
  const { room, host } = roomOf([0, 50, 100, 150], 1)
  host.status()
  room.time.run(3_000)
  const ending = host.sync('berkeley')
  room.time.run(2.5)
  room.sleep(room.tab(1))
  room.time.after(2_900, () => room.wake(room.tab(1)))
  await room.time.settle(ending, 10_000)
  expect(host.status().lastRound?.synced).toHaveLength(4)
})

test('a Berkeley master that is elected after the roll call is called too', async () => {
  const { room, host } = roomOf([0, 50, 100, 150], 1)
  const [heir, master] = [room.tab(2), room.tab(3)]
  await room.time.settle(room.tab(0).cohort.election.configure({ automatic: false }))
  room.lock(heir)
  room.leave(master)
  room.time.run(1_000)
  const ending = host.sync('berkeley')
  room.time.run(500)
  room.wake(heir)
  room.time.runUntil(() => room.agreed(), 3_000)
  heir.cohort.election.start('bully')
  await room.time.settle(ending, 10_000)
  expect(host.status().lastRound?.leader).toBe(heir.member.id)
})

test('a tab that never answers is named, and the others are synced all the same', async () => {
  const { room, host, offsets } = roomOf([0, -300, 700])
  room.tab(2).cohort.faults.shape({ lossRate: 1 })
  const sync = host.sync('ntp')
  room.time.run(1_000)
  expect(room.tab(0).member.read(rounds).report().running?.awaited).toEqual(['p2'])
  await expect(room.time.settle(sync)).rejects.toThrow('No word came from P2. 2 of 3 clocks')
  expect(Math.abs(offsets()[1]!)).toBeLessThan(0.5)
})

test('each part of a split room goes on syncing, and healing brings them together', async () => {
  const { room, clocks, configure, offsets } = roomOf([0, 0, 0, 0])
  await configure({ continuous: 'berkeley' })
  room.tab(0).cohort.faults.partition([['p2', 'p3']])
  room.time.run(6_000)
  clocks.forEach((clock, index) => clock.skew({ offsetMs: [0, 100, 600, 800][index] }))
  room.time.run(10_000)
  expect(spread(offsets().slice(0, 2))).toBeLessThan(1)
  expect(spread(offsets().slice(2))).toBeLessThan(1)
  expect(spread(offsets())).toBeGreaterThan(100)
  room.tab(0).cohort.faults.heal()
  room.time.run(10_000)
  expect(spread(offsets())).toBeLessThan(1)
})

test('a comparison runs all five from the same faults', async () => {
  const { room, host, corrections } = roomOf([0, 400, -400])
  const results = await room.time.settle(host.compare())
  expect(results.map(({ method }) => method)).toEqual(METHODS)
  expect(corrections()[1]).toBeCloseTo(-400, -1)
  for (const { convergeMs } of results) expect(convergeMs).toBeGreaterThan(790)
  const last = results.at(-1)!
  expect(Math.abs(last.estimatedSpreadMs! - last.oneMachineSpreadMs)).toBeLessThan(0.6)
})

describe.each(['averaging', 'rbs'] as const)('%s in a large room', (method) => {
  async function syncAmong(tabs: number, machine?: string) {
    const algorithms = COURSE.algorithms.filter(({ lab }) => lab === 'clocks' || lab === 'election')
    const room = new SimulatedRoom({ algorithms, checks: [] })
    for (let n = 0; n < tabs; n++) joinOnMachine(room, machine)
    expect(room.time.runUntil(() => room.agreed(), 60_000)).toBe(true)
    room.tabs.forEach(({ cohort }, n) => cohort.clock.skew({ offsetMs: 10 * n }))
    const { clock } = room.tab(0).cohort
    await room.time.settle(clock.sync(method))
    const { synced, oneMachineSpreadMs, messages, durationMs } = clock.status().lastRound!
    expect(synced).toHaveLength(tabs)
    expect(oneMachineSpreadMs).toBeLessThan(3)
    return messages / durationMs
  }

  test('ends in time among as many tabs as a room holds', async () => {
    await syncAmong(LIMITS.tabsPerRoom)
  })

  test('sends at under half the rate when the tabs crowd one machine', async () => {
    expect(await syncAmong(20, 'one')).toBeLessThan((await syncAmong(20)) / 2)
  })
})

test('screens pulse by the corrected clock, and at most once a second however it jumps', async () => {
  const { room, clocks, configure } = roomOf([0, -300])
  await configure({ pulse: true })
  const [first, second] = room.tabs.map(({ member }) => member.read(metronome))
  room.time.runUntil(() => first!.beats === 2, 10_000)
  room.time.run(500)
  expect(second!.lastBeatAt - first!.lastBeatAt).toBeCloseTo(300, -0.5)
  for (let jump = 1; jump <= 30; jump++) {
    clocks[0]!.skew({ offsetMs: jump * 2_000 })
    room.time.run(100)
  }
  expect(first!.beats).toBeGreaterThan(3)
  expect(first!.beats).toBeLessThanOrEqual(5)
})

test('refusals name their cause', async () => {
  const { room, host, clocks, sync } = roomOf([0, 0])
  await expect(clocks[1]!.sync('ntp')).rejects.toThrow('Only the host (P0) can sync the clocks.')
  await expect(host.sync('sundial' as never)).rejects.toThrow('one of cristian, ntp')
  await expect(sync('rbs')).rejects.toThrow('RBS needs three tabs')
  await expect(host.configure({ deltaMs: 5, rhoPpm: -1 })).rejects.toThrow('ρ (rhoPpm) must be')
  expect(host.settings().deltaMs).toBe(2)
  expect(() => host.skew({ offsetMs: NaN })).toThrow('The offset (offsetMs) must be a number')
  expect(() => host.skew({ offset: 5 } as never)).toThrow('such as { offsetMs')
  const interrupted = host.sync('ntp')
  void room.tab(0).cohort.host.resetLab('clocks')
  await expect(interrupted).rejects.toThrow('was reset')
})

test('a sync ends when a tab that has answered its roll call is called to another round', async () => {
  const room = new SimulatedRoom({ tabs: 4 })
  room.tab(3).cohort.faults.shape({ delayMs: 2_000, jitterMs: 400, lossRate: 0.4 })
  room.time.run(500)
  const first = room.tab(0).cohort.clock.sync('ntp')
  room.time.run(100)
  room
    .tab(1)
    .member.act(rounds)
    .sync('ntp')
    .catch(() => undefined)
  room.time.run(100)
  room.tab(3).cohort.faults.shape({})
  await expect(room.time.settle(first, 10_000)).rejects.toThrow('called to another round')
})

test('a timeout that was set under a long delay does not outlast the delay by minutes', async () => {
  const room = new SimulatedRoom({ tabs: 3 })
  const { faults, election } = room.tab(2).cohort
  faults.shape({ delayMs: 60_000 })
  election.start('bully-all')
  room.time.run(8_000)
  faults.shape({})
  expect(room.time.runUntil(() => election.status().phase === 'idle', 6_000)).toBe(true)
})

test.each(METHODS)(
  '%s ends well though one tab falls asleep in mid-round and another joins',
  async (method) => {
    const room = new SimulatedRoom({ tabs: 6 })
    room.time.run(2_000)
    const { clock } = room.tab(0).cohort
    const sync = clock.sync(method)
    room.time.run(20)
    room.sleep(room.tab(3))
    room.join()
    await room.time.settle(sync, 15_000)
    expect(clock.status().lastRound?.synced).toEqual(
      expect.arrayContaining(['p0', 'p1', 'p2', 'p4', 'p5']),
    )
    expect(clock.status().lastRound?.synced).not.toContain('p3')
  },
)

describe('with a UTC receiver', () => {
  test('scattered clocks do not have UTC as their average', async () => {
    const { room, host, configure } = roomOf([0, 0, 0])
    await configure({ utc: true })
    host.scatter({ driftPpm: 0 })
    room.time.run(1_000)
    const offsets = room.tabs.map(({ cohort }) => Math.round(cohort.clock.status().offsetMs))
    expect(offsets.sort((a, b) => a - b)).toEqual([-500, -250, 0])
  })

  test.each(METHODS)('%s ends at UTC only if it has a time server', async (method) => {
    const { room, sync, configure, offsets } = roomOf([300, 500, 700])
    await configure({ utc: true })
    await sync(method)
    room.time.run(5_000)
    const expectedMs = method === 'cristian' || method === 'ntp' ? 0 : 500
    for (const offsetMs of offsets()) expect(Math.abs(offsetMs - expectedMs)).toBeLessThan(20)
    expect(room.violations()).toEqual([])
  })

  test.each([true, false])(
    'a leap second outlasts the next sync (slewing: %s)',
    async (slewing) => {
      const { room, host, sync, configure, offsets } = roomOf([0, 0, 0])
      await configure({ utc: true, slewing })
      void host.leapSecond()
      room.time.run(1_000)
      for (const offsetMs of offsets()) expect(offsetMs).toBeCloseTo(slewing ? -500 : -1_000, -2)
      await sync('ntp')
      room.time.run(5_000)
      for (const offsetMs of offsets()) expect(offsetMs).toBeCloseTo(-1_000, -1)
      expect(room.violations()).toHaveLength(slewing ? 0 : 1)
    },
  )

  test('a tab that joins after a leap second keeps it when it becomes the time server', async () => {
    const { room, host, sync, configure } = roomOf([0, 0])
    await configure({ utc: true })
    void host.leapSecond()
    room.time.run(3_000)
    const late = room.join()
    room.time.run(3_000)
    await sync('ntp')
    for (const tab of room.tabs.slice(0, 2)) tab.cohort.room.leave()
    room.time.run(10_000)
    await room.time.settle(late.cohort.clock.sync('ntp'))
    room.time.run(5_000)
    expect(late.cohort.clock.now() - room.time.now()).toBeCloseTo(-1_000, -1)
  })
})

test('a lesson that takes no average leaves outliers rejected, for whoever syncs meanwhile', async () => {
  const room = new SimulatedRoom({ tabs: 3, watched: true })
  const { cohort, member } = room.tab(0)
  const rejecting = new Set<boolean>()
  member.room.settings.changed.on(() => rejecting.add(member.option(RejectOutliers)))
  await room.time.settle(cohort.lessons.play('clocks', 'cure'), 300_000)
  expect([...rejecting]).toEqual([true])
})
