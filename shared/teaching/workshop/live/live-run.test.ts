import { expect, test } from 'vitest'
import { sameThread, solution } from '../../../../e2e/support/workshop'
import { OnTheWall, WORKSHOP } from './options'
import { waitingIn } from './waiting'
import { joinOnMachine, reload } from '../../../simulation/room-steps'
import { SimulatedRoom } from '../../../index'
import { exerciseOf } from '../../../labs/exercises'
import { STORM } from '../machine'
import { RIGHT } from '../solutions/samples'

/** The interpreter starts in real time, so the simulated room has to wait for it. */
async function until(room: SimulatedRoom, done: () => unknown) {
  await expect
    .poll(async () => (await room.time.elapse(100, 5), !!done()), { interval: 1, timeout: 120_000 })
    .toBe(true)
}

async function classOf(exercise: string, sources: (string | null)[]) {
  const room = new SimulatedRoom({ tabs: sources.length, workers: sameThread, watched: true })
  const shops = room.tabs.map(({ cohort }) => cohort.workshop)
  const up = "\nconsole.log('up')"
  shops.forEach((shop, at) => shop.load(exercise, sources[at] ? sources[at] + up : null))
  await room.time.settle(shops[0]!.start(exercise))
  await until(room, () => shops.every((shop, at) => !sources[at] || shop.status().log.length))
  const outputs = () => shops.map((shop) => shop.status().outputs)
  return { room, shops, outputs }
}

test.each(Object.keys(RIGHT))(
  '%s: students’ code and the textbook file run together',
  async (id) => {
    const source = solution(RIGHT[id]![0])
    const { room, shops, outputs } = await classOf(id, [source, null, source, null])
    expect(shops.map((shop) => shop.status().code)).toEqual(['own', 'textbook', 'own', 'textbook'])
    // A command is dropped until there is a leader.
    if (id === 'replicated-log')
      await until(room, () => (room.counts().workshop?.AppendEntriesReply ?? 0) >= 6)
    for (const shop of shops) shop.call(shop.status().calls[0]!)
    if (id === 'snapshot') shops[1]!.call('snapshot')
    const due = { mutex: 1, election: 1, snapshot: 1 }[id] ?? 4
    await until(room, () => {
      for (const shop of shops) if (shop.status().calls.includes('release')) shop.call('release')
      return outputs().every((count) => count >= due)
    })
    await room.time.elapse(3_000, 5)
    expect(room.violations()).toEqual([])
    expect(
      room.verdicts().find(({ check }) => check === 'workshop-safety')!.judged,
    ).toBeGreaterThan(3)
    expect(shops.flatMap((shop) => shop.status().log.filter((line) => line !== 'up'))).toEqual([])
  },
)

test('on a crowded machine, the textbook’s leader keeps within the limit on sending', async () => {
  const room = new SimulatedRoom({ tabs: 0, watched: true })
  const shops = Array.from({ length: 13 }, () => joinOnMachine(room, 'one').cohort.workshop)
  await room.time.elapse(5_000, 50)
  await room.time.settle(shops[0]!.start('replicated-log'))
  for (const shop of shops.slice(0, 5)) {
    await room.time.elapse(20_000, 500)
    shop.call('submit')
  }
  await room.time.elapse(10_000, 500)
  for (const shop of shops) expect(shop.status()).toMatchObject({ phase: 'running', outputs: 5 })
  expect(shops[0]!.status().log).toEqual([expect.stringContaining('6 times slower')])
  expect(room.violations()).toEqual([])
})

test('code stays on the wall until a run of another exercise starts', async () => {
  const { room, shops } = await classOf('mutex', [null, null])
  const code = { author: 'Ben', exercise: 'mutex', source: '// Mine' }
  await room.time.settle(shops[0]!.show(code))
  await room.time.settle(shops[0]!.start('mutex'))
  expect(room.tab(0).member.option(OnTheWall)).toEqual(code)
  await room.time.settle(shops[0]!.start('election'))
  expect(room.tab(0).member.option(OnTheWall)).toBeNull()
})

