// The files that a subcommand is given.

import { readFileSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { causeOf } from '../shared/protocol/decode'

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EACCES: 'This user may not read the file.',
}

/** `npm start` runs in the project's folder, and says where it was called from. */
export const located = (path: string): string =>
  resolve((process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) || '.', path)

function inPlainWords<T>(work: () => T): T {
  try {
    return work()
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? ''
    throw new Error(FILE_ERRORS[code] ?? causeOf(error), { cause: error })
  }
}

export function sizeOf(path: string): number {
  const stats = inPlainWords(() => statSync(located(path)))
  if (!stats.isFile()) throw new Error('This is not a file.')
  return stats.size
}

/** Throws the cause in plain words. `what` is what the file should be, such as "a problem". */
export function readBytes(path: string, mostBytes: number, what: string): Uint8Array {
  if (sizeOf(path) > mostBytes) throw new Error(`The file is too large to be ${what}.`)
  return inPlainWords(() => readFileSync(located(path)))
}
