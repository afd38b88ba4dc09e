// `cohort check`: the workshop's tests from a terminal.

import { mkdirSync, writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { dirname, join } from 'node:path'
import { toCsv } from '../../shared/formats/csv'
import { writeZip } from '../../shared/formats/zip'
import { EXERCISES, exerciseOf } from '../../shared/labs/exercises'
import type { Assignment } from '../../shared/teaching/marking/choose'
import { isZipName } from '../../shared/teaching/marking/entries'
import {
  feedbackFiles,
  gradescopeResults,
  inFull,
  page,
} from '../../shared/teaching/marking/feedback'
import { gradebook, importFor, isKnownTo, PLATFORMS } from '../../shared/teaching/marking/gradebook'
import { findHandIns, oneHandIn, type HandIn } from '../../shared/teaching/marking/hand-ins'
import { markAll, type Marked } from '../../shared/teaching/marking/mark-all'
import { schemeOf, type Scheme } from '../../shared/teaching/marking/score'
import { located } from '../files'
import { runSubcommand } from '../subcommand'
import { onDisk } from './disk'
import { nodeWorkers } from './node-workers'
import { formatIn, HELP, OPTIONS, platformIn, starterIn, weightsIn, type Flags } from './options'
import { progressOf } from './progress'
import { asJson, skippedLines, tableOf } from './report'

/** Each is handed to `onNext` once those before it are done, so the order never varies. */
function markInOrder(
  { exercise, starter }: Assignment,
  handIns: HandIn[],
  onNext?: (marked: Marked) => void,
): Promise<Marked[]> {
  const progress = progressOf(handIns.length)
  const ready = new Map<number, Marked>()
  let next = 0
  progress.show(0)
  return markAll(exercise, handIns, {
    starter,
    workers: nodeWorkers,
    atOnce: availableParallelism(),
    onMarked(marked, index) {
      ready.set(index, marked)
      progress.clear()
      for (let one = ready.get(next); one; one = ready.get(++next)) onNext?.(one)
      progress.show(ready.size)
    },
  }).all
}

/** Before the tests, so that a path that will not do is known at once. */
function makeFolders({ feedback, gradescope }: Flags): void {
  const make = (folder: string): unknown => mkdirSync(located(folder), { recursive: true })
  if (feedback !== undefined) make(isZipName(feedback) ? dirname(feedback) : feedback)
  if (gradescope !== undefined) make(dirname(gradescope))
}

function writeFiles({ feedback, gradescope }: Flags, all: Marked[], scheme: Scheme): void {
  if (feedback !== undefined) {
    const files = feedbackFiles(all, scheme)
    if (isZipName(feedback)) writeFileSync(located(feedback), writeZip(files))
    else
      for (const [name, text] of Object.entries(files))
        writeFileSync(located(join(feedback, name)), text)
  }
  const [only] = all
  // If the machine gave out, Gradescope should report a failed autograder, and not a score of 0.
  if (gradescope !== undefined && only && (only.result || only.source === undefined))
    writeFileSync(located(gradescope), gradescopeResults(only, scheme))
}

async function run(flags: Flags, [id, ...paths]: string[]): Promise<number> {
  if (id === undefined) throw new Error('Name an exercise, and at least one file.')
  const exercise = exerciseOf(id)
  if (paths.length === 0) throw new Error('Name at least one file.')
  const [format, platform] = [formatIn(flags), platformIn(flags)]
  const scheme = schemeOf(exercise, weightsIn(flags), Number(flags.points ?? 1))
  if (flags.feedback !== undefined && paths.map(located).includes(located(flags.feedback)))
    throw new Error('The feedback needs a place of its own, apart from the hand-ins.')
  const find = flags.gradescope === undefined ? findHandIns : oneHandIn
  const given = paths.map((path) => onDisk(path))
  const assignment = { exercise, exercises: EXERCISES, starter: starterIn(flags) }
  const { handIns, skipped } = await find(given, assignment)
  if (platform && !handIns.some((handIn) => isKnownTo(platform, handIn)))
    throw new Error(`No hand-in has an id that ${PLATFORMS[platform]} can import. Use --csv.`)
  makeFolders(flags)

  const table = format === 'text' && handIns.length > 1 ? tableOf(handIns, scheme) : undefined
  if (table) console.log(table.head)
  const all = await markInOrder(
    assignment,
    handIns,
    table && ((one) => console.log(table.row(one))),
  )
  if (table) console.log(table.foot(all, skipped))
  else if (format === 'json') console.log(asJson(all, skipped, scheme))
  else if (format === 'text')
    console.log(page([...all.flatMap((one) => inFull(one, scheme)), ...skippedLines(skipped)]))
  else {
    const rows = platform ? importFor(platform, all, scheme) : gradebook(all, scheme)
    process.stdout.write(toCsv(rows, flags.semicolons ? ';' : ','))
    const unmarked = all
      .filter((one) => !one.result || (platform && !isKnownTo(platform, one)))
      .map(({ file, error }) => `${file}: No mark. ${error ?? 'Its name has no id.'}`)
    const notes = [...skippedLines(skipped), ...unmarked]
    if (notes.length > 0) console.error(page(notes))
  }
  writeFiles(flags, all, scheme)
  if (all.some(({ result }) => !result)) return 2
  return all.every(({ result }) => result?.passed) ? 0 : 1
}

export function check(args: string[]): Promise<number> {
  return runSubcommand(
    { name: 'check', help: HELP, options: OPTIONS },
    args,
    ({ values, positionals }) => run(values, positionals),
  )
}
