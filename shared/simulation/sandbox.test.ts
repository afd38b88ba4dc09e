import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import type { Cohort } from '../cohort'
import { COURSE } from '../cohort'
import savedSnapshot from '../labs/snapshot/samples/snapshot-v1.json'
import { LessonProgress } from '../teaching/lessons/progress'
import { pack, unpack } from './arguments'
import { Sandbox } from './sandbox'
import { readScenario, type Scenario } from './scenario'
import { settlePromises } from './virtual-time'

const fresh = (seed = 5): Scenario => ({ version: 3, seed, nodes: 4, actions: [] })
const traceOf = ({ timeline }: Sandbox) =>
  JSON.stringify(timeline.moments.map(({ event }) => event))

async function played() {
  const sandbox = new Sandbox(COURSE, fresh())
  const [p0, p1] = sandbox.room.tabs.map((tab) => sandbox.cohortOf(tab))
  const steps = [
    () => p1.faults.shape({ jitterMs: 200, lossRate: 0.3 }),
    () => p1.chat.send('hello'),
    () => p1.chat.messages(),
    () => void p0.lock.acquire(),
    () => sandbox.addNode(),
    () => void p0.lessons.play('chat', 'anomaly'),
  ]
  for (const step of steps) {
    step()
    await settlePromises()
    await sandbox.advance(700)
  }
  await sandbox.advance(6_000)
  return sandbox
}

test('a scenario reproduces its run event for event, and logs no reads', async () => {
  const original = await played()
  expect(original.scenario.actions.map(([, , path]) => path.join('.'))).toEqual([
    'faults.shape',
    'chat.send',
    'lock.acquire',
    'join',
    'lessons.play',
  ])
  const copy = new Sandbox(COURSE, readScenario(JSON.stringify(original.scenario)))
  await copy.advance(original.elapsedMs)
  expect(traceOf(copy) === traceOf(original)).toBe(true)

  const other = new Sandbox(COURSE, { ...original.scenario, seed: 6 })
  await other.advance(original.elapsedMs)
  expect(traceOf(other) === traceOf(original)).toBe(false)
})

test('acting after a rewind replaces what was to come', async () => {
  const rewound = new Sandbox(COURSE, (await played()).scenario)
  await rewound.advance(100)
  rewound.cohortOf(rewound.room.tab(2)).chat.send('instead')
  expect(rewound.scenario.actions.map(([atMs]) => atMs)).toEqual([0, 100])
})

test('a step ends at the next delivery', async () => {
  const sandbox = new Sandbox(COURSE, { ...fresh(), nodes: 2 })
  const [p0, p1] = sandbox.room.tabs.map((tab) => sandbox.cohortOf(tab))
  p0.chat.send('hello')
  await sandbox.step()
  expect(p1.chat.messages()).toHaveLength(1)
  expect(sandbox.elapsedMs).toBeLessThan(32)
})

test('a version 1 link opens, and a damaged or newer one says so', () => {
  const link = '{"version":1,"seed":7,"nodes":3,"actions":[[250,"p1",["chat","send"],["hi"]]]}'
  expect(readScenario(link).actions).toHaveLength(1)
  expect(() => readScenario(link.slice(0, 50))).toThrow('cut short')
  expect(() => readScenario(link.replace(':3', ':31'))).toThrow('damaged')
  expect(() => readScenario('{"version":4}')).toThrow('newer')
})

test('an act in a link waits for the one before, which may once have been over sooner', async () => {
  const actions = ['anomaly', 'cure'].map((act, index) => [
    500 + 100 * index,
    'p0',
    ['lessons', 'play'],
    ['chat', act],
  ])
  const sandbox = new Sandbox(COURSE, readScenario(JSON.stringify({ ...fresh(), actions })))
  await sandbox.advance(30_000)
  expect(sandbox.room.tab(0).member.classState(LessonProgress)).toMatchObject([
    { act: 'cure', status: 'done' },
  ])
})

