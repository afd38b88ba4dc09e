// Storage, restarts and messages that are lost or repeated, as a student's code meets them.

import { expect, test } from 'vitest'
import { readWasm } from '../../../../cli/check/wasm'
import { exerciseOf } from '../../../labs/exercises'
import { whyNoCredit } from '../../marking/score'
import { interpreterFor } from '../interpreter/quickjs'
import { Cluster } from './cluster'
import { runTests } from './run-tests'
import { linesOfStory, storyOf } from './story'
import { unsafe } from './verdict'
import { arrivalOf, type Step, type World } from './world'

const wasm = readWasm()
const exercise = exerciseOf('replicated-log')
const program = (start: string, submit = '', onMessage = '') =>
  `export default (node) => { ${start}; return { submit(text) { ${submit} }, onMessage(from, message) { ${onMessage} } } }`
const clusterOf = async (source: string, of = exercise) =>
  new Cluster(of, await interpreterFor(source, wasm, 2), 2, 1)
const after = (cluster: Cluster, steps: Step[], from = cluster.start) =>
  steps.reduce((world, step) => cluster.apply(world, step), from)
const told = (world: World) => linesOfStory(storyOf(world, 20)).map((line) => line.trim())
const submit = (text: string): Step => ({ kind: 'call', node: 'pa', name: 'submit', args: [text] })
const REBOOT: Step[] = [
  { kind: 'crash', node: 'pa' },
  { kind: 'restart', node: 'pa' },
]

test('a restart keeps what was stored, as it was then, and no variable or timer', async () => {
  const cluster = await clusterOf(
    'let calls = 0\n' +
      program(
        'node.log(calls, node.stored)',
        'calls++; const log = [text]; node.store({ log }); node.store({ calls }); log.push(0); node.after(5, () => {})',
      ),
  )
  const world = after(cluster, [submit('A1'), ...REBOOT])
  expect(told(world).slice(-5, -1)).toEqual([
    'Ada stores {"calls":1}.',
    '2. Ada crashes.',
    '3. Ada starts again, and node.stored is {"log":["A1"],"calls":1}.',
    'Ada logs: 0 {log: ["A1"], calls: 1}',
  ])
  expect(world.timers).toEqual([])
})

test('a node draws other random numbers after each restart', async () => {
  const cluster = await clusterOf(program('node.log(node.random())'))
  const draws = told(after(cluster, [...REBOOT, ...REBOOT])).filter((line) =>
    line.startsWith('Ada logs'),
  )
  expect(new Set(draws).size).toBe(3)
})

test('the story says which message was overtaken, and which came twice', async () => {
  const cluster = await clusterOf(program('', "node.broadcast({ type: 'x', text })"))
  const sent = after(cluster, [submit('A1'), submit('A2')])
  const [first, second] = sent.flying.map(arrivalOf)
  expect(told(after(cluster, [second!, first!, second!], sent)).slice(-4, -1)).toEqual([
    '3. Ben gets {"type":"x","text":"A2"} from Ada.',
    '4. Ben gets {"type":"x","text":"A1"} from Ada. It was sent in step 1, and has been overtaken.',
    '5. Ben gets {"type":"x","text":"A2"} from Ada. It is a second copy of what was sent in step 2.',
  ])
})

test.each([
  ["node.store('term', 1)", /takes an object, like \{ term: 1 \}, not "term"/],
  ['node.store([1])', /takes an object/],
  ['node.store({ votedFor: undefined })', /cannot store undefined, as votedFor is/],
  ['node.store({ votes: new Set() })', /can be stored, but stored.votes is a Set/],
  ["node.store({ a: 'x'.repeat(60000) }); node.store({ b: 'x'.repeat(60000) })", /at most 100,000/],
  ["node.apply('A1')", /a whole number as its index, not undefined/],
  ["node.apply(1, 'A1')", /takes a text/],
])('%s is refused', async (call, why) => {
  expect((await clusterOf(program(call))).start.fault?.message).toMatch(why)
})

test('where nodes do not restart, node has no storage', async () => {
  const source =
    "export default (node) => (node.log('store' in node, 'stored' in node), { start() {}, onMessage() {} })"
  expect(told((await clusterOf(source, exerciseOf('blank'))).start)).toContain(
    'Ada logs: false false',
  )
})

test.each([
  ['node.apply(text, 1)', 'same-command', 'Ada applied A1 at index 1, but later applied A2 there.'],
  ["node.apply('A1', +text[1])", 'one-index', 'Ada applied A1 at index 1, and also at index 2.'],
  [
    'node.apply(text, +text[1])',
    'in-order',
    'Ada applied A2 at index 2, but had not applied A1 at index 1 since restarting.',
  ],
  [
    "node.apply('A1', 1); node.apply('A1', 1)",
    'in-order',
    'Ada applied A1 at index 1, after A1 at index 1.',
  ],
  ["node.apply('no-op', 1)", 'genuine', 'Ada applied "no-op", which nobody submitted.'],
])('%s, before and after a restart, fails %s', async (call, rule, message) => {
  const cluster = await clusterOf(program('', call))
  const failures = unsafe(cluster, after(cluster, [submit('A1'), ...REBOOT, submit('A2')]))
  expect(failures.find(({ test }) => test === rule)?.message).toBe(message)
})

test('code that does nothing fails, and scores 0', async () => {
  const source = program('')
  const result = runTests(exercise, await interpreterFor(source, wasm))
  expect(result.failures.map(({ test }) => test)).toEqual(['goes-on'])
  const why = await whyNoCredit(exercise, source, result, () => Promise.resolve(result))
  expect(why).toMatch(/never calls node.apply, so it scores 0/)
})
