import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { exerciseOf } from '../shared/labs/exercises'
import { STORM } from '../shared/teaching/workshop/machine'
import { attach } from './classroom'
import { expect, test } from './fixture'
import { audit } from './support/audit'
import { CLI } from './support/command'
import { card, download, editor, openExercise, press, upload, write } from './support/page'
import { solution, solutionPath } from './support/workshop'

const SLOW = { timeout: 60_000 }

test('a student types a solution, sees it fail, mends it, and runs it among real tabs', async ({
  classroom,
}) => {
  test.slow()
  const tabs = await classroom.open(3)
  const [teacher, ben, cleo] = tabs
  await openExercise(teacher, 'mutex')
  await teacher.page.evaluate(() => localStorage.removeItem('cohort.preferences'))
  await press(teacher, 'Bring everyone')
  for (const { page, cohort } of tabs) {
    await expect(page.getByLabel('Exercise')).toHaveValue('mutex')
    await cohort.workshop.test('blank', '') // It ends only once the interpreter has been fetched.
  }
  await classroom.stopServer()

  const tieBreak = ' || (mine === stamp && node.id < from)'
  const right = solution('mutex-ricart-agrawala.js')
  await write(
    ben,
    right.replace(tieBreak, '').replace('mine = ++clock', "node.log('<b>', mine = ++clock)"),
  )
  await press(ben, 'Test')
  await expect(card(ben, 'Tests')).toContainText('Ada and Ben both entered', SLOW)
  await press(ben, 'Show the 6 steps')
  const story = card(ben, 'A run that fails')
  await expect(story.getByRole('application')).toBeVisible()
  await press(ben, 'To the start')
  await press(ben, 'Next')
  await expect(story.locator('[aria-current=step]')).toContainText(/request\(\).*logs: <b> 1/s)
  await expect(card(teacher, 'Who has passed').getByRole('row', { name: /Ben/ })).toContainText(
    'not passed',
  )
  await audit(ben.page, 'a failing run')

  await ben.page.setViewportSize({ width: 1280, height: 720 })
  await ben.page.locator('.cm-line', { hasText: 'const oursFirst' }).click()
  await ben.page.keyboard.press('End')
  await ben.page.keyboard.press('ArrowLeft')
  await ben.page.keyboard.type(tieBreak)
  await expect(card(ben, 'Tests')).toContainText('edited since the test')
  await ben.page.keyboard.press('ControlOrMeta+Enter')
  await expect(card(ben, 'Tests')).toContainText('all passed', SLOW)
  await expect(card(ben, 'Tests')).toContainText('8 messages. The textbook sends 8')
  await expect(card(teacher, 'Who has passed')).toContainText('1 of 2 passed all')

  await press(ben, 'Load my code')
  await press(teacher, 'Start “Mutual exclusion”')
  const nodeOf = (name: string) =>
    teacher.page
      .getByRole('list', { name: 'The nodes' })
      .getByRole('listitem')
      .filter({ hasText: name })
  await expect(nodeOf('Ben')).toContainText('own code')
  await press(ben, 'Request')
  await expect(nodeOf('Ben')).toContainText('inside')
  await press(cleo, 'Request')
  await expect(nodeOf('Cleo')).toContainText('request')
  await expect(nodeOf('Cleo')).not.toContainText('inside')
  await press(ben, 'Release')
  await expect(nodeOf('Cleo')).toContainText('inside')
  await expect(teacher.page.locator('[data-check=workshop-safety]')).toContainText(
    'true in 2 cases',
  )
  const sent = async () => (await teacher.cohort.room.messageCounts()).workshop
  await expect.poll(sent).toEqual({ ask: 4, reply: 4 })

  await press(teacher, 'Read')
  await press(teacher, 'Run it on every tab')
  await expect(nodeOf('Cleo')).toContainText('shared code')
  await press(cleo, 'Request')
  await expect(cleo.page.getByRole('group', { name: 'Your node’s log' })).toContainText('<b> 1')
  await press(teacher, 'Start again')
  await expect(nodeOf('Cleo')).toContainText(/shared code\s+nothing yet/)
  await press(teacher, 'Put it on the wall')
  await audit(teacher.page, 'the teacher’s workshop')
  await teacher.page.evaluate(() => (location.hash = 'projector'))
  await expect(teacher.page.locator('main')).toContainText(tieBreak)
  await expect(nodeOf('Cleo')).toBeInViewport()
})

