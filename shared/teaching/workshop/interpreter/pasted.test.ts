import { expect, test } from 'vitest'
import { readWasm } from '../../../../cli/check/wasm'
import { blank } from '../exercises/blank'
import { setupFor } from '../exercises/exercise'
import { interpreterFor } from './quickjs'

const wasm = readWasm()
const module = (line: string) =>
  `export default function (node) {\n  // Ada’s – “own” code…\n  ${line}\n  return { start() {}, onMessage() {} }\n}\n`
const right = module('const a = 1')
const eachLine = (change: (line: string, at: number) => string) =>
  right.split('\n').map(change).join('\n')

async function effectsOf(source: string) {
  const start = await interpreterFor(source, wasm, 1)
  return start(setupFor(blank, 'pa', ['pa'], 1)).step({ kind: 'start' }, 0)
}

test.each([
  ['let a = ‘x’', '‘ is a curly quote'],
  ['let a = “x”', '“ is a curly quote'],
  ["let a = 'x’", '’ is a curly quote'],
  ["let a = { b: 'x’, c: 'y' }", '’ is a curly quote'],
  ['let a = 2 – 1', '– is a dash (U+2013)'],
  ['let a = 2; a—', '— is a dash'],
  ['let a = −1', '− is a dash'],
  ['let a\u200b = 1', 'zero-width space (U+200B)'],
  ['no\u200cde.now()', 'zero-width non-joiner'],
  ['let a\u00adb', 'soft hyphen'],
  ['let a = 1\u202c', 'invisible character (U+202C)'],
  ['let a = 1\0', 'invisible character (U+0000)'],
  ['let a = […node.others]', 'Type ... instead'],
  ['if (1 ≤ 2);', 'Type <= instead'],
  ['node.now（）', 'Type ( instead'],
  ['node.others.ﬁlter(Boolean)', 'a ligature from a PDF. Type fi'],
  ['let a = () =&gt; 1', '&gt; is an HTML entity'],
  ['let a = 1 &lt; 2', '&lt; is an HTML entity'],
  ['let a = &#39;x&#39;', '&#39; is an HTML entity'],
  ['let a = â€˜xâ€™', 'a wrong encoding'],
  ['let my\\_clock', 'escaped for Markdown'],
  ['Let a = 1', '"Let" has a capital letter'],
  ['let a: number = 1', 'This is TypeScript'],
  ["let a = 'don’t' + = 1 // it’s", 'SyntaxError'],
])('%j is explained', async (line, words) => {
  expect(await effectsOf(module(line))).toEqual([
    { kind: 'fault', line: 3, message: expect.stringContaining(words) },
  ])
})

test.each([
  ['fences', '```js\n' + right + '```', 'Markdown code fence', 1],
  ['fences after prose', 'Here’s the code:\n\n```js\n' + right + '```\nIt works.', 'code fence', 3],
  ['a last fence', right + '```', 'code fence', 6],
  ['line numbers', eachLine((line, at) => `${at + 1}  ${line}`), 'line numbers', 1],
  ['numbers with dots', eachLine((line, at) => ` ${at + 1}. ${line}`), 'line numbers', 1],
  [
    'numbers between',
    blank.starter.replace(/^/gm, (_, at: number) => `${at + 1}\n`),
    'line numbers',
    1,
  ],
  ['quoting', eachLine((line) => `> ${line}`), 'begin with >', 1],
  ['a diff', eachLine((line) => `+${line}`), 'begin with +', 1],
  ['a chat’s labels', `javascript\nCopy code\n${right}`, 'a label from a chat', 1],
  ['a chat’s label', `javascript\n${right}`, 'a label from a chat', 1],
  ['prose before it', `Sure! Here’s the code you asked for:\n${right}`, 'is prose', 1],
  ['prose after it', `${right}Let me know if it works.`, 'is prose', 6],
  [
    'no line breaks',
    blank.starter.replace('\n', ' // Ada ').replaceAll('\n', ' '),
    'line breaks were lost',
    1,
  ],
  [
    'a comment first, and no breaks',
    `// Ada ${blank.starter}`.replaceAll('\n', '\v'),
    'were lost',
    1,
  ],
  ['tags', `<script>\n${right}</script>`, 'This is HTML', 1],
  ['rich text', `{\\rtf1\\ansi ${right}}`, 'rich text', 1],
])('code with %s is explained', async (_, source, words, line) => {
  expect(await effectsOf(source)).toEqual([
    { kind: 'fault', line, message: expect.stringContaining(words) },
  ])
})

test.each([
  'let\u00a0a\u00a0=\u202f1',
  "let a = '“x” &lt; – ﬁ 👨‍👩‍👧', b = /[’–]/, c = `…`",
  '/*\n```js\n1 a\n2 b\n3 c\n```\n*/',
  'let a = [\n1,\n2,\n3]',
])('%j is left alone', async (line) => {
  expect(await effectsOf(module(line))).toEqual([])
})

test('a list of numbers is not taken for line numbers', async () => {
  expect(await effectsOf(module('let a = [\n1,\n2,\n3] = = 1'))).toMatchObject([
    { message: expect.stringContaining('SyntaxError') },
  ])
})

test('a text with a character that cannot be seen is mentioned in the log', async () => {
  expect(await effectsOf(module("let a = 'a\u00a0b'"))).toEqual([
    { kind: 'log', text: 'A text in line 3 has a non-breaking space (U+00A0) in it.' },
  ])
})
