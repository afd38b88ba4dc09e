// How long `cohort check` takes over a large class's download, and how much memory it needs.
// Its argument is the number of hand-ins.

import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeZip } from '../../shared/formats/zip'
import { MISTAKES, RIGHT, withMistake } from '../../shared/teaching/workshop/solutions/samples'
import { CLI } from '../support/command'
import { solution } from '../support/workshop'
import type { Benchmark } from './harness'

const CLASS = 300
const TARGET = { minutes: 8, megabytes: 500 }
/** The workers are threads, so the command's own peak includes theirs. */
const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`

/** Three in four are right, which costs the most. No two are the same, so each is tested. */
function classOf(exercise: string, count: number): { zip: Uint8Array; right: number } {
  const [solutions, mistakes] = [RIGHT[exercise] ?? [], MISTAKES[exercise] ?? []]
  const files = Array.from({ length: count }, (_, at): [string, string | Uint8Array] => {
    const mistake = at % 4 === 3 ? mistakes[Math.floor(at / 4) % mistakes.length] : undefined
    const code = solution(mistake?.file ?? solutions[at % 2] ?? '')
    const source = `${mistake ? withMistake(code, mistake) : code}\nconst student = ${at}\n`
    const name = `student${at}_${at}_${1_000 + at}_${exercise}`
    return at % 5 ? [`${name}.js`, source] : [`${name}.zip`, writeZip({ 'hw/main.js': source })]
  })
  return { zip: writeZip(Object.fromEntries(files)), right: count - Math.floor(count / 4) }
}

const benchmark: Benchmark = async (report, [count = String(CLASS), exercise = 'mutex']) => {
  const folder = mkdtempSync(join(tmpdir(), 'cohort-marking-'))
  const { zip, right } = classOf(exercise, Number(count))
  writeFileSync(join(folder, 'class.zip'), zip)
  const command = [CLI, 'check', exercise, 'class.zip', '--json', '--feedback', 'feedback']
  const began = performance.now()
  const { stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_USAGE, ...command], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  const minutes = (performance.now() - began) / 60_000
  rmSync(folder, { recursive: true })
  if (stdout === '') throw new Error(stderr)

  const { files } = JSON.parse(stdout) as { files: { passed: boolean; error?: string }[] }
  const usage = JSON.parse(stderr.trim().split('\n').at(-1) ?? '') as NodeJS.ResourceUsage
  const megabytes = (usage.maxRSS * 1_024) / 1e6
  const seconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6 / files.length
  const passed = files.filter((file) => file.passed).length
  const tested = files.filter(({ error }) => !error).length
  report({
    name: `${exercise}, verdicts`,
    value: `${tested} tested, ${passed} pass`,
    target: `${count} and ${right}`,
    met: tested === Number(count) && passed === right,
  })
  report({
    name: 'Time',
    value: `${minutes.toFixed(1)} min; ${seconds.toFixed(1)} s of processor time for each`,
    ...(Number(count) === CLASS && {
      target: `${TARGET.minutes} min`,
      met: minutes <= TARGET.minutes,
    }),
  })
  report({
    name: 'Peak memory',
    value: `${Math.round(megabytes)} MB`,
    target: `${TARGET.megabytes} MB`,
    met: megabytes <= TARGET.megabytes,
  })
}

export default benchmark