test('a class run that goes wrong says how', async ({ classroom }) => {
  test.slow()
  const [teacher, ben, cleo] = await classroom.open(3)
  const run = async (exercise: string, source: string) => {
    await teacher.cohort.workshop.assign(exercise)
    for (const { cohort } of [ben, cleo]) await cohort.workshop.load(exercise, source)
    await teacher.cohort.workshop.start(exercise)
    for (const { page } of [teacher, ben, cleo])
      await expect(page.getByText(`running “${exerciseOf(exercise).title}”`)).toBeVisible()
  }
  const seen = card(teacher, 'Run with the class')

  const right = solution('mutex-ricart-agrawala.js')
  await run('mutex', right.replaceAll("'reply', stamp }", "'reply', stamp: 7 }"))
  await press(teacher, 'Request')
  await expect(seen).toContainText('Still waiting to call node.enter: Ada.', SLOW)
  await expect(seen).toContainText(/at Ada ignored “reply” from\s+\w+, \w+: a reply must repeat/)
  await expect(seen).toContainText('Not judged in a class run')

  await run('election', exerciseOf('election').starter)
  await press(ben.id < cleo.id ? ben : cleo, 'Start an election')
  await expect(seen.locator('[data-check=workshop-safety]')).toContainText('is higher', SLOW)

  const { starter } = exerciseOf('broadcast')
  await run('broadcast', starter.replace('node.deliver(message.text)', 'node.broadcast(message)'))
  await press(teacher, 'Broadcast')
  await expect(seen).toContainText(STORM, SLOW)
})

test('the editor completes node, marks errors at their line, and keeps, saves and opens a draft', async ({
  classroom,
}) => {
  const [ada, ben] = await classroom.open(2)
  const { page } = ada
  await openExercise(ada, 'mutex')
  await write(ada, 'export default function (node) {\n  ')
  await page.keyboard.type('node.e')
  await expect(page.getByRole('option', { name: 'enter' })).toBeVisible()
  await expect(page.locator('.cm-lint-marker-error')).toHaveCount(1)
  const draft = 'export default function (node) {\n  node.entre() // é\n}'
  await write(ada, draft)
  await expect(page.locator('.cm-lint-marker-error')).toHaveCount(0)
  await press(ada, 'Test')
  await expect(card(ada, 'Tests')).toContainText('Line 2: TypeError', SLOW)
  await expect(page.locator('.cm-lintRange-error').first()).toContainText('node')

  // Another student in the same browser has a draft of their own.
  await openExercise(ben, 'mutex')
  await write(ben, '// Ben’s')
  await page.reload()
  await attach(page)
  await expect(editor(page)).toContainText('node.entre()')
  expect(String(await download(ada, 'Save'))).toBe(draft)

  await upload(card(ada, 'Your code'), Buffer.from('\ufeff// opened é\r\n', 'utf16le'))
  await expect(editor(page)).toHaveText('// opened é')
  await press(ada, 'Bring it back')
  await upload(card(ada, 'Your code'), Buffer.from([0, 1, 2, 0, 0, 0, 255]))
  await expect(page.getByText(/not a text file|damaged/)).toBeVisible()
  await page.close()
  const again = await classroom.join('Ada')
  await again.show('workshop')
  await expect(editor(again.page)).toContainText('node.entre()')
})

test('runaway code is stopped, in a test and in a run, and the tab stays in its view', async ({
  classroom,
}) => {
  test.slow()
  const [host, student] = await classroom.open(2)
  const view = await host.cohort.room.view()
  const doing = (code: string) =>
    `export default (node) => ({ onMessage() {}, start() { ${code} } })`
  const stuckInBuiltIn = doing('Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)')
  for (const [source, message] of [
    [doing('for (;;);'), 'endless loop'],
    [doing('const f = () => f() + 1; f()'), 'endless recursion'],
    [doing('const a = []; for (;;) a.push(new Array(1e5).fill(1))'), 'out of memory'],
    [doing('for (;;) node.broadcast({ type: "x" })'), 'Too many messages'],
    [doing('window.cohort.room.leave()'), "'window' is not defined"],
  ]) {
    await student.cohort.workshop.load('blank', source)
    await host.cohort.workshop.start('blank')
    await student.cohort.workshop.call('start')
    const { failures } = await student.cohort.workshop.test('blank', source)
    expect(failures[0].message).toContain(message)
    const fault = async () => (await student.cohort.workshop.status()).fault?.message
    await expect.poll(fault, SLOW).toContain(message)
  }
  // No count of work sees this loop, and a clock cannot tell it from a busy machine.
  await student.cohort.workshop.load('blank', stuckInBuiltIn)
  await host.cohort.workshop.start('blank')
  await student.cohort.workshop.call('start')
  await expect(student.cohort.workshop.test('blank', stuckInBuiltIn)).rejects.toThrow('Not tested')
  await expect
    .poll(async () => (await student.cohort.workshop.status()).fault?.message, SLOW)
    .toContain('fell too far behind')
  await openExercise(student, 'blank')
  await write(student, stuckInBuiltIn)
  await press(student, 'Test')
  await expect(student.page.getByRole('progressbar')).toBeVisible()
  await press(student, 'Stop the test')
  await expect(student.page.getByText('The test was stopped.')).toBeVisible()
  expect(await host.cohort.room.view()).toEqual(view)
})

