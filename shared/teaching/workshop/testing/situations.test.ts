import { expect, test } from 'vitest'
import { readWasm } from '../../../../cli/check/wasm'
import { solution } from '../../../../e2e/support/workshop'
import { exerciseOf } from '../../../labs/exercises'
import { interpreterFor } from '../interpreter/quickjs'
import { withMistake, type Mistake } from '../solutions/samples'
import { Cluster } from './cluster'
import { effortFor } from './effort'
import { runAtRandom } from './schedules'
import { situationFor } from './situations'
import { unsafe } from './verdict'

const wasm = readWasm()
const exercise = exerciseOf('replicated-log')
const changed = (source: string, ...change: Mistake['change']) => withMistake(source, { change })

const PLAIN = solution('replicated-log-raft.js')
/** Before it stands, a node asks whether it could win. That changes no term and no vote. */
const PRE_VOTE = changed(
  changed(PLAIN, 'node.random()), stand)', 'node.random()), poll)'),
  'const handlers = {',
  `let backers
  function poll() {
    backers = new Set([node.id])
    awaitLeader()
    node.broadcast({ type: 'Poll', term: currentTerm, size: log.length, last: termAt(log.length) })
  }
  const handlers = {
    Poll(from, { term, size, last }) {
      const would = term === currentTerm && (last - termAt(log.length) || size - log.length) >= 0
      node.send(from, { type: 'PollReply', term: currentTerm, would })
    },
    PollReply(from, { term, would }) {
      if (!backers || role === 'leader' || term !== currentTerm || !would) return
      if (!isMajority(backers.add(from).size)) return
      backers = undefined
      stand()
    },`,
)

/** The safety tests that fail in the runs that begin with a situation. */
async function failed(source: string): Promise<string[]> {
  const code = await interpreterFor(source, wasm)
  const tests = []
  for (let seed = 1; situationFor(seed); seed++) {
    const cluster = new Cluster(exercise, code, effortFor(exercise).sizeFor(seed), seed)
    tests.push(...unsafe(cluster, runAtRandom(cluster)).map(({ test }) => test))
  }
  return tests
}

const COUNT = 'if (isMajority(copies) && termAt(index) === currentTerm) commit(index)'
const byMedian = (sorted: string) =>
  `const N = ${sorted}[(node.members.length - 1) >> 1]; if (termAt(N) === currentTerm) commit(N)`

test('a pre-vote is no mistake, and nor is a median of numbers', async () => {
  const sorted = 'Object.values(matchIndex).sort((a, b) => a - b)'
  expect(await failed(changed(PRE_VOTE, COUNT, byMedian(sorted)))).toEqual([])
})

// prettier-ignore
test.each([
  ['forgets its vote in a crash', 'node.store({ currentTerm, votedFor })', 'node.store({ currentTerm })'],
  ['counts a vote of an earlier term', "'candidate' || term !== currentTerm", "'candidate'"],
  ['counts a copy of an earlier term', "'leader' || term !== currentTerm) return", "'leader') return"],
  ['sorts all indexes as text', COUNT, byMedian('[log.length, ...Object.values(matchIndex)].sort()')],
  ['sorts its followers’ indexes as text', COUNT, byMedian('Object.values(matchIndex).sort()')],
])('a solution with a pre-vote that %s is caught', async (_what, right, wrong) => {
  expect(await failed(changed(PRE_VOTE, right, wrong))).toContain('same-command')
})
