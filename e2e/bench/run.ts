import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import type { Benchmark, Measurement } from './harness'

const ENDING = '.bench.ts'
const known = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(ENDING))
  .map((file) => file.slice(0, -ENDING.length))
const [chosen, ...args] = process.argv.slice(2)

if (chosen !== undefined && !known.includes(chosen)) {
  console.error(
    `Usage: npm run bench [-- NAME [ARGUMENTS]], where NAME is one of: ${known.join(', ')}`,
  )
  process.exit(chosen === '--help' ? 0 : 2)
}

function report({ name, value, target, met }: Measurement): void {
  const verdict = met === undefined ? '' : met ? ' met' : ' MISSED'
  console.log(`  ${name}: ${value}${target ? `  (target ${target}:${verdict})` : ''}`)
  if (met === false) process.exitCode = 1
}

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`)
for (const name of chosen === undefined ? known : [chosen]) {
  console.log(`\n${name}`)
  const module = (await import(`./${name}${ENDING}`)) as { default: Benchmark }
  await module.default(report, args)
}
// The PeerJS server leaves timers running.
process.exit()
