// What a student is told when the interpreter stops their code.

import { shorten } from '../../../helpers/wording'
import type { Fault } from '../machine'

export const FILE_NAME = 'your-code.js'
export const MEMORY_MB = 64

export const ENDLESS =
  'The code ran too long in one step, and was stopped. Is there an endless loop?'
export const SLOW_MACHINE =
  'Either this machine is too busy, so try again, or the code works on a huge array or text.'
export const TOO_SLOW = `The code fell too far behind. ${SLOW_MACHINE}`
export const TOO_DEEP = 'The calls went too deep, and were stopped. Is there an endless recursion?'
export const OUT_OF_MEMORY = `The code ran out of memory, and was stopped. It may use ${MEMORY_MB} MB.`

const EXPLAINED: [RegExp, string][] = [
  [/^\w+: stack overflow/, TOO_DEEP],
  [/^InternalError: (out of memory|string too long)/, OUT_OF_MEMORY],
  [
    /'set(Timeout|Interval)' is not defined/,
    'There is no such timer here. Use node.after(ms, action).',
  ],
  [
    /'(module|exports|require)' is not defined/,
    'The code must have: export default function (node) { … }',
  ],
  [
    /^TypeError: not a function$/,
    'TypeError: what is called here is not a function. Check its spelling.',
  ],
  [/could not load module/, 'The code cannot import anything. All that it needs is on node.'],
]

/** `thrown` is a copy of what the code threw. QuickJS throws null when it has no room for an error. */
export function faultFrom(thrown: unknown): Fault {
  if (thrown === null || thrown === '') return { message: OUT_OF_MEMORY }
  const { name, message, stack } = Object(thrown) as Record<string, unknown>
  const text =
    typeof name === 'string' && typeof message === 'string'
      ? `${name}: ${message}`
      : `The code threw ${JSON.stringify(thrown)}.`
  const line = new RegExp(`${FILE_NAME}:(\\d+)`).exec(typeof stack === 'string' ? stack : '')?.[1]
  return {
    message: EXPLAINED.find(([pattern]) => pattern.test(text))?.[1] ?? shorten(text, 300),
    ...(line && { line: Number(line) }),
  }
}