test('a crashed node restarts with what it stored, and the others take it back', async () => {
  const source = solution('replicated-log-raft.js').replace(
    'let role =',
    "node.log('entries:', log.length); $&",
  )
  const { room, shops, outputs } = await classOf('replicated-log', [source, null, null])
  const faults = room.tabs.map(({ cohort }) => cohort.faults)
  const lastApplied = () =>
    shops.map((shop) => shop.status().latest.findLast(({ name }) => name === 'apply')?.index)
  async function commit(at: number, index: number) {
    await room.time.elapse(10_000, 5)
    shops[at]!.call('submit')
    await until(room, () => lastApplied()[at] === index)
  }
  await commit(0, 1)
  await until(room, () => outputs().every((count) => count === 1))
  faults[0]!.crash()
  await commit(1, 2)
  expect([shops[0]!.status().phase, outputs()[0]]).toEqual(['crashed', 1])

  // Now all are down, so the log is nowhere but on stable storage.
  faults[1]!.crash()
  faults[2]!.crash()
  for (const { recover } of faults) recover()
  await until(room, () => shops[0]!.status().log.includes('entries: 1'))
  await commit(2, 3)
  await until(room, () => lastApplied().every((index) => index === 3))
  expect(outputs()).toEqual([4, 5, 5])
  expect(room.violations()).toEqual([])
})

test('code that stores no log turns the live check red once all have restarted', async () => {
  const source = exerciseOf('replicated-log').starter.replace('node.store({ log })', '')
  const { room, shops, outputs } = await classOf('replicated-log', [source, source])
  const submitEverywhere = () => shops.forEach((shop) => shop.call('submit'))
  submitEverywhere()
  await until(room, () => outputs().every((count) => count === 1))
  for (const { cohort } of room.tabs) cohort.faults.crash()
  for (const { cohort } of room.tabs) cohort.faults.recover()
  submitEverywhere()
  await until(room, () => room.violations().length)
  expect(room.violations()[0]).toMatch(/applied A1 at index 1, but \w+ applied A2 there/)
})

test.each([
  ['mutex', /both entered the critical section/],
  ['total-order', /delivered \w+ before \w+, but/],
  ['election', /each declared itself the winner/],
])('%s: the starter turns the live check red', async (id, message) => {
  const { starter, calls } = exerciseOf(id)
  const { room, shops } = await classOf(id, [starter, starter, starter])
  for (const shop of shops) shop.call(Object.keys(calls)[0]!)
  const check = () => room.tab(1).cohort.room.checks().at(-1)!
  await until(room, () => check().status === 'fail')
  expect(check().message).toMatch(message)
})

test('the election’s starter is red when only the lowest node starts', async () => {
  const { starter } = exerciseOf('election')
  const { room, shops } = await classOf('election', [starter, starter])
  shops[0]!.call('start')
  await until(room, () => room.violations().length)
  expect(room.violations()).toEqual([
    expect.stringContaining('P1 named P0 the winner, though P1 is higher and alive.'),
  ])
})

test.each([
  [
    'delivers each copy',
    exerciseOf('broadcast').starter.replace(
      'node.deliver(message.text)',
      'node.broadcast(message); $&',
    ),
  ],
  [
    'counts the hops',
    solution('broadcast-relay.js').replace(
      '(from, { text }) => spread(text)',
      '(from, m) => (spread(m.text), node.broadcast({ ...m, hops: (m.hops ?? 0) + 1 }))',
    ),
  ],
])('two tabs whose code relays everything and %s are stopped as Test says', async (_, source) => {
  const { room, shops } = await classOf('broadcast', [null, source, source])
  shops[0]!.call('broadcast')
  await until(room, () => shops.some((shop) => shop.status().fault))
  await room.time.elapse(5_000, 5)
  const sent = room.counts().workshop!.data
  await room.time.elapse(5_000, 5)
  expect(room.counts().workshop!.data).toBe(sent)
  expect(sent).toBeLessThan(300)
  const { failures } = await shops[0]!.test('broadcast', source)
  expect([
    shops.find((shop) => shop.status().fault)!.status().fault!.message,
    failures[0]!.message,
  ]).toEqual([STORM, STORM])
})

