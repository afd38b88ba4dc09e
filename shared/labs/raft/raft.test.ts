import { describe, expect, test, vi } from 'vitest'
import { SimulatedRoom, type SimulatedTab } from '../../index'
import { cutOff, failingChecks, reload } from '../../simulation/room-steps'
import type { RaftSettings } from './commands'
import { raft } from './raft'
import { MOST_ENTRIES } from './schemas'

function classOf(tabs: number, { watched = false, seed = 1 } = {}) {
  const room = new SimulatedRoom({ tabs, seed, watched })
  room.time.run(3_000)
  const wait = <T>(promise: Promise<T>) => room.time.settle(promise)
  const at = (index: number) => room.tab(index).cohort.raft
  const leaders = () =>
    room.tabs.filter(({ member }) => member.read(raft).status().role === 'leader')
  function leader(not?: SimulatedTab) {
    const found = () => leaders().find((tab) => tab !== not)
    expect(room.time.runUntil(() => found() !== undefined, 3_000)).toBe(true)
    room.time.run(100)
    return found()!
  }
  const sent = () => JSON.stringify(room.counts().raft)
  return { room, wait, at, leader, sent, host: room.tab(0).cohort }
}

describe('the store', () => {
  test('starts at its first use, with the five longest present, and any tab is a client', async () => {
    const { room, wait, at, leader } = classOf(7)
    await wait(at(6).put('x', 'one'))
    expect(await wait(Promise.all([at(5).get('x'), at(1).get('x'), at(0).get('y')]))).toEqual([
      'one',
      'one',
      null,
    ])
    expect(at(6).servers()).toEqual(['p0', 'p1', 'p2', 'p3', 'p4'])
    const latecomer = room.join().cohort.raft
    room.time.run(3_000)
    expect(latecomer.status()).toEqual({ role: 'client', term: 1, leader: leader().member.id })
    expect(await wait(latecomer.get('x'))).toBe('one')
    expect(room.violations()).toEqual([])
  })

  test('does not give a reloaded tab the answer to its earlier tab’s command', async () => {
    const { room, wait, at, leader } = classOf(6)
    room.network.latencyMs = () => 1
    const servers = room.tabs.slice(1)
    await wait(at(0).use(servers.map(({ cohort }) => cohort.id)))
    await wait(at(0).put('x', 'one'))
    const inCharge = leader()
    const [asker, ...down] = servers.filter((tab) => tab !== inCharge)
    await wait(at(0).configure({ timersRun: false }))
    for (const tab of down) room.sleep(tab)
    const unanswered = asker.cohort.raft.get('y').catch(() => 'left')
    room.time.run(50)
    room.leave(asker)
    const reloaded = room.join(asker.member.roster.self)
    room.time.run(10_000)
    const answer = reloaded.cohort.raft.get('x')
    for (const tab of down) room.wake(tab)
    room.time.run(5_000)
    await wait(at(0).configure({ timersRun: true }))
    expect([await unanswered, await wait(answer)]).toEqual(['left', 'one'])
  })

  test.each([1, 2])('works in a room of %i', async (tabs) => {
    const { wait, at } = classOf(tabs)
    await wait(at(0).put('x', ''))
    expect(await wait(at(tabs - 1).get('x'))).toBe('')
  })

  test('takes many commands at once, and a commit costs one round of messages', async () => {
    const { room, wait, at, leader } = classOf(5)
    await wait(at(0).use())
    const { cohort } = leader()
    await wait(at(0).configure({ timersRun: false }))
    const before = room.counts().raft.AppendEntries
    await wait(cohort.raft.put('x', '0'))
    room.time.run(100)
    expect(room.counts().raft.AppendEntries - before).toBe(4)
    await wait(Promise.all(Array.from({ length: 100 }, (_, n) => at(n % 5).put(`k${n}`, `${n}`))))
    expect(await wait(at(2).get('k99'))).toBe('99')
    expect(room.violations()).toEqual([])
  })

  test('starts afresh with the servers that the host names, and refuses bad ones', async () => {
    const { wait, at, leader } = classOf(8)
    await wait(at(1).put('x', 'one'))
    await wait(at(0).use(['p5', 'p6', 'p7']))
    expect(['p5', 'p6', 'p7']).toContain(leader().member.id)
    expect(at(0).status().role).toBe('client')
    expect(await wait(at(1).get('x'))).toBeNull()
    await expect(at(1).use(['p0', 'p1', 'p2'])).rejects.toThrow('Only the host')
    await expect(at(0).use(['p0', 'p1', 'p9'])).rejects.toThrow('No tab')
    for (const bad of [[], ['p0', 'p1'], ['p0', 'p1', 'p1'], 'p0', null])
      await expect(at(0).use(bad as string[])).rejects.toThrow('3 to 7 different tabs')
    await expect(at(0).put('x', 7 as never)).rejects.toThrow('must be text')
    await expect(at(0).get('k'.repeat(65))).rejects.toThrow('at most 64')
    await expect(at(5).timeOut('p6')).rejects.toThrow('Only the host')
    await expect(at(0).timeOut()).rejects.toThrow('not a server')
  })

  test('a server can be timed out during the change of view in which it starts', async () => {
    const { room, wait, at } = classOf(3)
    await wait(at(1).put('x', 'one'))
    vi.spyOn(room.tab(1).member.membership, 'isLeftOutOfNextView').mockReturnValue(true)
    await wait(at(0).useByHand(['p0', 'p1', 'p2']))
    await wait(at(1).timeOut())
    expect(at(1).status()).toMatchObject({ role: 'candidate', term: 1 })
  })

  test('refuses a command when the log is full', async () => {
    const { wait, at, leader } = classOf(1)
    await wait(at(0).use())
    const { disk } = leader().member.read(raft)
    const entry = {
      term: 1,
      command: { client: 'c', serial: 1, operation: { type: 'get', key: 'x' } },
    }
    disk.store({ log: Array(MOST_ENTRIES - 1).fill(entry) })
    await wait(at(0).put('x', 'last'))
    await expect(wait(at(0).put('x', 'more'))).rejects.toThrow('The log is full, with 2000')
  })
})