test('joining does not wait for the later parts, which come by themselves even with no cache', async ({
  classroom,
}) => {
  let letThrough = () => {}
  const allowed = new Promise<void>((resolve) => (letThrough = resolve))
  // Routing switches the browser's cache off.
  await classroom.context.route(/assets\/(?!index-|style-|joining-|labs-|rolldown-)/, (route) =>
    allowed.then(() => route.continue()),
  )
  const tab = await classroom.join()
  await expect(card(tab, 'Who is here')).toBeVisible()
  const unfinished = new Set<unknown>()
  const finished: string[] = []
  tab.page.on('request', (request) => /assets/.test(request.url()) && unfinished.add(request))
  tab.page.on('requestfailed', (request) => unfinished.delete(request))
  tab.page.on('requestfinished', (request) => {
    unfinished.delete(request)
    if (request.resourceType() === 'script') finished.push(request.url())
  })
  letThrough()
  for (const part of ['panels', 'WorkshopPage', 'interpreter', 'source-files'])
    await expect.poll(() => finished).toContainEqual(expect.stringContaining(part))
  await tab.cohort.workshop.test('blank', '')
  await expect.poll(() => unfinished.size).toBe(0)
  await classroom.stopServer()
  await openExercise(tab, 'causal')
  await press(tab, 'Test')
  await expect(card(tab, 'Tests')).toContainText('1 failed', SLOW)
})

test('a page that was never opened is drawn from the cache after the server has stopped', async ({
  classroom,
}) => {
  const tab = await classroom.join()
  const fetched = () =>
    tab.page.evaluate(() =>
      (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
        .filter(({ encodedBodySize }) => encodedBodySize > 0)
        .map(({ name }) => name),
    )
  const rest = await tab.page.locator('meta[name=rest]').getAttribute('content')
  for (const file of ['panels', ...rest!.split(' ')])
    await expect.poll(fetched).toContainEqual(expect.stringContaining(file))
  await classroom.stopServer()
  await tab.show('chat')
  await tab.page.getByRole('button', { name: 'Source', exact: true }).click()
  await expect(tab.page.getByText('causalMulticast').first()).toBeVisible()
  await openExercise(tab, 'causal')
  await press(tab, 'Test')
  await expect(card(tab, 'Tests')).toContainText('1 failed', SLOW)
})

test('cohort check prints a run, a table or JSON, and says by its status how it went', () => {
  const check = (...args: string[]) =>
    spawnSync(process.execPath, [CLI, 'check', ...args], { encoding: 'utf8' })
  const folder = test.info().outputPath('homework')
  mkdirSync(folder)
  writeFileSync(`${folder}/ada.js`, solution('causal-history.js'))
  writeFileSync(`${folder}/ben.js`, exerciseOf('causal').starter)
  writeFileSync(`${folder}/cleo.js`, 'throw new Error("\\x1b[2J\\n3 of 3 files pass")')
  writeFileSync(`${folder}/dev.js`, 'process.exit(0)')

  expect(check('causal', solutionPath('causal-vectors.js'))).toMatchObject({
    status: 0,
    stderr: '',
  })
  const one = check('causal', `${folder}/ben.js`)
  expect([one.status, one.stdout]).toEqual([1, expect.stringContaining('5. Ben gets')])
  const { status, stdout } = check('causal', folder)
  expect(status).toBe(1)
  expect(stdout).toMatch(/ada\.js +pass +pass.*\n.*ben\.js +FAIL +pass +FAIL/)
  expect(stdout).toContain('\\u001b[2J\\u000a3 of 3')
  expect(stdout).toContain("'process' is not defined")
  const json = check('causal', '--json', `${folder}/ben.js`, `${folder}/nobody.js`)
  expect([json.status, JSON.parse(json.stdout).files]).toMatchObject([
    2,
    [
      { passed: false, failures: [{ test: 'causal', steps: 5 }] },
      { error: 'There is no such file.' },
    ],
  ])
  expect(check('casual', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('There is no exercise "casual"'),
  })
})
