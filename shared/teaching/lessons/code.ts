// A beat points at lines of a textbook file by quoting them, so that an edit above them moves nothing.

import * as v from 'valibot'
import { atMost, Words } from './picture-schema'

export const Code = v.object({ file: Words, quotes: atMost(8, Words) })
export type Code = v.InferOutput<typeof Code>

/**
 * `linesOf('logical/textbook/lamport-clock')('Math.max(')`. Each quote is a part of exactly one
 * line. If it ends with the brace that opens a block, it stands for the whole block.
 */
export const linesOf =
  (file: string) =>
  (...quotes: string[]): Code => ({ file: `labs/${file}.ts`, quotes })

/** The quoted lines, counted from 0. A quote that is on no line, or on several, gives none. */
export function quotedLines(source: string, quotes: readonly string[]): number[] {
  const lines = source.split('\n')
  const indentOf = (line = ''): number => line.search(/\S/)
  return quotes.flatMap((quote) => {
    const [first, second] = lines.flatMap((line, index) => (line.includes(quote) ? index : []))
    if (first === undefined || second !== undefined) return []
    if (!quote.endsWith('{')) return first
    const last = lines.findIndex(
      (line, index) => index > first && indentOf(line) === indentOf(lines[first]),
    )
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset)
  })
}