describe('faults', () => {
  test('it goes by its own majority, even where the room has none, and not by the room’s', async () => {
    const { room, wait, at } = classOf(7)
    await wait(at(0).use(['p4', 'p5', 'p6']))
    await wait(at(0).put('x', 'one'))
    cutOff(room, room.tabs.slice(5))
    room.time.run(8_000)
    expect(room.tab(5).cohort.room.view().majority).toBe(false)
    await wait(at(5).put('x', 'two'))
    const startedAt = room.time.now()
    await expect(wait(at(0).get('x'))).rejects.toThrow('No leader answered in 15 s')
    expect(room.time.now() - startedAt).toBeCloseTo(15_000, -3)
    room.network.mend()
    expect(await wait(at(0).get('x'))).toBe('two')
    expect(room.violations()).toEqual([])
  })

  test.each([1, 2, 3, 4, 5])(
    'a resting lab replaces a crashed leader in 3 s (%i)',
    async (seed) => {
      const { room, wait, at, leader } = classOf(5, { seed })
      await wait(at(0).put('x', 'one'))
      const old = leader()
      room.time.run(60_000)
      old.cohort.faults.crash()
      expect(old.cohort.raft.status()).toEqual({ role: 'follower', term: 1, leader: null })
      await expect(old.cohort.raft.get('x')).rejects.toThrow('has crashed')
      expect(await wait(leader(old).cohort.raft.get('x'))).toBe('one')
      old.cohort.faults.recover()
      expect(await wait(old.cohort.raft.get('x'))).toBe('one')
    },
  )

  test('a server is its seat’s stored work: it survives a reload, but not a move to another device', async () => {
    const { room, wait, at } = classOf(3)
    await wait(at(0).put('x', 'one'))
    room.time.run(1_000)
    const { term, votedFor, entries } = at(1).inspect()!
    const seat = room.tab(2).member.roster.self
    const reloaded = reload(room, room.tab(1))
    expect(reloaded.cohort.raft.inspect()).toMatchObject({ place: 1, term, votedFor, entries })
    room.leave(room.tab(1))
    room.clearStorage(seat)
    const moved = room.join(seat).cohort.raft
    room.time.run(3_000)
    expect(moved.status().role).toBe('client')
    expect(await wait(moved.get('x'))).toBe('one')
    expect(moved.servers()).toEqual(['p0', reloaded.member.id, 'p2'])
  })

  test('a server has stored its vote and its entries by the time that it answers', async () => {
    const { room, wait, at } = classOf(3)
    const stored: string[] = []
    const answers: string[] = []
    await wait(at(0).configure({ timersRun: false }))
    await wait(at(0).use())
    const { member } = room.tab(1)
    member.kept.keeper.stored.on(({ name, json }) => name === 'raft' && void stored.push(json))
    member.tracer.recorded.on(({ kind }) => kind === 'send' && void answers.push(stored.at(-1)!))
    await at(0).timeOut()
    room.time.run(100)
    await wait(at(0).put('x', 'one'))
    room.time.run(100)
    expect(answers[0]).toContain('"currentTerm":1,"votedFor":"p0"')
    expect(answers.at(-1)).toContain('"text":"one"')
  })
})

