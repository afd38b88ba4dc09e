import { expect } from 'vitest'

/** Matches a file's warning about that line, with that cause. */
export function at(line: number, cause: RegExp): unknown {
  return expect.stringMatching(new RegExp(`^Line ${line}: .*${cause.source}`))
}
