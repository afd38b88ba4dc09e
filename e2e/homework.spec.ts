import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { readZip, writeZip } from '../shared/formats/zip'
import { exerciseOf } from '../shared/labs/exercises'
import { attach } from './classroom'
import { expect, test } from './fixture'
import { audit } from './support/audit'
import { CLI } from './support/command'
import { card, download, editor, openExercise, press, upload, write } from './support/page'
import { solution } from './support/workshop'

const SLOW = { timeout: 90_000 }
const RIGHT = solution('broadcast-relay.js')
const TWICE = RIGHT.replace('seen.add(text)', 'seen.add(text), node.deliver(text)')
const DOWNLOAD = writeZip({
  'Ada Test_101_assignsubmission_file/hw.zip': writeZip({ 'hw/broadcast.js': RIGHT }),
  'Ada Test_101_assignsubmission_file/notes.pdf': '%PDF',
  '=Ben <b>_102_assignsubmission_file/relay.js.txt': TWICE,
  'Cleo_103_assignsubmission_file/broadcast.js': exerciseOf('broadcast').starter,
  'Zoë_104_assignsubmission_file/hw.zip': 'PK, and no more',
})

function check(...args: string[]) {
  const cwd = test.info().outputPath()
  writeFileSync(`${cwd}/class.zip`, DOWNLOAD)
  return spawnSync(process.execPath, [CLI, 'check', ...args], { cwd, encoding: 'utf8' })
}

test('the command and the page give a download the same marks', async ({ classroom }) => {
  test.slow()
  const scheme = ['--points', '100', '--weights', 'once=2']
  const printed = check('broadcast', 'class.zip', '--csv', ...scheme, '--feedback', 'out')
  expect(printed.status).toBe(2)
  expect(printed.stdout.split('\r\n').map((row) => row.split(',', 3).join())).toEqual([
    ...['\ufeff"Student","ID","Score"', `"'=Ben <b>","102",60`, '"Ada Test","101",100'],
    ...['"Cleo","103",0', '"Zoë","104",', ''],
  ])
  expect(printed.stderr).toMatch(/notes\.pdf: Skipped.*Zoë.*No mark.*damaged/s)
  const folder = test.info().outputPath()
  expect(readdirSync(folder).sort()).toEqual(['class.zip', 'out'])

  const [teacher, ben] = await classroom.open(2)
  await openExercise(ben, 'broadcast')
  await openExercise(teacher, 'broadcast')
  const dataTransfer = await teacher.page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([new Uint8Array(bytes)], 'class.zip'))
      return transfer
    },
    [...DOWNLOAD],
  )
  await editor(teacher.page).dispatchEvent('drop', { dataTransfer })
  const marks = card(teacher, 'Mark homework')
  await expect(marks).toContainText('1 of 4 pass. 1 could not be tested.', SLOW)
  await expect(card(ben, 'Mark homework')).toHaveCount(0)
  await marks.getByText('Weights, out of 100').click()
  await marks.getByLabel('No node delivers anything twice').fill('-1')
  await expect(marks.getByRole('alert')).toContainText('0 or more')
  await marks.getByLabel('No node delivers anything twice').fill('2')
  await expect(marks.getByRole('row', { name: '=Ben <b>' })).toContainText('60')
  expect(String(await download(teacher, 'Save the gradebook'))).toBe(printed.stdout)
  expect(String(await download(teacher, 'Save for Moodle'))).toContain('"Participant 101"')
  const feedback = readZip(await download(teacher, 'Save the feedback'))
  expect(feedback).toHaveLength(4)
  for (const { path, read } of feedback)
    expect(Buffer.from(read(1e6))).toEqual(readFileSync(`${folder}/out/${path}`))
  await audit(teacher.page, 'the marks')

  const starter = { name: 'given.js', mimeType: 'text/javascript', buffer: Buffer.from(TWICE) }
  await marks.getByLabel('Open your starter').setInputFiles(starter)
  await expect(marks.getByRole('row', { name: '=Ben <b>' })).toContainText(
    'the starter, unchanged',
    SLOW,
  )
})

