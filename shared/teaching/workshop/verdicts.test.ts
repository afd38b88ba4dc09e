// Code as students hand it in, and the verdict that it must get.

import { expect, test } from 'vitest'
import { readWasm } from '../../../cli/check/wasm'
import { solution } from '../../../e2e/support/workshop'
import { exerciseOf } from '../../labs/exercises'
import { interpreterFor } from './interpreter/quickjs'
import { BUSY } from './solutions/samples'
import { effortFor } from './testing/effort'
import { runTests } from './testing/run-tests'

const wasm = readWasm()
const exerciseFor = (file: string) => exerciseOf(/^total-order|replicated-log|\w+/.exec(file)![0])

async function verdictOn(file: string, ...changes: [right: string, wrong: string][]) {
  let source = solution(file)
  for (const [right, wrong] of changes) {
    expect(source).toContain(right)
    source = source.replaceAll(right, wrong)
  }
  return runTests(exerciseFor(file), await interpreterFor(source, wasm))
}

test.each(Object.values(BUSY).flat())('%s passes', async (file) => {
  const { schedules, longRuns } = effortFor(exerciseFor(file))
  expect(await verdictOn(file)).toMatchObject({ failures: [], schedules, longRuns })
})

test.each([1, 3, 12])('retries that give up after %i timeouts are caught', async (most) => {
  const { failures } = await verdictOn('broadcast-retries.js', [
    '(to, body) => rpc(to, body).catch(() => retry(to, body))',
    `(to, body, n = 1) => rpc(to, body).catch(() => n < ${most} ? retry(to, body, n + 1) : node.deliver('gave up'))`,
  ])
  expect(failures.map(({ test }) => test)).toContain('genuine')
})

test.each([
  ['mutex-ricart-agrawala.js', 'mine < stamp ||', '`${mine}` < `${stamp}` ||', 'one-at-a-time'],
  [
    'mutex-ricart-agrawala.js',
    'Math.max(clock, stamp)',
    '[clock, stamp].sort()[1]',
    'one-at-a-time',
  ],
  ['causal-vectors.js', '(ts[k] ?? 0) <= V[k]', '`${ts[k] ?? 0}` <= `${V[k]}`', 'all-deliver'],
  [
    'causal-vectors.js',
    'V[next.from]++',
    'V[next.from] = +`${V[next.from] + 1}`[0]',
    'all-deliver',
  ],
  [
    'total-order-lamport.js',
    'a.lamport - b.lamport || (a.node < b.node ? -1 : 1)',
    '(nameOf(a) < nameOf(b) ? -1 : 1)',
    'same-order',
  ],
  [
    'broadcast-relay.js',
    'seen.has(text)',
    '[...seen].some((old) => old[0] === text[0] && old >= text)',
    'all-deliver',
  ],
])('%s, with %s changed to %s, fails %s', async (file, right, wrong, fails) => {
  const { failures } = await verdictOn(file, [right, wrong])
  const failure = failures.find(({ test }) => test === fails)!
  expect(failure.steps).toBeLessThan(80)
  expect(failure.story!.nodes[0]!.id).toBe('pa')
})

test.each([
  'parseInt(id.slice(1)) > parseInt(node.id.slice(1)) || (id.length < 3 && id > node.id)',
  'id[1] > node.id[1]',
  "id.localeCompare(node.id, 'en', { numeric: true }) > 0",
])('ids that are compared as %s fail, among ids like those of real tabs', async (wrong) => {
  const [failure] = (await verdictOn('election-bully.js', ['id > node.id', wrong])).failures
  expect(failure!.story!.steps[0]!.text).toMatch(/Their ids are "p\w{12}"/)
  expect(failure!.steps).toBeLessThan(20)
})

test.each([
  [
    'mutex-ricart-agrawala.js',
    "'reply', stamp }",
    "'reply', stamp: clock + 1 }",
    /never got it\. The textbook file ignored .*"reply".*must repeat the stamp/,
  ],
  [
    'mutex-ricart-agrawala.js',
    'node.id < from',
    'node.id > from',
    /After .*"ask".*, the code at \w+ (does nothing|sends .*), where the textbook file/,
  ],
  ['causal-vectors.js', "'chat'", "'post'", /ignored .*"post".*not as the exercise states/],
  [
    'total-order-lamport.js',
    '${lamport}.${node}',
    '${node}:${lamport}',
    /After .*"ack".* does nothing, where the textbook file calls node.deliver/,
  ],
])(
  '%s, with %s changed to %s, passes but does not work beside the textbook file',
  async (file, right, other, why) => {
    const { passed, beside } = await verdictOn(file, [right, other])
    expect([passed, beside!.works]).toEqual([true, false])
    expect(beside!.note).toMatch(why)
    expect(beside!.story!.steps.length).toBeLessThan(10)
  },
)
