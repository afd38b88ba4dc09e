import { describe, expect, test } from 'vitest'
import { solution } from '../../../e2e/support/workshop'
import { readWasm } from '../../../cli/check/wasm'
import { EXERCISES, exerciseOf } from '../../labs/exercises'
import { interpreterFor } from './interpreter/quickjs'
import { MISTAKES, RIGHT, withMistake } from './solutions/samples'
import { Cluster } from './testing/cluster'
import { effortFor } from './testing/effort'
import { runTests } from './testing/run-tests'
import { runAtRandom, stepsOfPlan } from './testing/schedules'
import { searchAllOrders } from './testing/search'
import { failuresAfter, shrink } from './testing/shrink'
import { linesOfStory } from './testing/story'
import { unsafe } from './testing/verdict'
import { textbookMachine } from './textbook-machine'

const wasm = readWasm()
const run = async (id: string, source: string) =>
  runTests(exerciseOf(id), await interpreterFor(source, wasm))

describe.each(EXERCISES.filter(({ id }) => id !== 'blank'))('$id', (exercise) => {
  const { id } = exercise
  const effort = effortFor(exercise)
  // Figure 8 of the Raft paper alone takes four elections.
  const shortRun = exercise.unreliable ? 50 : 20

  test('the textbook file passes, and any search through it is complete', () => {
    const result = runTests(exercise, (setup) => textbookMachine(exercise, setup))
    expect(result).toMatchObject({
      failures: [],
      ...(exercise.search && { search: { complete: true } }),
      cost: { stated: true },
    })
  })

  test.each(RIGHT[id]!)('%s passes', async (file) => {
    const { passed, failures, cost, schedules, longRuns, beside } = await run(id, solution(file))
    expect(failures.map(({ message }) => message)).toEqual([])
    expect([passed, schedules, longRuns]).toEqual([true, effort.schedules, effort.longRuns])
    expect(beside!.works).toBe(file === RIGHT[id]![0])
    expect(cost!.stated).toBe(file === RIGHT[id]![0])
  })

  test('the starter runs, and fails with a short run', async () => {
    const { passed, failures, tests } = await run(id, exercise.starter)
    expect([passed, tests[0]!.status]).toEqual([false, 'pass'])
    for (const { steps } of failures) expect(steps).toBeLessThan(20)
  })

  test.each(MISTAKES[id]!)('a solution that $what fails $fails', async (mistake) => {
    const { passed, failures } = await run(id, withMistake(solution(mistake.file), mistake))
    expect(passed).toBe(false)
    expect(failures.map((failure) => failure.test)).toContain(mistake.fails)
    for (const { steps, story } of failures) {
      expect(steps).toBeLessThan(shortRun)
      expect(story!.steps).toHaveLength(steps + 1)
    }
  })
})

test('the blank exercise passes as it stands, and shows a run', async () => {
  const { passed, cost } = await run('blank', exerciseOf('blank').starter)
  expect(passed).toBe(true)
  expect(linesOfStory(cost!.story).join('\n')).toContain('Ben logs: got hello from pa')
})

test('a failure is told in words, with the student’s log lines', async () => {
  const source = exerciseOf('causal').starter.replace(
    'node.deliver(message.text)',
    "console.log('got', message.text); node.deliver(message.text)",
  )
  const [failure] = (await run('causal', source)).failures
  expect(failure!.message).toBe(
    'Ben delivered A1 before C1, though Ada had delivered C1 before sending A1.',
  )
  expect(linesOfStory(failure!.story!).map((line) => line.trim())).toEqual([
    'Ada, Ben and Cleo start. Their ids are "pa", "pb", "pc".',
    '1. Cohort calls multicast("C1") at Cleo.',
    'Cleo sends "chat" to Ada and Ben.',
    'Cleo calls node.deliver("C1").',
    '2. Ada gets {"type":"chat","text":"C1","ts":{}} from Cleo.',
    'Ada logs: got C1',
    'Ada calls node.deliver("C1").',
    '3. Cohort calls multicast("A1") at Ada.',
    'Ada sends "chat" to Ben and Cleo.',
    'Ada calls node.deliver("A1").',
    '4. Ben gets {"type":"chat","text":"A1","ts":{}} from Ada.',
    'Ben logs: got A1',
    'Ben calls node.deliver("A1").',
    '5. Ben gets {"type":"chat","text":"C1","ts":{}} from Cleo.',
    'Ben logs: got C1',
    'Ben calls node.deliver("C1").',
  ])
})

test('no step of a shrunk run can be dropped', async () => {
  const mutex = exerciseOf('mutex')
  const code = await interpreterFor(mutex.starter, wasm)
  let shrunk = 0
  for (let seed = 1; seed <= 20; seed++) {
    const large = new Cluster(mutex, code, 5, seed)
    const [found] = failuresAfter(large, runAtRandom(large))
    if (!found) continue
    shrunk++
    const { steps, failed } = shrink(found, () => undefined)
    const { cluster } = failed
    const fails = (some: typeof steps) =>
      unsafe(
        cluster,
        some.reduce((world, step) => cluster.apply(world, step), cluster.start),
      ).length > 0
    expect(fails(steps)).toBe(true)
    for (const at of steps.keys()) expect(fails(steps.toSpliced(at, 1))).toBe(false)
  }
  expect(shrunk).toBeGreaterThan(5)
})

test('the search visits as many states as can be counted by hand', async () => {
  // Ada sends one message to each of two nodes: before, after, and three ways for them to have arrived.
  const blank = exerciseOf('blank')
  const cluster = new Cluster(blank, await interpreterFor(blank.starter, wasm), 3, 0)
  expect(searchAllOrders(cluster, stepsOfPlan(cluster, ['0 start']), () => undefined)).toEqual({
    states: 5,
    limit: undefined,
    failed: [],
  })
})

test('an algorithm that never falls silent passes, and the search says that it was bounded', async () => {
  const { passed, search, cost } = await run('mutex', solution('mutex-token-ring.js'))
  expect([passed, search!.complete, cost!.goesOn]).toEqual([true, false, true])
  expect(search!.summary).toContain('first 30 steps')
})

test('messages are counted beside the textbook’s, and more of them fails nothing', async () => {
  const chatty = solution('causal-history.js').replace(
    'catchUp([text])',
    "catchUp([text]); node.broadcast({ type: 'past', past })",
  )
  expect(await run('causal', chatty)).toMatchObject({
    passed: true,
    cost: { nodes: 5, messages: 8, textbook: 4 },
  })
})
