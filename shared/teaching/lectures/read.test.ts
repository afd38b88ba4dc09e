import { readFileSync } from 'node:fs'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { COURSE } from '../../cohort'
import { writeZip } from '../../formats/zip'
import { KINDS } from '../../labs/problems'
import { bundleOf, entriesIn } from './bundle'
import { Lecture, LECTURE_LIMITS, picturesOf, type Step, type StepOf } from './lecture'
import { catalogueOf, readLecture, withLine, type PictureFiles, type Reading } from './read'
import { plainText } from './text'

const SAMPLE = readFileSync(new URL('samples/lecture.md', import.meta.url), 'utf8')
const PNG = Buffer.from('\x89PNG one', 'latin1')
const read = (file: string | Uint8Array, pictures?: PictureFiles): Reading =>
  readLecture(file, catalogueOf(COURSE, KINDS), pictures)
function stepsOf(file: string | Uint8Array, pictures?: PictureFiles): Step[] {
  const { lecture, mistakes, warnings } = read(file, pictures)
  expect([...mistakes, ...warnings]).toEqual([])
  return v.parse(Lecture, lecture).steps
}
const question = (file: string): StepOf<'question'> => stepsOf(file)[0] as StepOf<'question'>

test('the sample has every kind of step', () => {
  expect(read(SAMPLE).lecture.title).toBe('Order without a clock')
  expect(stepsOf(SAMPLE)).toMatchObject([
    { kind: 'slide', line: 5, notes: ['Ask who has seen a reply arrive before its question.'] },
    { kind: 'question', title: 'C(a) < C(b). What follows?', key: { right: 1 } },
    { kind: 'problem', title: 'Stamp it', problem: expect.stringContaining('ask: vector e') },
    { kind: 'lesson', lab: 'lock', lesson: 'ricart-agrawala' },
    { kind: 'lab', title: 'Now break it', lab: 'chat' },
    { kind: 'exercise', title: 'Homework', exercise: 'causal' },
  ])
})

describe('the same lecture, saved or typed another way', () => {
  const gist = (steps: Step[]): unknown => steps.map((step) => ({ ...step, line: 0 }))
  test.each<[string, string | Uint8Array]>([
    ['a byte-order mark and CRLF', Buffer.from(`\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
    ['no empty lines round the dashes', SAMPLE.replaceAll('\n\n---\n\n', '\n---\n')],
    ['longer rules', SAMPLE.replaceAll('\n\n---\n', '\n\n------\n')],
    ['spaces at the end of the dashes', SAMPLE.replace(/^(---|```.*)$/gm, '$1  ')],
    ['dashes at the end, and twice', `${SAMPLE.replace('\n\n---\n', '\n\n---\n---\n')}\n---\n`],
    ['[X] and stars', SAMPLE.replaceAll('- [', '* [').replace('[x]', '[X]')],
    ['mixed bullets', SAMPLE.replace('- [x]', '+ [x]')],
    ['numbers, with the reasons not indented enough', SAMPLE.replaceAll('- [', '1. [')],
    ['boxes with no spaces', SAMPLE.replaceAll('[ ] ', '[]')],
    ['reasons that are not indented', SAMPLE.replaceAll('  > ', '> ')],
    ['tildes', SAMPLE.replaceAll('```', '~~~')],
    ['capitals', SAMPLE.replace('```lab\nchat', '```Lab\nChat')],
    ['an id beside the fence', SAMPLE.replace('```lab\nchat', '```lab chat')],
    [
      'Marp',
      SAMPLE.replace('title', 'marp: true\nstyle: |\n  h1 { }\ntitle').replace(
        '## Stamp',
        '<!-- _class: lead -->\n## <!-- fit --> Stamp',
      ),
    ],
    ['no front matter', SAMPLE.replace(/^---\n.*\n---\n/, '---\n')],
  ])('%s', (_, file) => expect(gist(stepsOf(file))).toEqual(gist(stepsOf(SAMPLE))))

  test('Windows-1252', () => {
    const { lecture, warnings } = read(Buffer.from('# One\n---\n# Caf\xe9', 'latin1'))
    expect(lecture.steps[1]?.title).toBe('Café')
    expect(warnings).toMatchObject([{ line: 3 }])
  })
})

test('dashes and comments mean nothing in code, and dashes nothing in a note', () => {
  const steps = stepsOf('```yaml\n---\n<!-- a -->\n```\n`<!-- b -->`\n<!-- c\n\n---\nd -->\n\n***')
  expect(steps).toMatchObject([{ notes: ['c\n\n---\nd'] }])
  expect(plainText(steps[0]?.text ?? [])).toBe('--- <!-- a --> <!-- b -->')
})

test.each([
  'a <!-- S --> b',
  '- a\n  <!-- S -->',
  '> <!-- S -->',
  '    <!-- S -->\nb',
  '<div><!-- S --></div>',
  'a\n<!-- S\n\nS -->',
  'a <!– S –>',
  '<!-- S -->\n---\nb',
])('the note in %j is only a note', (file) => {
  const [step] = stepsOf(file)
  expect(step?.notes.join()).toContain('S')
  expect(JSON.stringify({ ...step, title: '', notes: [] })).not.toContain('S')
})

test('HTML and unsafe links are text', () => {
  const [step] = stepsOf(
    '<script>x()</script> [a](javascript:x()) [b](data:text/html,x) [c](https://c.org)',
  )
  expect(step?.text).toEqual([
    {
      tag: 'p',
      children: [
        '<script>x()</script> ',
        'a',
        ' ',
        'b',
        ' ',
        { tag: 'a', href: 'https://c.org', children: ['c'] },
      ],
    },
  ])
})

