// Reads a student's source once, before the interpreter gets it.

import { parse, tokTypes, type Comment, type Program, type Token } from 'acorn'
import type { Fault } from '../machine'
import { lineAt, pasteFault, unseenIn } from './pasted'
import { watchAsync } from './watch-async'

export interface Prepared {
  code: string
  /** Why it is not worth running. */
  fault?: Fault
  /** For the log. */
  warning?: string
}

const TEXTS = [tokTypes.string, tokTypes.template, tokTypes.regexp]

function blankedOut(source: string, parts: { start: number; end: number }[]): string {
  const chars = source.split('')
  for (const { start, end } of parts)
    for (let at = start; at < end; at++) if (chars[at] !== '\n') chars[at] = ' '
  return chars.join('')
}

export function prepare(source: string): Prepared {
  const tokens: Token[] = []
  const comments: Comment[] = []
  let program: Program | undefined
  let errorAt: number | undefined
  try {
    program = parse(source, {
      ecmaVersion: 'latest',
      sourceType: 'module',
      preserveParens: true,
      onToken: tokens,
      onComment: comments,
    })
  } catch (error) {
    // Unless pasting is the cause, QuickJS will say what is wrong.
    errorAt = (error as { pos?: number }).pos ?? 0
  }
  const texts = tokens.filter(({ type }) => TEXTS.includes(type))
  const [warning] = texts.flatMap(({ start, end }) => {
    const what = unseenIn(source.slice(start, end))
    return what ? `A text in line ${lineAt(source, start)} has ${what} in it.` : []
  })
  return {
    code: program ? watchAsync(source, program, tokens) : source,
    fault: pasteFault(source, blankedOut(source, [...texts, ...comments]), errorAt),
    warning,
  }
}