describe('at rest', () => {
  test('a lab that is open but unused sends nothing', () => {
    const room = new SimulatedRoom({ tabs: 5, openAll: true })
    reload(room, room.tab(2))
    room.time.run(30_000)
    expect(room.counts().raft).toBeUndefined()
  })

  test('it falls quiet under the same leader, and wakes for a command', async () => {
    const { room, wait, at, sent } = classOf(6)
    await wait(at(5).put('x', 'one'))
    room.time.run(15_000)
    const before = sent()
    room.time.run(120_000)
    expect(sent()).toBe(before)
    for (const { member } of room.tabs)
      expect(member.pacing.time).toMatchObject({ timers: { size: 0 } })
    expect(await wait(at(5).get('x'))).toBe('one')
    expect(at(5).status().term).toBe(1)
  })

  test('it runs for as long as some screen shows it', async () => {
    const { room, wait, at, sent } = classOf(6)
    await wait(at(5).put('x', 'one'))
    const isRunning = () => {
      room.time.run(20_000)
      const before = sent()
      room.time.run(2_000)
      return sent() !== before
    }
    const { statuses } = room.tab(5).member.room
    expect(isRunning()).toBe(false)
    statuses.watch('raft')
    expect(isRunning()).toBe(true)
    statuses.setHidden(true)
    expect(isRunning()).toBe(false)
    statuses.setHidden(false)
    expect(isRunning()).toBe(true)
    room.lock(room.tab(5))
    expect(isRunning()).toBe(false)
    expect(at(0).status().term).toBe(1)
  })
})

