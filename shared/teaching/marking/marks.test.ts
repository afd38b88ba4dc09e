import { beforeAll, expect, test } from 'vitest'
import { sameThread, solution } from '../../../e2e/support/workshop'
import { exerciseOf } from '../../labs/exercises'
import type { Workers } from '../workshop/interpreter/protocol'
import { feedbackFiles, gradescopeResults } from './feedback'
import { gradebook, importFor } from './gradebook'
import type { HandIn } from './hand-ins'
import { markAll, type Marked } from './mark-all'
import { schemeOf, scoreOf } from './score'

const mutex = exerciseOf('mutex')
const right = solution('mutex-ricart-agrawala.js')
const SOURCES = {
  right,
  noTieBreak: right.replace(' || (mine === stamp && node.id < from)', ''),
  nothing: 'export default () => ({ request() {}, release() {}, onMessage() {} })',
  starter: `// Ada Test\n${mutex.starter}`,
  throws: 'throw new Error("<b>\\n=1")',
  unread: undefined,
}
const handIn = (student: string, source?: string, at = 0): HandIn => ({
  ...{ student, source, id: `1${at}`, platform: 'moodle', warnings: [] },
  file: `/home/teacher/${student}.js`,
  error: source === undefined ? 'No code was found.' : undefined,
})
const scheme = schemeOf(mutex, {}, 30)
let all: Marked[]

beforeAll(async () => {
  const handIns = Object.entries(SOURCES).map(([name, source], at) => handIn(name, source, at))
  all = await markAll(mutex, handIns, { workers: sameThread, atOnce: 2 }).all
}, 300_000)

test('a score is the share of the weights, and doing nothing earns none', () => {
  expect(all.map((one) => scoreOf(one, scheme))).toEqual([1, 0.6667, 0, 0, 0, 0])
  expect(all[2]?.result?.tests.filter(({ status }) => status === 'pass')).toHaveLength(3)
  const changed = schemeOf(mutex, { 'one-at-a-time': 7, runs: 1 })
  expect(all.map((one) => scoreOf(one, changed))).toEqual([1, 0.3, 0, 0, 0, 0])
})

test('code that sends nothing, or does just what the starter does, earns none either', async () => {
  const handIns = [
    'export default (node) => ({ request: () => node.enter(), release() {}, onMessage() {} })',
    mutex.starter.replace('stamp: 0', 'stamp: 1').replace('release() {', '$& console.log("out")'),
  ].map((source) => handIn('', source))
  const marked = await markAll(mutex, handIns, { workers: sameThread, atOnce: 1 }).all
  expect(marked.map((one) => [scoreOf(one, scheme), one.noCredit])).toEqual([
    [0, expect.stringContaining('never sends a message')],
    [0, expect.stringContaining('just what the starter does')],
  ])
}, 300_000)

test('the teacher’s own starter earns none, once it is known, and nor does the exercise’s', async () => {
  const starter = SOURCES.noTieBreak
  const sources = [starter, starter.replace('release() {', '$& console.log("out");'), mutex.starter]
  const handIns = sources.map((source) => handIn('', source))
  const marked = await markAll(mutex, handIns, { workers: sameThread, atOnce: 1, starter }).all
  expect(marked.map((one) => [scoreOf(one, scheme), one.noCredit])).toEqual([
    [0, expect.stringContaining('the starter, unchanged')],
    [0, expect.stringContaining('just what the starter does')],
    [0, expect.stringContaining('the starter, unchanged')],
  ])
}, 300_000)

test('in the blank exercise, code must send or deliver something', async () => {
  const blank = exerciseOf('blank')
  const sources = ['node.deliver("hi")', 'node.broadcast({ type: "hi" })', ''].map(
    (body) => `export default (node) => ({ start() { ${body} }, onMessage() {} })`,
  )
  const handIns = [...sources, blank.starter].map((source) => handIn('', source))
  const marked = await markAll(blank, handIns, { workers: sameThread, atOnce: 1 }).all
  expect(marked.map((one) => scoreOf(one, schemeOf(blank)))).toEqual([1, 1, 0, 0])
})

test.each([
  [{ fair: 1 }, 1, 'There is no test "fair"'],
  [{ asked: -1 }, 1, '0 or more'],
  [{ asked: NaN }, 1, 'must be a number'],
  [{ asked: 0, 'one-at-a-time': 0, 'all-enter': 0 }, 1, 'At least one'],
  [{}, 0, 'The points'],
])('the weights %j, out of %d, are refused', (weights, points, cause) => {
  expect(() => schemeOf(mutex, weights, points)).toThrow(cause)
})