async function watchedClass(exercise: string, sources: (string | null)[]) {
  const all = await classOf(exercise, sources)
  const { statuses } = all.room.tab(0).member.room
  statuses.watch(WORKSHOP)
  const waiting = () =>
    waitingIn(exerciseOf(exercise), statuses.reports(all.room.course.workshop.liveRun))
  return { ...all, waiting, ids: all.room.tabs.map(({ cohort }) => cohort.id) }
}

test('a deadlock says who waits, and which message was ignored', async () => {
  const source = solution('mutex-ricart-agrawala.js').replaceAll(
    "'reply', stamp }",
    "'reply', stamp: 7 }",
  )
  const { room, shops, waiting, ids } = await watchedClass('mutex', [null, source, null])
  shops[1]!.call('request')
  await until(room, () => shops[1]!.status().outputs === 1)
  shops[2]!.call('request')
  await room.time.elapse(10_000, 5)
  // To wait for a node that is inside is no deadlock.
  expect(waiting()).toEqual({ outputs: new Map([[ids[2], 'enter']]), stuck: false, ignored: [] })
  shops[1]!.call('release')
  await until(room, () => waiting().stuck)
  expect(waiting()).toEqual({
    outputs: new Map([[ids[2], 'enter']]),
    stuck: true,
    ignored: [
      {
        at: new Set([ids[2]]),
        from: new Set([ids[1]]),
        type: 'reply',
        why: expect.stringContaining('repeat the stamp'),
      },
    ],
  })
})

test('a node that never delivers is seen to wait, and a finished run is not stuck', async () => {
  const { room, shops, waiting, ids } = await watchedClass('causal', [
    null,
    exerciseOf('causal').starter,
  ])
  shops[0]!.call('multicast')
  await room.time.elapse(10_000, 5)
  expect(waiting()).toMatchObject({ outputs: new Map(), stuck: false })
  shops[1]!.call('multicast')
  await until(room, () => waiting().stuck)
  expect(waiting()).toMatchObject({
    outputs: new Map([[ids[0], 'deliver']]),
    ignored: [{ type: 'chat' }],
  })
})

test('a slow link shows that the causal starter is wrong', async () => {
  const { room, shops, outputs } = await classOf('causal', [
    null,
    null,
    exerciseOf('causal').starter,
  ])
  room.tab(0).cohort.faults.shape({ to: room.tab(2).cohort.id, delayMs: 1_500 })
  shops[0]!.call('multicast')
  await until(room, () => outputs()[1] === 1)
  shops[1]!.call('multicast')
  await until(room, () => outputs()[2] === 2)
  expect(room.violations()).toEqual([expect.stringContaining('P2 delivered B1 before A1')])
})

test.each([
  ['the starter reaches one tab', exerciseOf('broadcast').starter, [0, 1, 0]],
  ['the textbook file reaches both', null, [0, 1, 1]],
])('when the sender crashes after one copy, %s', async (_, source, delivered) => {
  const { room, shops, outputs } = await classOf('broadcast', [source, source, source])
  shops[0]!.call('broadcast', { crash: true })
  await until(room, () => outputs()[1] === 1)
  await room.time.elapse(2_000, 5)
  expect([shops[0]!.status().phase, outputs()]).toEqual(['crashed', delivered])
})

test('the pace holds the class’s messages', async () => {
  const source = solution('causal-vectors.js')
  const { room, shops, outputs } = await classOf('causal', [source, source])
  const { pace } = room.tab(0).cohort
  await room.time.settle(pace.set('hold'))
  shops[0]!.call('multicast')
  await until(room, () => pace.held().some(({ type }) => type === 'chat'))
  expect(outputs()).toEqual([1, 0])
  await room.time.settle(pace.set('normal'))
  await until(room, () => outputs()[1] === 1)
})

test.each([
  ['for (;;);', /endless loop/],
  ['node.after(0, function again() { node.after(0, again) })', /Too many timers/],
  [
    'node.after(0, function again() { node.broadcast({ type: "x" }); node.after(0, again) })',
    /Too many messages/,
  ],
])('%s stops that node, and the tab stays in its view', async (code, message) => {
  const source = `export default (node) => ({ onMessage() {}, start() { ${code} } })`
  const { room, shops } = await classOf('blank', [null, source, null])
  const view = room.tab(0).cohort.room.view()
  shops[1]!.call('start')
  await until(room, () => shops[1]!.status().phase === 'stopped')
  expect(shops[1]!.status().fault!.message).toMatch(message)
  expect(() => shops[1]!.call('start')).toThrow('not in a run')
  expect(room.tab(0).cohort.room.view()).toEqual(view)
})

