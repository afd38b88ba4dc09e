// The flags of `cohort check`.

import { basename } from 'node:path'
import type { parseArgs } from 'node:util'
import { EXERCISES } from '../../shared/labs/exercises'
import { causeOf } from '../../shared/protocol/decode'
import { readStarter } from '../../shared/teaching/marking/choose'
import type { Platform } from '../../shared/teaching/marking/gradebook'
import type { Scheme } from '../../shared/teaching/marking/score'
import { SOURCE_BYTES } from '../../shared/teaching/workshop/source'
import { readBytes } from '../files'

export const HELP = `Runs the workshop's tests on students' files, in the same interpreter as the page does.

  cohort check EXERCISE PATH…

  EXERCISE            ${EXERCISES.map(({ id }) => id).join(', ')}
  PATH                a JavaScript file, or a folder or zip, such as Moodle's or Canvas's download
  --json              print the results as JSON
  --csv               print a gradebook, with a row for each student
  --for PLATFORM      print the gradebook that moodle or canvas can import
  --semicolons        print the gradebook with semicolons and decimal commas
  --weights TEST=N,…  change what tests count for: by default runs is 0, and the others are 1
  --points N          what a full score is worth (default 1)
  --starter FILE      your own starter, which then scores 0 as the exercise's does
  --feedback PATH     write a file for each student, into that folder or .zip
  --gradescope FILE   take the paths as one student's, and write Gradescope's results.json there
  -h, --help          show this text

The exit status is 0 if every file passes, 1 if one fails, and 2 if one could not be tested.`

export const OPTIONS = {
  json: { type: 'boolean' },
  csv: { type: 'boolean' },
  for: { type: 'string' },
  semicolons: { type: 'boolean' },
  weights: { type: 'string', multiple: true },
  points: { type: 'string' },
  starter: { type: 'string' },
  feedback: { type: 'string' },
  gradescope: { type: 'string' },
} as const

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values']

export function weightsIn({ weights = [] }: Flags): Scheme['weights'] {
  const pairs = weights.flatMap((list) => list.split(',')).map((pair) => pair.trim())
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, id, weight] = /^(\S+?)\s*=\s*(\S+)$/.exec(pair) ?? []
      if (id === undefined) throw new Error(`Write a weight as TEST=NUMBER, and not as "${pair}".`)
      return [id, Number(weight)]
    }),
  )
}

export function starterIn({ starter }: Flags): string | undefined {
  if (starter === undefined) return undefined
  try {
    return readStarter(readBytes(starter, SOURCE_BYTES, 'a starter'), basename(starter))
  } catch (error) {
    throw new Error(`${starter}: ${causeOf(error)}`, { cause: error })
  }
}

export function platformIn(flags: Flags): Platform | undefined {
  const platform = flags.for?.toLowerCase()
  if (platform === undefined || platform === 'moodle' || platform === 'canvas') return platform
  throw new Error(`--for takes moodle or canvas, and not "${flags.for}".`)
}

export function formatIn(flags: Flags): 'json' | 'csv' | 'text' {
  const isCsv = flags.csv || flags.semicolons || flags.for !== undefined
  if (isCsv && flags.json) throw new Error('Choose either JSON or a gradebook.')
  return isCsv ? 'csv' : flags.json ? 'json' : 'text'
}
