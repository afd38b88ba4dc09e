import { describe, expect, test } from 'vitest'
import { writeZip } from '../../formats/zip'
import { EXERCISES, exerciseOf } from '../../labs/exercises'
import { entryOf } from './entries'
import { findHandIns, oneHandIn } from './hand-ins'
import { platformNameOf, savedName } from './names'

type Files = Record<string, string | Uint8Array>

const assignment = { exercise: exerciseOf('mutex'), exercises: EXERCISES }
const code = (tag: string): string => `export default '${tag}'`
const zipped = (files: Files, name = 'all.zip') =>
  entryOf({ name, path: name }, () => writeZip(files))
const find = (files: Files) => findHandIns([zipped(files)], assignment)

/** Each student's tag, or error. */
async function found(files: Files): Promise<Record<string, string | undefined>> {
  const { handIns } = await find(files)
  const rows = handIns.map(({ student, source, error }) => [
    student,
    error ?? source?.split("'")[1],
  ])
  expect(new Set(rows.map(([student]) => student)).size).toBe(rows.length)
  return Object.fromEntries(rows)
}

test.each([
  ['Ada Test_101_assignsubmission_file', 'Ada Test', '101'],
  ['Ada Test_101_assignsubmission_file_', 'Ada Test', '101'],
  ['Ada Test_101_assignsubmission_file_my_2_3_lock.js', 'Ada Test', '101'],
  ['Zoe\u0308_7_assignsubmission_onlinetext_onlinetext.html', 'Zoë', '7'],
  ['Participant_55_assignsubmission_file', 'Participant 55', '55'],
  ['Team 2_14_assignsubmission_file', 'Team 2', '14'],
  ['Default group_assignsubmission_file', 'Default group', undefined],
  ['testada_11_901_hw_1_2_lock.js', 'testada', '11'],
  ['testben_LATE_12_902_mutex-1.js', 'testben', '12', true],
  ['van_dijk--eva_late_15_905_hw1', 'van_dijk--eva', '15', true],
  ['group3_16_text.html', 'group3', '16'],
  ['anon_x9Yz2_907_mutex.js', 'anon_x9Yz2', 'anon_x9Yz2'],
  ['LATE_anon_12345_907_mutex.js', 'anon_12345', 'anon_12345', true],
  ['_18_908_mutex.js', '18', '18'],
])('%s is by %s', (name, student, id, late = false) => {
  const { owner } = platformNameOf(name)!
  expect([owner.student, owner.id, owner.late ?? false]).toEqual([student, id, late])
})

test('Canvas’s download, with what students really hand in', async () => {
  const files = {
    'ada_11_901_mutex.js': code('a'),
    '._ada_11_901_mutex.js': '\0',
    'ben_12_850_mutex.js': code('first'),
    'ben_LATE_12_902_mutex-1.js': code('again'),
    'cleo_13_903_mutex.js-2.txt': code('c'),
    'dev_14_904_hw1.zip': writeZip({ 'hw1/in.ZIP': writeZip({ 'src\\Mutex.MJS': code('d') }) }),
    'eva_15_905_hw1/lock.js': code('e'),
    'eva_15_906_report.pdf': '%PDF',
    'finn_16_text.html': `<html><head><title>HW: Finn</title></head><body>\n<h1>HW: Finn</h1>\n<div><p>${code('f')}</p></div></body></html>`,
    'gus_17_907_mutex.txt': code('g'),
  }
  expect(await found(files)).toEqual({
    ...{ ada: 'a', ben: 'again', cleo: 'c', dev: 'd', eva: 'e', finn: 'f', gus: 'g' },
  })
  const { handIns, skipped } = await find(files)
  expect(handIns[1]).toMatchObject({
    id: '12',
    late: true,
    warnings: [expect.stringMatching('Of 2 files')],
  })
  expect(handIns[3]?.file).toBe('all.zip/dev_14_904_hw1.zip/hw1/in.ZIP/src/Mutex.MJS')
  expect(handIns[5]?.source).toBe(code('f'))
  expect(skipped).toEqual([
    { path: 'all.zip/ben_12_850_mutex.js', reason: expect.stringContaining('mutex-1.js') },
    { path: 'all.zip/eva_15_906_report.pdf', reason: 'It is not a JavaScript file.' },
  ])
})

