import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isLinearizable, type Operation } from '../../shared/index'
import type { Benchmark } from './harness'

const TARGET_MS = 5_000

/** Jepsen's log of one register. A line's number is its time. */
function readHistory(log: string): Operation[] {
  const history: Operation[] = []
  const calls = new Map<string, Operation>()
  log.split('\n').forEach((line, time) => {
    const [, client = '', event, type, value = ''] =
      /(\d+)\s+:(invoke|ok|fail|info)\s+:(read|write|cas)\s+(.*\S)/.exec(line) ?? []
    const call = calls.get(client)
    if (event === 'invoke') {
      const [from = '', to = ''] = value.match(/\d+/g) ?? []
      const times = { start: time, end: null }
      const operation: Operation =
        type === 'cas'
          ? { ...times, type, from, to }
          : type === 'write'
            ? { ...times, type, value }
            : { ...times, type: 'read' }
      calls.set(client, operation)
      history.push(operation)
    } else if (call && event !== 'info' && value !== ':timed-out') {
      call.end = time
      if (call.type === 'read') call.result = value === 'nil' ? null : value
      if (call.type === 'cas') call.result = event === 'ok'
    }
  })
  return history
}

/** Takes a folder of Jepsen's logs, whose linearizable.txt names those that are linearizable. */
const benchmark: Benchmark = async (report, [folder]) => {
  if (!folder) return report({ name: 'Not run', value: 'it needs a folder of Jepsen’s logs' })
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8')
  const expected = new Set(read('linearizable.txt').split(/\s+/))
  const logs = readdirSync(folder).filter((name) => name.endsWith('.log'))
  const startedAt = performance.now()
  const wrong = logs.filter((log) => isLinearizable(readHistory(read(log))) !== expected.has(log))
  const tookMs = performance.now() - startedAt
  report({
    name: 'Verdicts that agree',
    value: [`${logs.length - wrong.length} of ${logs.length}`, ...wrong].join(', not '),
    target: 'all',
    met: logs.length > 0 && wrong.length === 0,
  })
  report({
    name: 'Reading and checking them all',
    value: `${Math.round(tookMs)} ms`,
    target: '5 s',
    met: tookMs <= TARGET_MS,
  })
}

export default benchmark