test('the gradebook has everyone, and no score for what was not tested', () => {
  expect(gradebook(all, scheme).map((row) => row.slice(0, 6))).toEqual([
    ['Student', 'ID', 'Score', 'Out of', 'Result', 'First failure'],
    ['right', '10', 30, 30, 'pass', ''],
    ['noTieBreak', '11', 20, 30, 'fail', expect.stringContaining('both entered')],
    ['nothing', '12', 0, 30, 'fail', expect.any(String)],
    ['starter', '13', 0, 30, 'fail', expect.any(String)],
    ['throws', '14', 0, 30, 'fail', expect.stringContaining('<b>')],
    ['unread', '15', undefined, 30, 'not tested', 'No code was found.'],
  ])
})

test('a platform’s import has its columns, and only those whom it knows', () => {
  const moodle = importFor('moodle', all, scheme)
  expect(moodle).toHaveLength(6)
  expect(moodle[0]).toEqual(
    expect.arrayContaining(['Identifier', 'Grade', 'Last modified (grade)']),
  )
  expect(moodle[5]).toEqual([
    'Participant 14',
    'throws',
    0,
    null,
    expect.stringMatching('&lt;b&gt;'),
  ])
  const canvas = ['7', 'anon_x'].map((id): Marked => ({ ...all[1]!, platform: 'canvas', id }))
  expect(importFor('canvas', [...all, ...canvas], scheme)).toEqual([
    ['Student', 'ID', 'Section', 'Mutual exclusion'],
    ['Points Possible', null, null, 30],
    ['noTieBreak', '7', null, 20],
  ])
})

test('feedback has the score and the failing run, and none of the teacher’s folders', () => {
  const text = feedbackFiles(all, scheme)['noTieBreak_11_assignsubmission_file_feedback.txt']
  expect(text).toMatch(/Score: 20\..*both entered.*1\. Cohort calls request\(\)/s)
  expect(text).not.toContain('teacher')
})

test('feedback files have safe names, and no two are the same', () => {
  const names = ['../../.bashrc', 'C:\\a*b', 'Zoë', 'zoë', '', '-rf\n', '李'.repeat(200)]
  const marked = names.map((student) => ({ student, file: '', error: '', warnings: [] }))
  expect(Object.keys(feedbackFiles(marked, scheme))).toEqual([
    ...['bashrc_feedback.txt', 'C a b_feedback.txt', 'Zoë_feedback.txt', 'zoë_feedback-2.txt'],
    ...['student_feedback.txt', 'rf_feedback.txt', `${'李'.repeat(45)}_feedback.txt`],
  ])
})

test('Gradescope’s tests add up to its score', () => {
  const results = all.map((one) => JSON.parse(gradescopeResults(one, scheme)))
  expect(results.map(({ score }) => score)).toEqual([30, 20, 0, 0, 0, 0])
  for (const { score, tests } of results)
    expect(tests.reduce((sum: number, one: { score: number }) => sum + one.score, 0)).toBe(score)
  expect(results[1].tests[1]).toMatchObject({ score: 0, max_score: 10, status: 'failed' })
  expect(results[2].output).toContain('never calls node.enter')
  expect(results[5].output).toBe('No code was found.')
})

test('a broken interpreter costs one hand-in, and the same code is tested once', async () => {
  let starts = 0
  const workers: Workers = {
    ...sameThread,
    start: (onReply) => (starts++ ? sameThread.start(onReply) : Promise.reject(new Error('Full.'))),
  }
  const seen: number[] = []
  const handIns = ['(', '(', '('].map((source) => handIn('', source))
  const marked = await markAll(mutex, handIns, {
    ...{ workers, atOnce: 1 },
    onMarked: (_, at) => seen.push(at),
  }).all
  expect(marked.map(({ error }) => error)).toEqual([
    expect.stringMatching('Not tested'),
    undefined,
    undefined,
  ])
  expect([starts, seen]).toEqual([2, [0, 1, 2]])
})

test('a worker takes one hand-in after another, and keeps nothing of the last', async () => {
  const blank = exerciseOf('blank')
  const counts = { started: 0, ended: 0 }
  const workers: Workers = {
    ...sameThread,
    async start(onReply) {
      counts.started++
      return { ...(await sameThread.start(onReply)), end: () => void counts.ended++ }
    },
  }
  const sources = [
    'globalThis.seen = 1; for (const all = []; ; ) all.push(new Array(1e5).fill(1))',
    `if (globalThis.seen) throw new Error('shared')\n${blank.starter}`,
  ]
  const handIns = sources.map((source) => handIn('', source))
  const marked = await markAll(blank, handIns, { workers, atOnce: 1 }).all
  expect(marked.map(({ result }) => result?.passed)).toEqual([false, true])
  expect(counts).toEqual({ started: 1, ended: 1 })
})

test('after a stop, nobody has a score who was not tested', async () => {
  const marking = markAll(mutex, [handIn('a', '('), handIn('b', ')')], {
    workers: sameThread,
    atOnce: 1,
  })
  marking.stop()
  expect((await marking.all).map(({ error }) => error)).toEqual([
    expect.stringContaining('stopped'),
    expect.stringContaining('stopped'),
  ])
})
