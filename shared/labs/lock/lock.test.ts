import { describe, expect, test } from 'vitest'
import { failingChecks } from '../../simulation/room-steps'
import { SimulatedRoom } from '../../index'
import { electionLab } from '../election/lab'
import type { WeakSpot } from './demonstrations/weak-spots'
import { lockLab } from './lab'
import { LockAlgorithm } from './messages'

async function roomWith(algorithm: LockAlgorithm, tabs = 5, watched = false) {
  const checks = [...electionLab.checks!, ...lockLab.checks!]
  const algorithms = [...electionLab.algorithms, ...lockLab.algorithms].filter(
    ({ lab }) => lab !== 'superpeers',
  )
  const room = new SimulatedRoom({ tabs, algorithms, checks, watched })
  const at = (index: number) => room.tab(index).cohort.lock
  const settle = <T>(promise: Promise<T>) => room.time.settle(promise)
  await room.time.elapse(1_000)
  await settle(at(0).use(algorithm))
  const holders = () => room.tabs.flatMap(({ cohort }) => (cohort.lock.held() ? [cohort.id] : []))
  return { room, at, settle, holders, faults: room.tab(0).cohort.faults }
}

describe.each(LockAlgorithm.options)('%s', (algorithm) => {
  test('a holder keeps the lock, and a waiter its request, as tabs come and go', async () => {
    const { room, at, settle, holders } = await roomWith(algorithm)
    const first = await settle(at(1).acquire())
    const waiting = at(2).acquire()
    room.join()
    room.leave(room.tab(4))
    await room.time.elapse(8_000)
    expect(holders()).toEqual(['p1'])
    at(1).release()
    expect((await settle(waiting)).fence).toBeGreaterThan(first.fence)
    expect(room.violations()).toEqual([])
  })

  test('a cancelled request rejects, and blocks nobody', async () => {
    const { room, at, settle, holders } = await roomWith(algorithm)
    await settle(at(1).acquire())
    const cancelled = at(2).acquire()
    await room.time.elapse(100)
    const waiting = at(3).acquire()
    await expect(at(2).acquire()).rejects.toThrow(/already waiting/)
    expect(() => at(2).release()).toThrow(/does not hold the lock.*cancel/)
    at(2).cancel()
    await expect(cancelled).rejects.toThrow(/cancelled/)
    await expect(at(1).acquire()).rejects.toThrow(/already holds/)
    at(1).release()
    await settle(waiting)
    expect(holders()).toEqual(['p3'])
    expect(() => at(2).cancel()).toThrow(/not waiting/)
  })

  test('a holder that is cut off lets go before the majority grants again', async () => {
    const { room, at, settle, holders, faults } = await roomWith(algorithm)
    await settle(at(1).acquire())
    faults.partition([['p1', 'p2']])
    await settle(at(3).acquire())
    expect(holders()).toEqual(['p3'])
    expect(() => at(1).release()).toThrow(/cut off from the majority/)
    await expect(settle(at(2).acquire())).rejects.toThrow(/cut off from the majority/)
    expect(room.violations()).toEqual([])
  })

  test('the board refuses the write of a holder that froze', async () => {
    const { room, at, settle } = await roomWith(algorithm)
    const { victim, waiter } = await settle(at(0).setOff('frozen-holder'))
    await room.time.elapse(3_000)
    for (const { cohort } of room.tabs) {
      expect(cohort.lock.board()).toMatchObject([
        { from: waiter, refused: false },
        { from: victim, refused: true },
      ])
    }
    expect(room.violations()).toEqual([])
  })
})

const CRASHES: [LockAlgorithm, WeakSpot, stalls: boolean][] = [
  ...LockAlgorithm.options.flatMap((algorithm): typeof CRASHES => [
    [algorithm, 'holder', true],
    // A waiter that has backed off holds no vote, so its crash stalls nobody.
    [algorithm, 'waiter', algorithm !== 'decentralized'],
  ]),
  ['centralized', 'coordinator', true],
  ['token-ring', 'token', true],
]

