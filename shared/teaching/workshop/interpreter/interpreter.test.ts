import { Console } from 'node:console'
import { describe, expect, test } from 'vitest'
import { readWasm } from '../../../../cli/check/wasm'
import { VirtualTime } from '../../../simulation/virtual-time'
import { exerciseOf } from '../../../labs/exercises'
import { setupFor } from '../exercises/exercise'
import { NotTested } from '../testing/result'
import { runTests } from '../testing/run-tests'
import { SLOW_MACHINE } from './faults'
import type { Reply, Workers } from './protocol'
import { interpreterFor } from './quickjs'
import { testInWorker } from './test-in-worker'

const wasm = readWasm()
const blank = exerciseOf('blank')
const onLine3 = (code: string) =>
  `export default function (node) {\n  return { onMessage() {}, async start() {\n${code}\n} }\n}`
const run = async (source: string) => runTests(blank, await interpreterFor(source, wasm))

async function logOf(code: string, seed = 1) {
  const machine = (await interpreterFor(onLine3(code), wasm))(
    setupFor(blank, 'pa', ['pa', 'pb'], seed),
  )
  expect(machine.step({ kind: 'start' }, 0)).toEqual([])
  return machine
    .step({ kind: 'call', name: 'start', args: [] }, 7)
    .map((effect) => (effect.kind === 'log' ? effect.text : effect))
}

test.each([
  ['const f = () => f() + 1; f()', /endless recursion/, 3],
  ['const a = []; for (;;) a.push(new Array(1e5).fill(1))', /out of memory/, 3],
  ['let s = "x"; for (;;) s += s', /out of memory/, 3],
  ['for (;;) node.broadcast({ type: "a" })', /Too many messages/, 3],
  ['null.x', /TypeError: cannot read property 'x' of null/, 3],
  ['await 1; undefinedName', /'undefinedName' is not defined/, 3],
  ['let x = = 1', /SyntaxError/, 3],
  ['fetch("/")', /'fetch' is not defined. A browser or Node may have it/, 3],
  ['require("fs")', /cannot import anything/, 3],
  ['node.delivr("a")', /node.delivr is not a function/, 3],
  ['node.send(Math.max(...node.members), { type: "a" })', /not NaN. An id is a text/, 3],
  ['node.deliver()', /takes a text of at most 64 characters, not undefined/, 3],
  ['structuredClone({ f() {} })', /structuredClone cannot copy a function/, 3],
  [
    'node.send("nobody", { type: "a" })',
    /node.send takes an id from node.members, not "nobody"/,
    3,
  ],
  ['node.broadcast("hello")', /A message is an object with a short type/, 3],
  ['node.broadcast({ type: "a", seen: new Set() })', /message.seen is a Set/, 3],
  ['node.broadcast({ type: "a", text: "x".repeat(1e5) })', /at most 100,000 characters/, 3],
  ['node.deliver({})', /node.deliver takes a text/, 3],
  ['node.after(NaN, () => 1)', /node.after takes milliseconds.*not NaN/, 3],
  ['throw null', /The code threw null, and nothing caught it/, undefined],
  ['await 1; throw ""', /The code threw "", and nothing caught it/, undefined],
  ['for (globalThis.a = null; ; ) a = { a }', /out of memory/, undefined],
  ['while (true) {}', /endless loop/, undefined],
  ['for (;;) try { for (;;); } catch {}', /endless loop/, undefined],
  ['const f = () => Promise.resolve().then(f); f()', /endless loop/, undefined],
  ['/(a*)*b/.test("a".repeat(50))', /endless loop/, undefined],
  ['for (;;) try { node.broadcast({ type: "a" }) } catch {}', /Too many messages/, undefined],
  ['let a = []; for (let i = 0; i < 1e5; i++) a = [a]; JSON.stringify(a)', /recursion/, undefined],
  ['(async () => import("fs"))()', /cannot import anything/, undefined],
  ['import("fs")', /cannot import anything/, undefined],
  ['Promise.any([Promise.reject(1)])', /every promise of a Promise.any/, undefined],
  ['throw "no"', /The code threw "no"/, undefined],
])('%s is stopped with a clear message', async (code, message, line) => {
  const { passed, failures } = await run(onLine3(code))
  expect(passed).toBe(false)
  expect(failures).toHaveLength(1)
  expect(failures[0]!.message).toMatch(message)
  if (line) expect(failures[0]!.line).toBe(line)
  expect(failures[0]!.steps).toBeLessThanOrEqual(1)
})

