import { expect, test } from 'vitest'
import { readWasm } from '../../../../cli/check/wasm'
import { VirtualTime } from '../../../simulation/virtual-time'
import { exerciseOf } from '../../../labs/exercises'
import { setupFor } from '../exercises/exercise'
import { NotTested } from '../testing/result'
import { runTests } from '../testing/run-tests'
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
  machine.step({ kind: 'start' }, 0)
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
  ['setTimeout(() => 1)', /Use node.after/, 3],
  [
    'node.send("nobody", { type: "a" })',
    /node.send takes an id from node.members, not "nobody"/,
    3,
  ],
  ['node.broadcast("hello")', /A message is an object with a short type/, 3],
  ['node.broadcast({ type: "a", seen: new Set() })', /no function, Set or Map/, 3],
  ['node.broadcast({ type: "a", text: "x".repeat(1e5) })', /at most 100,000 characters/, 3],
  ['node.deliver({})', /node.deliver takes a text/, 3],
  ['node.after(NaN, () => 1)', /node.after takes milliseconds/, 3],
  ['while (true) {}', /endless loop/, undefined],
  ['for (;;) try { for (;;); } catch {}', /endless loop/, undefined],
  ['const f = () => Promise.resolve().then(f); f()', /endless loop/, undefined],
  ['/(a*)*b/.test("a".repeat(50))', /endless loop/, undefined],
  ['for (;;) try { node.broadcast({ type: "a" }) } catch {}', /Too many messages/, undefined],
  ['let a = []; for (let i = 0; i < 1e5; i++) a = [a]; JSON.stringify(a)', /recursion/, undefined],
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
    'importScripts cohort process require WebAssembly performance std os ask'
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

test('a test can be stopped', async () => {
  const { time, worker, result, stop } = silentWorker()
  stop()
  await expect(time.settle(result)).rejects.toThrow('The test was stopped.')
  expect(worker.ended).toBe(true)
})