test('cohort check reads a folder, writes Gradescope’s results, and explains a misuse', () => {
  const folder = test.info().outputPath('handed in')
  mkdirSync(`${folder}/ada_11_901_hw1/__MACOSX`, { recursive: true })
  writeFileSync(`${folder}/ada_11_901_hw1/__MACOSX/blank.js`, '')
  writeFileSync(
    `${folder}/ada_11_901_hw1/blank.mjs`,
    'export default (node) => ({ start() { node.deliver("hi") }, onMessage() {} })',
  )
  symlinkSync(folder, `${folder}/circle`)
  const json = check('blank', folder, '--json')
  expect([json.status, JSON.parse(json.stdout)]).toMatchObject([
    0,
    { files: [{ student: 'ada', id: '11', score: 1 }], skipped: [{ path: `${folder}/circle` }] },
  ])
  expect(
    check('blank', folder, '--gradescope', 'results/results.json', '--points', '5').status,
  ).toBe(0)
  const results = readFileSync(test.info().outputPath('results/results.json'), 'utf8')
  expect(JSON.parse(results)).toMatchObject({ score: 5, tests: [{ max_score: 5 }] })
  const given = check('blank', folder, '--json', `--starter=${folder}/ada_11_901_hw1/blank.mjs`)
  expect(JSON.parse(given.stdout)).toMatchObject({ files: [{ score: 0 }] })
  for (const [flag, cause] of [
    ['--starter=class.zip', 'class.zip: The starter must be a JavaScript file'],
    ['--starter=mine.js', 'mine.js: There is no such file'],
    ['--weights=runs', 'TEST=NUMBER'],
    ['--points=ten', 'The points'],
    ['--for=blackboard', 'moodle or canvas'],
    ['--for=moodle', 'No hand-in has an id'],
    [`--feedback=${folder}`, 'a place of its own'],
  ])
    expect(check('blank', folder, flag)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    })
})

test('on a phone, a student sees her verdict, and loses neither her code nor her place', async ({
  classroom,
}) => {
  test.slow()
  const [teacher, ben] = await classroom.open(2)
  const { page } = ben
  await page.setViewportSize({ width: 390, height: 664 })
  await teacher.cohort.workshop.assign('blank')
  await expect(page.getByLabel('Exercise')).toHaveValue('blank')
  const mine = `// ${'a long line '.repeat(20)}\n${exerciseOf('blank').starter}`
  await write(ben, mine)
  expect((await editor(page).boundingBox())!.width).toBeLessThan(390)
  await press(ben, 'Test')
  await expect(page.getByText('all passed')).toBeInViewport(SLOW)
  const progress = card(teacher, 'Who has passed')
  await expect(progress).toContainText('1 of 1 passed all')
  await write(ben, '// broken')
  await press(ben, 'Load my code')
  await expect(progress).toContainText('0 of 1 passed all')
  await expect(progress).not.toContainText('✓')

  await upload(card(ben, 'Your code'), '// first file')
  await expect(editor(page)).toHaveText('// first file')
  await upload(card(ben, 'Your code'), '// second file')
  await expect(editor(page)).toHaveText('// second file')
  await press(ben, 'Start over')
  await page.getByLabel('Exercise').selectOption('mutex')
  await page.reload()
  await attach(page)
  await expect(card(ben, 'Your code')).toBeVisible()
  await expect.poll(() => page.evaluate(() => window.cohort.room.view().members.length)).toBe(2)
  await expect(page.getByLabel('Exercise')).toHaveValue('mutex')
  await teacher.cohort.workshop.assign('blank')
  await expect(page.getByLabel('Exercise')).toHaveValue('blank')
  await page.getByText('Earlier versions (4)').click()
  await page.getByRole('button', { name: 'Bring back' }).last().click()
  await expect(card(ben, 'Tests')).toContainText('passed in your last test')
  const [saved] = await Promise.all([page.waitForEvent('download'), press(ben, 'Save')])
  expect(saved.suggestedFilename()).toBe('blank-Ben.js')
  expect(readFileSync(await saved.path(), 'utf8')).toBe(mine)
  await audit(page, 'earlier versions')
})