test.each([
  ['', /must have: export default function/],
  ['await new Promise(() => {}); export default () => {}', /await outside any function/],
  ['export default async () => ({ start() {}, onMessage() {} })', /must not be async/],
  ['export default class {}', /If the class is what you export/],
  ['import fs from "node:fs"', /cannot import anything/],
  ['export default () => ({ onMessage() {} })', /a method start/],
  [
    'export default (node) => ({ start: () => node.broadcast({ type: "a" }), onMessage() { this.start(); this.start() } })',
    /sent faster than they arrive/,
  ],
])('the module %j fails', async (source, message) => {
  expect((await run(source)).failures[0]!.message).toMatch(message)
})

test('the code reaches nothing but the language', async () => {
  const names =
    'window document self localStorage sessionStorage fetch XMLHttpRequest WebSocket postMessage ' +
    'importScripts cohort process require WebAssembly std os ask'
  const types = await logOf(
    `for (const name of '${names}'.split(' ')) node.log(node.send.constructor('return typeof ' + name)())`,
  )
  expect(types).toEqual(names.split(' ').map(() => 'undefined'))
})

test('time and chance come from the run, so the same seed gives the same run', async () => {
  const code = 'node.log(Date.now(), node.now(), Math.random(), node.random())'
  const [first] = await logOf(code)
  expect(first).toMatch(/^7 7 0\.\d+ 0\.\d+$/)
  expect(await logOf(code)).toEqual([first])
  expect(await logOf(code, 2)).not.toEqual([first])
  const unlucky = onLine3('if (Math.random() < 0.02) throw new Error(String(Math.random()))')
  const result = await run(unlucky)
  expect(result.passed).toBe(false)
  expect(await run(unlucky)).toEqual(result)
})

test('nodes share no variable', async () => {
  const source = `let count = 0
    export default () => {
      if (++count > 1 || globalThis.seen || [].seen) throw new Error('shared')
      globalThis.seen = Array.prototype.seen = true
      return { start() {}, onMessage() {} }
    }`
  expect((await run(source)).failures).toEqual([])
})

test('a machine starts from the same memory, whatever the one before it did', async () => {
  const start = await interpreterFor(
    onLine3(`globalThis.kept = Array.from({ length: 2e4 }, (_, at) => ({ at }))
      Math.max = null
      let deep = []; for (let i = 0; i < 1e5; i++) deep = [deep]
      if (node.now() === 1) JSON.stringify(deep)
      let n = 0; for (; n < 1e5; n++); node.log(n)`) + '; console.log(typeof kept, Math.max(1, 2))',
    wasm,
  )
  const life = (nowMs: number) => {
    const machine = start(setupFor(blank, 'pa', ['pa'], 1))
    const born = machine.step({ kind: 'start' }, 0)
    const effects = machine.step({ kind: 'call', name: 'start', args: [] }, nowMs)
    return { machine, did: [born, effects, machine.workDone!()] }
  }
  const first = life(0)
  expect(first.did).toMatchObject([
    [{ text: 'undefined 2' }],
    [{ text: '100000' }],
    expect.any(Number),
  ])
  expect(life(0).did).toEqual(first.did)
  expect(life(1).did[1]).toMatchObject([
    { kind: 'fault', message: expect.stringMatching(/recursion/) },
  ])
  expect(life(0).did).toEqual(first.did)
  expect(first.machine.isGone!()).toBe(true)
})

