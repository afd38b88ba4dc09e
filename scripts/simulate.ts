import { parseArgs } from 'node:util'
import { CHECKS } from '../shared/topics'
import { causeOf } from '../shared/protocol/decode'
import type { TraceEvent } from '../shared/protocol/trace'
import { runSchedule } from '../shared/simulation/schedule'
import { START_MS } from '../shared/simulation/virtual-time'
import { WORKLOADS } from '../shared/simulation/workloads'

const HELP = `Runs the labs in the simulator under random faults, then heals the room and tests progress.

  npm run simulate -- [options]

  --seeds N      how many seeds to run (default 2000)
  --from N       the first seed (default 1)
  --seed N       replay one seed, and print its faults
  --trace        with --seed, also print every event
  --only A,B     only these workloads: ${Object.keys(WORKLOADS).join(', ')}`

function wholeNumber(flag: string, text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new Error(`--${flag} takes a whole number, not "${text}".`)
  return Number(text)
}

function describe(event: TraceEvent): string {
  const detail =
    event.kind === 'send'
      ? `→ ${event.to.join()} ${event.algorithm} ${event.preview}`
      : event.kind === 'receive'
        ? `← ${event.from} ${event.algorithm} ${event.type}`
        : `${event.lab} ${event.type} ${JSON.stringify(event.data)}`
  return `${(event.at - START_MS).toFixed(1).padStart(9)} ms    ${event.node} v${event.view} ${detail}`
}

async function main(): Promise<boolean> {
  const { values } = parseArgs({
    options: {
      seeds: { type: 'string', default: '2000' },
      from: { type: 'string', default: '1' },
      seed: { type: 'string' },
      trace: { type: 'boolean' },
      only: { type: 'string' },
      help: { type: 'boolean' },
    },
  })
  if (values.help) {
    console.log(HELP)
    return true
  }
  const workloads = values.only?.split(',')
  const unknown = workloads?.find((name) => !(name in WORKLOADS))
  if (unknown !== undefined) throw new Error(`There is no workload "${unknown}". See --help.`)
  const replay = values.seed !== undefined
  const first = replay ? wholeNumber('seed', values.seed ?? '') : wholeNumber('from', values.from)
  const count = replay ? 1 : wholeNumber('seeds', values.seeds)
  const log = replay ? console.log : undefined
  const onEvent = values.trace ? (event: TraceEvent) => log?.(describe(event)) : undefined

  const judged = new Map(CHECKS.map(({ id }) => [id, 0]))
  let failed = 0
  for (let seed = first; seed < first + count; seed++) {
    const result = await runSchedule(seed, { workloads, log, onEvent })
    for (const [id, cases] of judged) judged.set(id, cases + (result.judged[id] ?? 0))
    if (result.failures.length > 0) {
      failed++
      console.log(`Seed ${seed} failed: ${result.failures.join(' ')}`)
      console.log(
        `  npm run simulate -- --seed ${seed}${values.only ? ` --only ${values.only}` : ''}`,
      )
    }
    if ((seed - first + 1) % 250 === 0) console.log(`${seed - first + 1} of ${count} seeds run`)
  }
  for (const [id, cases] of judged)
    console.log(`${String(cases).padStart(10)} cases judged by ${id}`)
  console.log(`${count - failed} passed, ${failed} failed`)
  return failed === 0
}

try {
  process.exitCode = (await main()) ? 0 : 1
} catch (error) {
  console.error(causeOf(error))
  process.exitCode = 2
}
