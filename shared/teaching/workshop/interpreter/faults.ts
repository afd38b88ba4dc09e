// What a student is told when the interpreter stops their code.

import { shorten } from '../../../helpers/wording'
import type { Fault } from '../machine'

export const FILE_NAME = 'your-code.js'
export const MEMORY_MB = 32

export const ENDLESS =
  'The code ran too long in one step, and was stopped. Is there an endless loop?'
export const SLOW_MACHINE =
  'Either this machine is too busy, so try again, or the code works on a huge array or text.'
export const TOO_SLOW = `The code fell too far behind. ${SLOW_MACHINE}`
export const TOO_DEEP = 'The calls went too deep, and were stopped. Is there an endless recursion?'
export const OUT_OF_MEMORY = `The code ran out of memory, and was stopped. A node may use ${MEMORY_MB} MB.`

const NOT_HERE =
  'window self document navigator location alert prompt localStorage sessionStorage fetch ' +
  'XMLHttpRequest WebSocket Worker postMessage BroadcastChannel requestAnimationFrame process ' +
  'Buffer global setImmediate Intl URL TextEncoder TextDecoder atob btoa Event EventTarget ' +
  'AbortController WeakRef FinalizationRegistry WebAssembly'

/** `$&` stands for the error's own words. */
const EXPLAINED: [RegExp, string][] = [
  [/^\w+: stack overflow.*/, TOO_DEEP],
  [/^AggregateError: $/, 'AggregateError: every promise of a Promise.any was rejected.'],
  [
    /^TypeError: class constructors must be invoked.*/,
    '$&. If the class is what you export, write: export default (node) => new YourClass(node)',
  ],
  [/^InternalError: (out of memory|string too long).*/, OUT_OF_MEMORY],
  [
    /^.*'(module|exports)' is not defined/,
    'The code must have: export default function (node) { … }',
  ],
  [
    /^.*(could not load module|'require' is not defined).*/,
    'The code cannot import anything, with import or with require. All that it needs is on node.',
  ],
  [
    new RegExp(`^.*'(${NOT_HERE.replaceAll(' ', '|')})' is not defined`),
    '$&. A browser or Node may have it, but the workshop does not.',
  ],
]

/** QuickJS does not say what is not a function, but it points at the bracket after it. */
function notAFunction(lineOfCode: string, column: number): string {
  const name = /[\w$.]*[\w$](?=\($)/.exec(lineOfCode.slice(0, column))?.[0]
  return `TypeError: ${name ?? 'what is called here'} is not a function. Check its spelling.`
}

/** `thrown` is a copy of what `code` threw. */
export function faultFrom(thrown: unknown, code: string): Fault {
  const { name, message, stack } = Object(thrown) as Record<string, unknown>
  const place = new RegExp(`${FILE_NAME}:(\\d+):?(\\d*)`).exec(
    typeof stack === 'string' ? stack : '',
  )
  const [line, column = 0] = place?.slice(1).map(Number) ?? []
  let text =
    typeof name === 'string' && typeof message === 'string'
      ? `${name}: ${message}`
      : `The code threw ${typeof thrown === 'bigint' ? thrown : JSON.stringify(thrown)}, and nothing caught it.`
  if (text === 'TypeError: not a function')
    text = notAFunction(code.split('\n')[(line ?? 0) - 1] ?? '', column)
  const explained = EXPLAINED.find(([pattern]) => pattern.test(text))
  return {
    message: shorten(explained ? text.replace(...explained) : text, 300),
    ...(line && { line }),
  }
}