describe.each(CRASHES)('%s, on losing the %s', (algorithm, spot, stalls) => {
  test('recovers within 5 simulated seconds', async () => {
    const { room, at, settle, holders } = await roomWith(algorithm)
    const { waiter } = await settle(at(0).setOff(spot))
    expect(room.time.runUntil(() => holders().join() === waiter, 5_000)).toBe(true)
    expect(room.violations()).toEqual([])
  })

  if (!stalls) return
  test('stalls with recovery off, until it is switched on', async () => {
    const { room, at, settle, holders } = await roomWith(algorithm)
    await settle(at(0).configure({ recovery: false }))
    const { waiter } = await settle(at(0).setOff(spot))
    expect(room.time.runUntil(() => holders().includes(waiter), 20_000)).toBe(false)
    const { cohort } = room.tabs.find((tab) => tab.cohort.id === waiter)!
    expect(cohort.lock.status().waitingFor).not.toEqual([])
    void at(0).configure({ recovery: true })
    expect(room.time.runUntil(() => holders().join() === waiter, 2_000)).toBe(true)
    expect(room.violations()).toEqual([])
  })
})

test.each(['centralized', 'ricart-agrawala'] as const)(
  '%s: waiters keep their order across a view change',
  async (algorithm) => {
    const { room, at, settle } = await roomWith(algorithm)
    await settle(at(0).acquire())
    const order: number[] = []
    for (const index of [3, 1, 4, 2]) {
      void at(index)
        .acquire()
        .then(() => (order.push(index), at(index).release()))
      await room.time.elapse(100)
    }
    room.join()
    await room.time.elapse(3_000)
    at(0).release()
    await room.time.elapse(1_000)
    expect(order).toEqual([3, 1, 4, 2])
  },
)

test('the holder keeps the lock through a switch, and fences rise through it and a reset', async () => {
  const { room, at, settle, holders } = await roomWith('token-ring')
  const fences: number[] = []
  for (const [index, algorithm] of LockAlgorithm.options.entries()) {
    fences.push((await settle(at(index).acquire())).fence)
    await settle(at(0).use(algorithm))
    expect(holders()).toEqual([`p${index}`])
    at(index).release()
  }
  fences.push((await settle(at(1).acquire())).fence)
  const waiting = expect(at(2).acquire()).rejects.toThrow(/reset/)
  await settle(room.tab(0).cohort.host.resetLab('lock'))
  await waiting
  fences.push((await settle(at(3).acquire())).fence)
  expect(fences).toEqual([...new Set(fences)].sort((a, b) => a - b))
})

test('the centralized lock moves to the winner of an election', async () => {
  const { room, at, settle } = await roomWith('centralized')
  room.tab(1).cohort.election.setWeight(5)
  room.tab(1).cohort.election.start('ring')
  await room.time.elapse(1_000)
  await settle(at(2).acquire())
  void at(3).acquire()
  expect(at(3).status().waitingFor).toEqual(['p1'])
})

test('a senior tab that wakes cannot slip a stale write onto the board that it keeps', async () => {
  const { at, settle, faults } = await roomWith('ricart-agrawala')
  const { fence } = await settle(at(0).acquire())
  faults.pause()
  await settle(at(1).acquire())
  faults.recover()
  await expect(settle(at(0).write('late', fence))).rejects.toThrow(/stale fencing number/)
  await expect(at(0).write('late')).rejects.toThrow(/Only the holder/)
  await expect(at(0).write('forged', fence * 9)).rejects.toThrow(/never granted/)
  await expect(at(1).write(' ')).rejects.toThrow(/empty/)
})

test('a contention run counts what the formulas say, and restores the lock in use', async () => {
  const { room, at, settle } = await roomWith('centralized')
  const [central, voting, ricart, ring] = await settle(at(0).compare())
  expect([central, voting, ricart].map((row) => row!.alone.messagesPerEntry)).toEqual([3, 9, 8])
  expect([central, voting, ricart].map((row) => row!.hops)).toEqual([2, 2, 2])
  expect(ricart!.contended.messagesPerEntry).toBe(8)
  expect(ring!.contended.messagesPerEntry).toBeCloseTo(1, 0)
  expect(Math.min(ricart!.fairness, ring!.fairness)).toBeGreaterThan(0.99)
  expect(voting!.fairness).toBeLessThan(0.9)
  expect(at(2).status().algorithm).toBe('centralized')
  expect(room.violations()).toEqual([])
})

test('with recovery on, voters that forget let nobody else in', async () => {
  const { room, at, settle, holders } = await roomWith('decentralized')
  const { victim } = await settle(at(0).setOff('votes'))
  expect(room.time.runUntil(() => holders().join() !== victim, 5_000)).toBe(false)
})