describe('an error in async code', () => {
  test.each([
    'void (async () => { await 1; nod })()',
    'async function f() { nod }; f()',
    'const f = async (x) => ({ x: nod }); f()',
    'const f = async () => async () => nod; (await f())()',
    '({ async f() { nod } }).f()',
    '(class { static async async() { nod } }).async()',
    '[1].forEach(async function () { nod })',
    'Promise.resolve().then(() => nod)',
    'Promise.resolve().finally(() => nod).then(() => 1)',
    'new Promise(() => nod)',
    'Promise.all([(async () => nod)()])',
    'queueMicrotask(() => nod)',
    'node.after(5, async () => { await 1; nod })',
    'new Promise((done) => setTimeout(done, 5)).then(() => nod)',
    'async function* f() { nod }; (async () => { for await (const x of f()); })()',
  ])('is reported with its line: %s', async (code) => {
    const { failures } = await run(onLine3(code))
    expect(failures).toMatchObject([{ message: "Line 3: ReferenceError: 'nod' is not defined" }])
  })

  test.each([
    'try { await (async () => nod)() } catch { node.log("caught") }',
    '(async () => nod)().catch(() => node.log("caught"))',
    'const p = Promise.reject(1); await 1; await 2; p.then(null, () => node.log("caught"))',
    'await Promise.allSettled([(async () => nod)()]); node.log("caught")',
    'await Promise.race([1, Promise.reject(1)]); node.log("caught")',
    'const f = async () => (async () => nod)(); f().catch(() => node.log("caught"))',
  ])('is none if it is handled: %s', async (code) => {
    expect(await logOf(code)).toEqual(['caught'])
  })
})

test.each([
  ['console.debug("a", 1)', 'a 1'],
  ['console.table([{ a: 1 }])', '[{a: 1}]'],
  ['console.assert(true, "no"); console.assert(0, "yes")', 'Assertion failed: yes'],
  ['console.log("%s has %d", "Ada", 2, 3)', 'Ada has 2 3'],
  ['const a = { n: 1n }; a.a = a; console.log(a)', '{n: 1n, a: [circular]}'],
  ['node.log(new Map([[1, new Set([NaN])]]))', 'Map {1 => Set {NaN}}'],
  ['node.log(undefined, Symbol("s"), Object.create(null))', 'undefined Symbol(s) {}'],
  [
    'node.log(new RangeError("x"), class A {}, new (class B {})())',
    'RangeError: x [function A] B {}',
  ],
  ['node.log({ get a() { throw 1 } })', '[a value that cannot be read]'],
  [
    'node.log(performance.now(), new Date(), new Date(2020, 0, 1, 5).getUTCHours())',
    '7 1970-01-01T00:00:00.007Z 5',
  ],
  ['node.log(new Date().toLocaleTimeString(), new Date() instanceof Date)', '00:00:00 true'],
  [
    'const a = { m: new Map([[1, [2]]]) }; a.a = a; const b = structuredClone(a); a.m.get(1).pop(); node.log(b.m, b.a === b)',
    'Map {1 => [2]} true',
  ],
  ['node.log(/^[\\da-f-]{36}$/.test(crypto.randomUUID()))', 'true'],
  ['node.log(Math.sign("10.pa".localeCompare("9.pb", "en", { numeric: true })))', '1'],
  [
    'performance.mark("a"); Error.captureStackTrace({}); console.createTask("t").run(() => node.log(1))',
    '1',
  ],
  ['node.log(await Array.fromAsync([Promise.resolve(1)]))', '[1]'],
  [
    'class A { async f() { return 1 } }; class B extends A { n = 2; async f() { return await super.f() + this.n + arguments[0] } }; node.log(await new B().f(3))',
    '6',
  ],
  [
    'node.log((async () => {})() instanceof Promise, await f()); async function f() { return 1 }',
    'true 1',
  ],
])('ordinary JavaScript works: %s', async (code, line) => {
  expect(await logOf(code)).toEqual([line])
})

test('console has every method that Node’s has', async () => {
  const names = Object.keys(new Console(process.stdout)).filter((name) => /^[a-z]/.test(name))
  expect(names).toContain('timeEnd')
  const lines = await logOf(`for (const name of ${JSON.stringify(names)}) console[name]('x')`)
  expect(lines.filter((line) => typeof line !== 'string')).toEqual([])
})