test.each(['/', '_/', '_'])('Moodle’s download, with %s before the file’s name', async (joint) => {
  const files = {
    [`hw/Ada_1_assignsubmission_file${joint}lock.js`]: code('a'),
    [`hw/Ada_1_assignsubmission_onlinetext${joint}onlinetext.html`]: '<p>See the file.</p>',
    [`hw/Ben_2_assignsubmission_file${joint}mutex (1).js`]: code('again'),
    [`hw/Ben_2_assignsubmission_file${joint}mutex.js`]: code('first'),
    [`hw/Cleo_3_assignsubmission_onlinetext${joint}onlinetext.html`]: `<p>Mine:</p><pre>${code('c')}</pre>`,
  }
  expect(await found(files)).toEqual({ Ada: 'a', Ben: 'again', Cleo: 'c' })
})

test('two students of one name are told apart by their ids', async () => {
  const { handIns } = await find({ 'li_1_5_mutex.js': code('1'), 'li_2_6_mutex.js': code('2') })
  expect(handIns.map(({ id }) => id)).toEqual(['1', '2'])
})

test('online text comes back as the code that was pasted', async () => {
  const html =
    '<!DOCTYPE html><html><head><meta charset="UTF-8"></head><body><p dir="ltr">// &#233;&#xe9;</p>\n' +
    '<p>export <b>default</b> (a) =&gt;<br />&nbsp; a &lt; 1 &amp;&amp; &quot;&amp;lt;&quot;</p></body></html>'
  const { handIns } = await find({ 'A_1_assignsubmission_onlinetext/onlinetext.html': html })
  expect(handIns[0]?.source).toBe('// éé\nexport default (a) =>\n  a < 1 && "&lt;"')
})

test.each<[string, Files]>([
  ['this exercise', { 'causal.js': code('no'), 'z.js': code('yes') }],
  ['the exercise’s name', { 'vite.config.js': code('no'), 'src/mutex.js': code('yes') }],
  ['a default export', { 'mutex.test.js': "import 'no'", 'solution.js': code('yes') }],
  ['changes', { 'mutex.js': assignment.exercise.starter, 'mine.js': code('yes') }],
  ['no packages', { 'node_modules/mutex.js': code('no'), 'a.js': code('yes') }],
  ['the shortest path', { 'old/mutex.js': code('no'), 'mutex.js': code('yes') }],
  ['the highest number', { 'mutex-9.js': code('no'), 'mutex-10.js': code('yes') }],
])('among a student’s files, the choice goes by %s', async (_, files) => {
  expect(await found({ 'ada_1_2_hw.zip': writeZip(files) })).toEqual({ ada: 'yes' })
  expect(oneHandIn([zipped(files)], assignment).handIns).toMatchObject([{ source: code('yes') }])
})

test('the teacher’s own starter is passed over too', () => {
  const files = zipped({ 'mutex.js': code('given'), 'mine.js': code('yes') })
  const { handIns } = oneHandIn([files], { ...assignment, starter: code('given') })
  expect(handIns).toMatchObject([{ source: code('yes') }])
})

test('the file with the exercise’s methods is marked, and not a tool’s settings or a stub', async () => {
  const files = {
    'eslint.config.js': code('no'),
    'mutex.js': `import lock from './src/lock.js'\nexport default lock`,
    'src/lock.js': `${code('yes')} && { request() {}, release() {}, onMessage() {} }`,
  }
  expect(await found({ 'ada_1_2_hw.zip': writeZip(files) })).toEqual({ ada: 'yes' })
})

describe('with no platform', () => {
  test('a student is a file, a folder or a zip, and a section is looked into', async () => {
    const files = {
      [`hw/${savedName('mutex', 'Zoë Ng')}`]: code('z'),
      'hw/ben/src/mutex.js': code('b'),
      'hw/ben/test.js': '',
      'hw/cleo.zip': writeZip({ 'lock.js': code('c'), 'util.js': '' }),
      'hw/monday/dev.js': code('d'),
      'hw/monday/eva/mutex.js': code('e'),
      'hw/monday/finn/mutex.js': code('f'),
      'hw/more.zip': writeZip({ 'gus_1_2_mutex.js': code('g'), 'hal_3_4_mutex.js': code('h') }),
      'hw/ida/report.pdf': '',
      'hw/jo.docx': '',
    }
    expect(await found(files)).toEqual({
      ...{ 'Zoë Ng': 'z', ben: 'b', cleo: 'c', dev: 'd', eva: 'e', finn: 'f', gus: 'g', hal: 'h' },
    })
    expect((await find(files)).skipped.map(({ path }) => path)).toEqual(
      expect.arrayContaining(['all.zip/hw/ida', 'all.zip/hw/jo.docx']),
    )
  })

  test('names that only look like Canvas’s are not taken for one student', async () => {
    const files = { 'hw_1_2_ada.js': code('a'), 'hw_1_2_ben.js': code('b') }
    expect(await found(files)).toEqual({ hw_1_2_ada: 'a', hw_1_2_ben: 'b' })
  })

  test('a zip with no code says so', async () => {
    expect(await found({ 'a.pdf': '' })).toEqual({ all: 'The zip all.zip has no .js file.' })
  })
})