test('when a part is told to go on, the check names the other part’s last holder', async () => {
  const { room, at, settle, faults } = await roomWith('ricart-agrawala')
  await settle(at(1).acquire())
  faults.partition([['p0']])
  await room.time.elapse(8_000)
  at(1).release()
  await settle(at(2).acquire())
  room.tab(0).cohort.host.goOn()
  await room.time.elapse(3_000)
  await settle(at(0).acquire())
  expect(room.violations()).toContainEqual(expect.stringMatching(/P2 and P0 each held the lock/i))
})

describe('with a safeguard off, a live room turns its check red', () => {
  async function without(safeguard: 'exclusion' | 'recovery' | 'fencing' | 'majority') {
    const made = await roomWith('ricart-agrawala', 5, true)
    await made.settle(made.at(0).configure({ [safeguard]: false }))
    await made.room.time.elapse(500)
    const failed = async () => {
      await made.room.time.elapse(2_000)
      return failingChecks(made.room.tab(2).cohort)
    }
    return { ...made, failed }
  }

  test('the lock', async () => {
    const { at, settle, failed } = await without('exclusion')
    await settle(Promise.all([at(1).acquire(), at(2).acquire()]))
    expect(await failed()).toEqual(['mutual-exclusion', 'fences-rise'])
  })

  test('recovery, when voters forget', async () => {
    const { at, settle, failed, holders } = await without('recovery')
    await settle(at(0).setOff('votes'))
    expect(await failed()).toContain('mutual-exclusion')
    expect(holders()).toHaveLength(2)
  })

  test('fencing', async () => {
    const { at, settle, failed } = await without('fencing')
    await settle(at(0).setOff('frozen-holder'))
    expect(await failed()).toEqual(['no-stale-write'])
  })

  test('the majority rule', async () => {
    const { room, at, settle, failed, holders, faults } = await without('majority')
    await settle(at(1).acquire())
    faults.partition([['p1', 'p2']])
    await settle(at(3).acquire())
    expect(await failed()).toContain('mutual-exclusion')
    expect(holders()).toEqual(['p1', 'p3'])
    faults.heal()
    await room.time.elapse(5_000)
    expect(holders()).toEqual(['p3'])
  })
})

test('bad input is refused with its cause', async () => {
  const { at, settle } = await roomWith('ricart-agrawala', 2)
  await expect(at(0).use('paxos' as LockAlgorithm)).rejects.toThrow(/must be "centralized"/)
  await expect(at(1).use('token-ring')).rejects.toThrow(/Only the host/)
  await expect(at(1).compare()).rejects.toThrow(/Only the host/)
  await expect(settle(at(0).setOff('holder'))).rejects.toThrow(/at least three tabs/)
  expect(() => at(0).dropToken()).toThrow(/Only the token ring/)
  expect(() => at(0).violationChance({ p: 0.1, n: 8, m: 4 })).toThrow(/from 5 to 8/)
})

test('fences rise even when word of the last view came only through tabs that were never in it', async () => {
  const room = new SimulatedRoom({ tabs: 2 })
  const [holder, other] = [room.tab(0), room.tab(1)]
  const before = await room.time.settle(holder.cohort.lock.acquire())
  room.kill(other)
  holder.cohort.faults.crash()
  const messenger = room.join()
  room.time.run(1_500)
  room.kill(holder)
  messenger.cohort.faults.pause()
  const newcomer = room.join()
  room.time.run(1_500)
  room.leave(messenger)
  room.time.run(15_000)
  const after = await room.time.settle(newcomer.cohort.lock.acquire())
  expect(after.fence).toBeGreaterThan(before.fence)
  expect(room.violations()).toEqual([])
})

test('a crashed holder that is brought back no longer says that it is cut off', async () => {
  const { room, at, settle } = await roomWith('ricart-agrawala', 3)
  await settle(at(1).acquire())
  room.tab(1).cohort.faults.crash()
  await room.time.elapse(6_000)
  expect(at(1).status().lostBecause).toContain('is cut off')
  room.tab(1).cohort.faults.recover()
  await room.time.elapse(6_000)
  expect(at(1).status().lostBecause).toMatch(/^This tab is back with the majority/)
})