describe('each trap turns a check red at the host, and its safeguard keeps all green', () => {
  /** Three servers and a client, with no timer running. */
  async function byHand(changes: Partial<RaftSettings>, servers = 3) {
    const all = classOf(servers + 1, { watched: true })
    const { room, wait, at, host } = all
    await wait(at(0).configure({ ...changes, timersRun: false }))
    await wait(at(0).use(room.tabs.slice(0, servers).map(({ member }) => member.id)))
    const pass = (ms = 1_000) => room.time.elapse(ms)
    return {
      ...all,
      pass,
      timeOut: (index: number) =>
        at(index)
          .timeOut()
          .then(() => pass()),
      /** These tabs are on one side. It waits until no message can cross any more. */
      async split(...indexes: number[]) {
        if (indexes.length === 0) host.faults.heal()
        else host.faults.partition([indexes.map((index) => `p${index}`)])
        await pass(10_000)
      },
      begin: (promise: Promise<unknown>) => void promise.catch(() => undefined),
    }
  }
  type Run = Awaited<ReturnType<typeof byHand>>

  const TRAPS: [keyof RaftSettings, string[], (run: Run) => Promise<unknown>][] = [
    [
      'ownTermOnly',
      ['committed-kept'],
      async ({ at, timeOut, split, begin }) => {
        await timeOut(0)
        await split(0)
        begin(at(0).put('x', 'one'))
        await timeOut(2)
        await split(2)
        begin(at(2).put('x', 'two'))
        await timeOut(0)
        await timeOut(0)
        await split(0)
        await timeOut(2)
        await timeOut(2)
      },
    ],
    [
      'compareLogs',
      ['committed-kept'],
      async ({ at, wait, timeOut, split }) => {
        await timeOut(0)
        await split(2)
        await wait(at(0).put('x', 'one'))
        await split()
        await timeOut(2)
      },
    ],
    [
      'storeVote',
      ['one-leader-a-term', 'logs-match'],
      async ({ room, at, timeOut, split, pass, begin }) => {
        await split(2)
        await timeOut(0)
        room.tab(1).cohort.faults.crash()
        room.tab(1).cohort.faults.recover()
        await split(0)
        await timeOut(2)
        await split(1)
        for (const index of [0, 2]) begin(at(index).put('x', `${index}`))
        await pass()
      },
    ],
    [
      'cutAtConflict',
      ['committed-kept'],
      async ({ at, wait, timeOut }) => {
        await timeOut(0)
        for (const value of ['one', 'two']) await wait(at(3).put('x', value))
        await timeOut(0)
        await wait(at(0).repeatOldMessage('p1'))
      },
    ],
    [
      'readThroughLog',
      ['linearizable'],
      async ({ at, wait, timeOut, split, pass, begin }) => {
        await timeOut(0)
        await wait(at(3).put('x', 'one'))
        await split(0)
        await timeOut(1)
        await wait(at(3).put('x', 'two'))
        await pass(100)
        begin(at(0).get('x'))
      },
    ],
    [
      'serialNumbers',
      ['linearizable'],
      async ({ host: { pace }, at, wait, timeOut, pass, begin }) => {
        await timeOut(0)
        await wait(pace.set('hold'))
        begin(at(2).put('x', 'one'))
        for (let round = 0; round < 6; round++) {
          await pass(500)
          for (const { to, id, type } of pace.held())
            pace[type === 'ClientReply' ? 'drop' : 'deliver']({ to, id })
        }
        await wait(pace.set('normal'))
        expect(await wait(at(1).get('x'))).toBe('one')
        await pass()
        await wait(at(1).put('x', 'two'))
        await pass()
        at(2).retry()
        await pass()
        await wait(at(1).get('x'))
      },
    ],
  ]

  describe.each(TRAPS)('%s', (name, checks, play) => {
    test.each([false, true])('set to %s', async (isOn) => {
      const run = await byHand({ [name]: isOn })
      await play(run)
      await run.pass(2_000)
      expect(failingChecks(run.host)).toEqual(isOn ? [] : checks)
      expect(run.room.violations()).toHaveLength(isOn ? 0 : checks.length)
    })
  })

  test('a stale read is cut down to the operations that clash', async () => {
    const run = await byHand({ readThroughLog: false })
    await run.timeOut(0)
    for (const key of ['x', 'y', 'x']) await run.wait(run.at(1).put(key, 'early'))
    await run.wait(run.at(2).get('x'))
    await TRAPS[4][2](run)
    await run.pass(2_000)
    const { message, exhibit } = run.host.room.checks().find(({ id }) => id === 'linearizable')!
    expect(message).toBe(
      'No order of the operations on “x” fits their times: P3 put “one”, then P3 put “two”, then P0 got “one”.',
    )
    expect(exhibit).toMatchObject({
      operations: [{ text: 'one', startMs: 0 }, { text: 'two' }, { tab: 'p0', type: 'get' }],
    })
  })
})

test('the timers that a lesson stops run again once it has played', async () => {
  const room = new SimulatedRoom({ tabs: 5, watched: true })
  const { raft, lessons } = room.tab(0).cohort
  await room.time.settle(lessons.play('raft', 'cure'), 300_000)
  expect(raft.settings().timersRun).toBe(true)
})
