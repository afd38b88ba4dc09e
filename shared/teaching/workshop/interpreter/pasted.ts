// What documents, chats and web pages do to code, and how to tell its author.

import type { Fault } from '../machine'

/** Each is a pattern, and what it means. */
type Sign = [RegExp, (found: string) => string]

const codeOf = (char: string): string =>
  `U+${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`

const UNSEEN: Record<string, string> = {
  '\u00a0': 'a non-breaking space',
  '\u00ad': 'an invisible soft hyphen',
  '\u200b': 'an invisible zero-width space',
  '\u200c': 'an invisible zero-width non-joiner',
  '\u200d': 'an invisible zero-width joiner',
  '\ufeff': 'an invisible zero-width space',
}
const unseen = (char: string): string =>
  `${UNSEEN[char] ?? 'an invisible character'} (${codeOf(char)})`

const SYMBOLS: Record<string, string> = {
  ...{ '…': '...', '≤': '<=', '≥': '>=', '≠': '!==', '≡': '===' },
  ...{ '⇒': '=>', '→': '=>', '×': '*', '∗': '*', '÷': '/', '\u037e': ';' },
}

const FENCE: Sign = [
  /^ *(```|~~~)/m,
  (fence) => `${fence.trim()} is a Markdown code fence. Keep only the code between the fences.`,
]

const LABEL: Sign = [
  /^\s*(copy( code)?|javascript|js) *\n/i,
  (label) => `"${label.trim()}" is a label from a chat or a web page. Delete that line.`,
]

/** These say what the whole text is, so they come before any one character. */
const OF_THE_TEXT: Sign[] = [
  FENCE,
  [/^\s*\{\\rtf/, () => 'This is a rich text (RTF) document. Save the code as plain text.'],
  [
    /^\s*<(!doctype|html|script|pre|code|div|span|p)\b/i,
    () => 'This is HTML. Keep only the JavaScript, with no tags around it.',
  ],
  [
    /^\s*\d+\b.*\n(.*\n)?\s*\d+\b/,
    () => 'The lines begin with line numbers, which were copied with the code. Delete them.',
  ],
  [
    /^(>.*\n){2}>|^(\+.*\n){2}\+/m,
    ([mark]) => `The lines begin with ${mark}, as in a quoted message or a diff. Delete each one.`,
  ],
  LABEL,
]

const PROSE: Sign = [
  /^(?=[#*\s]*\p{Lu})(?=.*( \p{L}+){3})[^=;{}]*$/u,
  () => 'This line is prose, and not JavaScript. Delete it, or put // before it.',
]

/** These explain the line of a syntax error, if no character does. */
const OF_THE_LINE: Sign[] = [
  [
    /^\s*(Export|Function|Const|Let|Var|Return|If|Else|For|While)(?= \w+ *[=({]| default| *[({])/,
    (word) =>
      `"${word.trim()}" has a capital letter, as a word processor makes. Type it in lower case.`,
  ],
  [
    /\b(let|const|var) \w+ *:|\bfunction[ \w]*\(\w+ *:|^\s*(interface \w+ *\{|type \w+ *=)/,
    () => 'This is TypeScript, but the workshop takes JavaScript. Take out the types.',
  ],
]

/** With its line breaks gone, the first `//` makes a comment of all the rest. */
const ONE_LINE: Sign = [
  /^(?=.*\bexport default\b)(?=.*\/\/).{200,}\n*$/,
  () => 'The line breaks were lost, so all that follows // is a comment. Copy the code again.',
]

/** JavaScript reads these as something else, with no complaint. */
const MISREAD: Sign[] = [
  [
    /&(lt|gt|amp|quot|apos|nbsp|[lr][sd]quo|#\d+|#x[\da-f]+);/i,
    (entity) => `${entity} is an HTML entity from a web page. Type the character that it means.`,
  ],
  [
    /[\ufb00-\ufb04]/,
    (char) => `${char} is one character, a ligature from a PDF. Type ${char.normalize('NFKC')}.`,
  ],
  [/\w[\u200c\u200d]/, (found) => `There is ${unseen(found.slice(1))} in a name. Type it again.`],
]

const QUOTE: Sign = [
  /[‘’‚‛“”„‟«»′″´]/,
  (quote) => `${quote} is a curly quote, as a word processor makes. Type a straight one, ' or ".`,
]

const REFUSED: Sign[] = [
  [
    /â€|Â\s|\ufffd/,
    (found) => `"${found}" comes from a wrong encoding. Type it again, and save the file as UTF-8.`,
  ],
  QUOTE,
  [
    /[\u2010-\u2015\u2212]/,
    (dash) => `${dash} is a dash (${codeOf(dash)}), as a word processor makes. Type - or --.`,
  ],
  [/\p{Cf}|[^\P{Cc}\s]/u, (char) => `There is ${unseen(char)} here. Type the line again.`],
  [
    new RegExp(`[${Object.keys(SYMBOLS).join('')}\uff01-\uff5e]`),
    (char) =>
      `${char} (${codeOf(char)}) is not JavaScript. Type ${SYMBOLS[char] ?? char.normalize('NFKC')} instead.`,
  ],
  [/\\[_*[\]<>]/, (found) => `${found} was escaped for Markdown. Delete the backslash.`],
]

export const lineAt = (text: string, at: number): number => text.slice(0, at).split('\n').length

function firstIn(text: string, signs: Sign[], firstLine = 1): Fault | undefined {
  for (const [pattern, explain] of signs) {
    const found = pattern.exec(text)
    if (found)
      return { message: explain(found[0]), line: firstLine - 1 + lineAt(text, found.index) }
  }
  return undefined
}

/**
 * `code` is the source with its comments and texts blanked out, since anything may stand in those.
 * Past a syntax error, at `errorAt`, it is not known what they are.
 */
export function pasteFault(source: string, code: string, errorAt?: number): Fault | undefined {
  if (errorAt === undefined && /\bexport\b/.test(code))
    return firstIn(code, [FENCE, LABEL, ...MISREAD])
  if (errorAt === undefined) return firstIn(code, [FENCE]) ?? firstIn(source, [ONE_LINE])
  const line = lineAt(source, errorAt)
  const lineOf = (text: string): string => text.split('\n')[line - 1] ?? ''
  const bare = lineOf(code).replace(/'[^']*'|"[^"]*"|\/\/.*/g, '')
  // A text that opens with a straight quote and ends with a curly one runs on to the next quote.
  const unpaired = /['"]/.test(bare) ? lineOf(source).replace(/\/\/.*/, '') : ''
  return (
    firstIn(code, OF_THE_TEXT) ??
    firstIn(source, [ONE_LINE]) ??
    firstIn(bare, [PROSE, ...MISREAD, ...REFUSED, ...OF_THE_LINE], line) ??
    firstIn(unpaired, [QUOTE], line)
  )
}

/** In a text such a character is allowed, but it makes two texts differ that look the same. */
export function unseenIn(text: string): string | undefined {
  const char = /[\u00a0\u00ad\u200b\u2060\ufeff]/.exec(text)?.[0]
  return char && unseen(char)
}