test('a download whose own name is like one of Canvas’s is not taken for a student', async () => {
  const plain = { 'ada.js': code('a'), 'ben.js': code('b') }
  const canvas = { 'ada_1_2_mutex.js': code('a'), 'ben_3_4_mutex.js': code('b') }
  const downloads = [
    zipped(plain, 'homework_2026_10_05.zip'),
    zipped({ 'CS_101_2026_Fall.zip': writeZip(canvas) }),
    zipped({ 'hw_1_2_all/ada.js': code('a'), 'hw_1_2_all/ben.js': code('b') }),
  ]
  for (const download of downloads) {
    const { handIns } = await findHandIns([download], assignment)
    expect(handIns.map(({ student }) => student)).toEqual(['ada', 'ben'])
  }
})

test('nobody is left out for a dot in front of their name, or for an empty folder', async () => {
  const files = {
    '. Ada_1_assignsubmission_file/mutex.js': code('a'),
    'Ben_2_assignsubmission_file/': '',
    'Cleo_3_assignsubmission_file/.DS_Store': '',
  }
  const empty = 'No code was found. It is empty.'
  expect(await found(files)).toEqual({ '. Ada': 'a', Ben: empty, Cleo: empty })
})

test('a student cannot hand in under another’s name', async () => {
  const files = { 'ada_1_2_hw.zip': writeZip({ 'ben_3_99_mutex.js': code('a') }) }
  expect(await found({ ...files, 'ben_3_4_mutex.js': code('b') })).toEqual({ ada: 'a', ben: 'b' })
})

test('each bad hand-in gets its cause, and the rest are read', async () => {
  const many = (count: number, file: string | Uint8Array, ending: string): Files =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at}${ending}`, file]))
  const nested = (depth: number): Uint8Array =>
    writeZip(depth === 0 ? { 'mutex.js': code('deep') } : { 'in.zip': nested(depth - 1) })
  const padded = Buffer.concat([new Uint8Array(25 * 2 ** 20), writeZip({})])
  const causes: [string, string | Uint8Array, string][] = [
    ['report.pdf', '%PDF', 'not a JavaScript file'],
    ['hw.rar', 'Rar!', 'only zips'],
    ['hw.zip', writeZip({ 'mutex.js': code('') }).slice(0, 40), 'damaged or cut short'],
    ['hw.zip', writeZip({}), 'It is empty'],
    ['mutex.js', new Uint8Array(2 ** 20), 'unpacks to more than'],
    ['mutex.js', 'x'.repeat(40_000), 'at most 30,000 characters'],
    ['mutex.js', Uint8Array.of(0, 1, 2, 0, 0, 0, 255), 'damaged|not a text file'],
    ['hw.zip', nested(5), 'too many other zips'],
    ['hw.zip', writeZip({ [`${'a/'.repeat(99)}mutex.js`]: '' }), 'too deep'],
    ['hw.zip', writeZip(many(2_001, '', '.js')), 'too many files'],
    ['hw.zip', writeZip(many(3, padded, '.zip')), 'unpacks to more than 64 MB'],
    ['page.html', '<p>Sorry</p>', 'No line of its text'],
  ]
  const files = causes.map(([name, file], at) => [`s${at}_${at}_9${at}_${name}`, file])
  expect(await found({ ...Object.fromEntries(files), 'zoe_99_1_mutex.js': code('z') })).toEqual({
    ...Object.fromEntries(causes.map(([, , why], at) => [`s${at}`, expect.stringMatching(why)])),
    zoe: 'z',
  })
})