const bytesOf = (text: string) => Uint8Array.from(text, (char) => char.charCodeAt(0))
const ZONE = bytesOf('www.example.org. 300 IN A 192.0.2.1\n')

async function replayOf(scenario: object, durationMs: number) {
  const copy = new Sandbox(COURSE, readScenario(JSON.stringify(scenario)))
  await copy.advance(durationMs)
  return copy
}

test('every kind of imported file is there again in a replay', async () => {
  const original = new Sandbox(COURSE, fresh())
  const { dns, directory, coordinates, snapshot } = original.cohortOf(original.room.tab(0))
  const matrix = ',A,B,C,D\nA,0,9,8,7\nB,9,0,6,5\nC,8,6,0,4\nD,7,5,4,0\n'
  snapshot.open(bytesOf(JSON.stringify(savedSnapshot).replace(/[^ -~]/g, '?')))
  const imports = Promise.all([
    dns.importZone(ZONE),
    directory.importLdif(bytesOf('dn: o=School\no: School\n')),
    coordinates.layMatrix(bytesOf(matrix), { unit: undefined }),
  ])
  await settlePromises()
  await original.advance(2_000)
  await imports
  const copy = await replayOf(original.scenario, 2_000)
  const host: Cohort = copy.room.tab(0).cohort
  expect(copy.failures).toEqual([])
  expect(copy.room.tabs.flatMap(({ cohort }) => cohort.dns.stored())).toHaveLength(3)
  expect(host.directory.exportLdif()).toContain('o=School')
  expect(host.coordinates.sites().p1).toBe('B')
  expect(host.snapshot.kept()).toHaveLength(1)
  expect(traceOf(copy) === traceOf(original)).toBe(true)
})

test('the file in a version 1 link is imported too', async () => {
  const actions = [[0, 'p0', ['dns', 'importZone'], [ZONE, '']]]
  const copy = await replayOf({ ...fresh(), version: 1, actions }, 1_000)
  expect(copy.room.tabs.flatMap(({ cohort }) => cohort.dns.stored())).toHaveLength(3)
})

test('arguments come through JSON as they were', () => {
  const given = [
    undefined,
    NaN,
    -Infinity,
    null,
    { file: Uint8Array.of(0, 255), list: [undefined] },
  ]
  expect(unpack(JSON.parse(JSON.stringify(pack(given))))).toStrictEqual(given)
})

test('a replay reports what fails, unless it failed the first time too', async () => {
  const original = new Sandbox(COURSE, fresh())
  const { lock } = original.cohortOf(original.room.tab(1))
  expect(() => lock.release()).toThrow('does not hold')
  await expect(lock.write('mine')).rejects.toThrow('Only the holder')
  expect(original.scenario.actions).toHaveLength(2)
  original.scenario.actions.push(
    [250, 'p1', ['chat', 'shout'], []],
    [300, 'p9', ['chat', 'send'], ['hi']],
    [400, 'p2', ['dns', 'importZone'], [{}]],
  )
  expect((await replayOf(original.scenario, 500)).failures).toEqual([
    'chat.shout at P1, at 0.25 s: There is no command "chat.shout".',
    'chat.send at p9, at 0.3 s: There is no such node.',
    'dns.importZone at P2, at 0.4 s: A file must be given as text or bytes.',
  ])
})

test('a version 2 link plays all its decisions by hand, on the numbers that they were made for', async () => {
  const { link, endings } = JSON.parse(
    readFileSync(new URL('samples/by-hand.json', import.meta.url), 'utf8'),
  )
  const sandbox = new Sandbox(COURSE, readScenario(JSON.stringify(link)))
  const seen = new Set<string>()
  while (sandbox.replaying) {
    await sandbox.advance(100)
    const { sentence = '' } = sandbox.room.tab(0).cohort.lessons.shown()?.beat ?? {}
    if (sentence.endsWith(' decisions.')) seen.add(sentence)
  }
  expect(sandbox.failures).toEqual([])
  expect([...seen].map((sentence) => /\d+ of \d+/.exec(sentence)![0])).toEqual(endings)
}, 60_000)