test('a storm among many tabs is stopped before much of it has reached the links', async () => {
  const source = `export default (node) => {
    const shout = () => node.broadcast({ type: 'x' })
    return { start: shout, onMessage: shout }
  }`
  const { room, shops } = await classOf('blank', Array(20).fill(source))
  shops[0]!.call('start')
  await until(room, () => shops.every((shop) => shop.status().phase === 'stopped'))
  expect(room.counts().workshop!.x).toBeLessThan(10 * 20 * 19)
})

test('a token that never rests is slowed down, and not stopped', async () => {
  const { room, shops } = await classOf('mutex', Array(2).fill(solution('mutex-token-ring.js')))
  await room.time.elapse(20_000, 2)
  expect(room.counts().workshop!.token).toBeLessThan(2 * 50 * 25)
  shops[1]!.call('request')
  await until(room, () => shops[1]!.status().outputs === 1)
})

test('the textbook file ignores a message that is not stated, and says so', async () => {
  const { room, shops } = await classOf('mutex', [solution('mutex-token-ring.js'), null])
  await until(room, () => shops[1]!.status().log.length)
  expect(shops[1]!.status()).toMatchObject({
    phase: 'running',
    log: [expect.stringContaining('token')],
  })
})

test('loaded code outlives a reload and a reset, and a latecomer watches until the next start', async () => {
  const source = solution('causal-vectors.js')
  const { room, shops } = await classOf('causal', [null, source])
  const { workshop } = reload(room, room.tab(1)).cohort
  await until(room, () => room.agreed())
  expect(workshop.status().phase).toBe('watching')
  await room.time.settle(room.tab(0).cohort.host.resetLab('workshop'))
  await room.time.settle(shops[0]!.start('causal'))
  expect(workshop.status()).toMatchObject({ phase: 'running', code: 'own' })
})

test('the host reads a student’s code and runs it on every tab, and nobody else may', async () => {
  const { room, shops } = await classOf('mutex', [null, solution('mutex-token-ring.js'), null])
  const [host, author, other] = room.tabs.map(({ cohort }) => cohort.id)
  await expect(shops[2]!.codeOf(author!, 'mutex')).rejects.toThrow('Only the host')
  await expect(shops[2]!.start('mutex')).rejects.toThrow('Only the host')
  await expect(room.time.settle(shops[0]!.codeOf(other!, 'mutex'))).rejects.toThrow(
    'has not tested',
  )
  await expect(room.time.settle(shops[0]!.codeOf(host!, 'mutex'))).rejects.toThrow('has not tested')
  const code = await room.time.settle(shops[0]!.codeOf(author!, 'mutex'))
  await room.time.settle(shops[0]!.start('mutex', { code }))
  shops[2]!.call('request')
  await until(room, () => shops[2]!.status().outputs === 1)
  expect(shops.map((shop) => shop.status().code)).toEqual(['shared', 'shared', 'shared'])
})

test('muting a tab stops its own code', async () => {
  const { room, shops } = await classOf('causal', [null, solution('causal-vectors.js')])
  await room.time.settle(room.tab(0).cohort.host.mute(room.tab(1).cohort.id, true))
  expect(shops[1]!.status().phase).toBe('stopped')
  await room.time.settle(shops[0]!.start('causal'))
  expect(shops[1]!.status().code).toBe('textbook')
  expect(() => shops[1]!.load('causal', '')).toThrow('muted')
})

test('bad input is refused by name', async () => {
  const { shops } = await classOf('mutex', [null])
  const shop = shops[0]!
  await expect(shop.test('mutx', '')).rejects.toThrow('There is no exercise "mutx". Try broadcast')
  await expect(shop.test('mutex', 7 as never)).rejects.toThrow('The code must be text.')
  await expect(shop.test('mutex', ' '.repeat(30_001))).rejects.toThrow('at most 30,000')
  expect(() => shop.call('release')).toThrow('"release" cannot be called now. Try request.')
})