test('a question keeps what is not an answer, and need have no right one', () => {
  const { text, answers, key } = question('- a fact\n\n- [ ] one\n- [ ] two\n> why\n\nAfter')
  expect([plainText(text), answers.map(plainText)]).toEqual(['a fact After', ['one', 'two']])
  expect([key?.right, key?.reasons.map(plainText)]).toEqual([null, ['', 'why']])
})

test('a problem as a picture needs no ask, and loses its comments', () => {
  const { problem } = question('```problem\nkind: events\n# yes\nP1: a b\n```\n- [x] Yes\n- [ ] No')
  expect(problem).toBe('kind: events\nP1: a b')
})

test('an exercise takes its starter out of the task', () => {
  const [step] = stepsOf('Do it\n```exercise\nblank\n```\n```js\nlet a\n```')
  expect(step).toMatchObject({ starter: 'let a\n', text: [{ children: ['Do it'] }] })
})

test.each([
  ['# A\n\n```lesson\nlock/ricard\n```', /^Line 4: There is no lesson “lock\/ricard”. Try lock\//],
  ['```lesson\nbully\n```', /^Line 2: .* Try election\/bully\.$/],
  ['```lab\n```', /^Line 1: This block names no lab/],
  ['```exercise\nraft2\n```', /^Line 2: There is no exercise/],
  ['a\n\n```problem\nkind: events\nP1: a\nask: lamport z\n```', /^Line 6: /],
  ['a\n```problem\nkind: events\nkind: ntp\n```', /^Line 4: Line 3 gives/],
  ['a\n\n- [x] one', /^Line 3: .* at least 2/],
  ['- [x] one\n- [x] two', /^Line 2: Only one/],
  ['- [x] one\n- [ ] one', /^Line 2: .* twice/],
  ['- [x] one\n- [ ]', /^Line 2: .* empty/],
  [[...'abcdefg'].map((one) => `- [ ] ${one}`).join('\n'), /^Line 7: .* at most 6/],
  ['```lab\nchat\n```\n```lab\nlock\n```', /^Line 4: This step has its lab/],
  ['```lab\nchat\n```\n- [ ] a\n- [ ] b', /^Line 4: A question cannot/],
  ['a\n<!-- open\n---\nb', /^Line 2: This note has no closing/],
  ['a\n```js\nb\n---\n- [x] c', /^Line 2: This block has no closing/],
  ['\n', /no steps/],
  [`${'>'.repeat(50)} a`, /nested too deeply/],
  ['a\n---\n'.repeat(LECTURE_LIMITS.steps + 1), /^Line 601: .* at most 300 steps/],
  ['a'.repeat(LECTURE_LIMITS.chars + 1), /at most 300,000 characters/],
])('mistake %#', (file, message) => {
  expect(read(file).mistakes.map(withLine)).toEqual([expect.stringMatching(message)])
})

test.each([
  ['a\n\n![x](gone.png)', /^Line 3: The picture “gone.png” is missing/],
  ['![x](https://example.org/a.png)', /is not fetched/],
  ['![x](page.png)', /is not a PNG/],
  ['![x](big.png)', /larger than 5 MB/],
  ['a\n```mermaid\nb\n```', /^Line 2: There is no block “mermaid”/],
])('warning %#', (file, message) => {
  const big = new Uint8Array(LECTURE_LIMITS.pictureBytes + 1)
  const { lecture, warnings, mistakes } = read(file, {
    'page.png': Buffer.from('<html>'),
    'big.png': big,
  })
  expect(warnings.map(withLine)).toEqual([expect.stringMatching(message)])
  expect([mistakes, lecture.steps.length]).toEqual([[], 1])
})

test.each([
  'My pics/_é (1).png',
  './My%20pics/_%C3%A9%20(1).png',
  '<my PICS/_É (1).PNG>',
  'My pics\\_é (1).png',
  '.\\My pics/_e\u0301 (1).png "title"',
])('the picture %s is found', (path) => {
  const [step] = stepsOf(`![bg left:40% w:300 A cut](${path})`, { 'My pics/_é (1).png': PNG })
  expect(step?.text).toMatchObject([{ children: [{ alt: 'A cut', widthPx: 300 }] }])
  expect(step && picturesOf(step)).toHaveLength(1)
})

describe('a zip', () => {
  const opened = (files: Record<string, string | Uint8Array>): Reading => {
    const { markdown, pictures } = bundleOf(entriesIn('week.zip', writeZip(files)))
    return read(markdown, pictures)
  }

  test('gives its lecture with the pictures that it names', () => {
    const { lecture, files } = opened({
      'w/README.md': 'No',
      '__MACOSX/w/talk/._one.md': 'No',
      'w/talk/one.md': '# Yes\n![](../img/a.png)',
      'w/img/a.png': PNG,
      'w/img/b.png': PNG,
    })
    expect([lecture.title, Object.keys(files)]).toEqual(['Yes', ['../img/a.png']])
    expect(Object.values(lecture.pictures)).toEqual([
      `data:image/png;base64,${PNG.toString('base64')}`,
    ])
  })

  test('is refused with none, with several, or with one that unpacks to too much', () => {
    expect(() => opened({ 'a.png': PNG, 'b.png': PNG })).toThrow('no lecture')
    expect(() => opened({ 'a.md': 'a', 'b.md': 'b' })).toThrow('several lectures: a.md, b.md')
    expect(() => opened({ 'a.md': new Uint8Array(2_000_000) })).toThrow('unpacks to more than')
  })
})