test('timeouts and intervals run on the node’s clock', async () => {
  const { cost } = await run(
    onLine3(`clearTimeout(setTimeout(() => node.log('never'), 5))
      clearTimeout(node.after(5, () => node.log('never')))
      const id = setInterval((word) => node.log(word, Math.floor(Date.now())), 10, 'tick')
      setTimeout(() => clearInterval(id), 25)`),
  )
  const lines = cost!.story.steps.flatMap(({ then }) => then.map(({ text }) => text))
  expect(lines).toEqual(['Ada logs: tick 10', 'Ada logs: tick 20'])
})

test.each([
  ['Infinity', 'message.x is Infinity, which would arrive as null'],
  ['{ pa: [1, NaN] }', 'message.x.pa[1] is NaN'],
  ['[1, undefined]', 'message.x[1] is undefined'],
  ['new Array(2)', 'message.x[0] is undefined'],
  ['Object.assign([], { pa: 1 })', 'message.x is an array with the key "pa"'],
  ['new Uint8Array(2)', 'message.x is a Uint8Array'],
  ['new Date()', 'message.x is a Date'],
  ['/a/', 'message.x is a RegExp'],
  ['new Error("a")', 'message.x is an Error'],
  ['new Map().keys()', 'message.x is a Map Iterator'],
  ['Promise.resolve()', 'message.x is a Promise'],
  ['1n', 'message.x is a BigInt'],
  ['Symbol()', 'message.x is a symbol'],
  ['() => 1', 'message.x is a function'],
  ['((a) => (a.a = a))({})', 'message.x.a contains itself'],
])('a message with %s is refused', async (value, words) => {
  expect(await logOf(`node.broadcast({ type: 'a', x: ${value} })`)).toMatchObject([
    { kind: 'fault', line: 3, message: expect.stringContaining(words) },
  ])
})

test.each([
  [
    '{ toJSON: () => 1 }',
    'message.x has a method toJSON, so what that returns arrives in its place.',
    '{"type":"a","x":1}',
  ],
  ['undefined', 'message.x is undefined, so it is left out.', '{"type":"a"}'],
  [
    'new (class Clock { t = 1 })()',
    'message.x is of the class Clock, but only its public fields arrive.',
    '{"type":"a","x":{"t":1}}',
  ],
])('a message with %s is sent, and the log says once how it changed', async (value, line, json) => {
  const send = `node.broadcast({ type: 'a', x: ${value} });`
  expect(await logOf(send + send)).toMatchObject([line, { json }, { json }])
})

function silentWorker() {
  const time = new VirtualTime(1)
  const worker: { ended: boolean; reply?: (reply: Reply) => void } = { ended: false }
  const workers: Workers = {
    async start(onReply) {
      worker.reply = onReply
      return { post: () => undefined, end: () => (worker.ended = true) }
    },
    after: (ms, action) => time.after(ms, action),
  }
  return { time, worker, ...testInWorker(workers, blank, '') }
}

test('a worker that falls silent is ended, and the code is not tested', async () => {
  const { time, worker, result } = silentWorker()
  await time.elapse(19_000)
  worker.reply!({ type: 'progress', progress: { doing: '', done: 0 } })
  await time.elapse(19_000)
  expect(worker.ended).toBe(false)
  await expect(time.settle(result)).rejects.toThrow(NotTested)
  expect(worker.ended).toBe(true)
})

test('a test that is slow, but goes on, is not tested rather than failed', async () => {
  const { time, worker, result } = silentWorker()
  const outcome = result.catch((error: unknown) => error)
  for (let seconds = 0; !worker.ended; seconds += 10) {
    expect(seconds).toBeLessThan(200)
    await time.elapse(10_000)
    worker.reply!({ type: 'progress', progress: { doing: '', done: 0 } })
  }
  expect(await outcome).toEqual(new NotTested(`the test took over 3 minutes. ${SLOW_MACHINE}`))
})

test('work is counted over the whole test', () => {
  const costly = (work: number) =>
    runTests(blank, () => ({ step: () => [], workDone: () => work })).failures
  expect(costly(10_000)).toEqual([])
  expect(costly(4_000_000)).toMatchObject([{ message: expect.stringContaining('too much work') }])
})

test('a test can be stopped', async () => {
  const { time, worker, result, stop } = silentWorker()
  stop()
  await expect(time.settle(result)).rejects.toThrow('The test was stopped.')
  expect(worker.ended).toBe(true)
})
