import { readFileSync } from 'node:fs'
import type { Locator, Page } from '@playwright/test'
import { KINDS } from '../shared/labs/problems'
import { fragmentFor } from '../shared/teaching/problems/link'
import { attach, expect, test, waitForMesh } from './fixture'
import { audit } from './support/audit'
import { card, download, press, upload } from './support/page'

const DIAGRAM = 'kind: events\nP1: a b c\nP2: d e f\nP3: g h\nmessages: a -> e, d -> c, f -> h\n'
const sample = (kind: string) =>
  readFileSync(new URL(`../shared/teaching/problems/samples/${kind}.txt`, import.meta.url), 'utf8')

/** A wrong and a right answer to the first ask of each sample. */
const ANSWERS: Record<string, [string, string]> = {
  events: ['3', '4'],
  vectors: ['concurrent', 'before'],
  causal: ['m n', 'n → m'],
  snapshot: ['x z', 'x'],
  cristian: ['40 ms', '0,08 s'],
  ntp: ['20', '+50'],
  berkeley: ['3:00', '3:05'],
  rbs: ['-5 ms', '5'],
  drift: ['20 s', '10000 ms'],
  'ricart-agrawala': ['P2, P0', 'p0 p2'],
  bully: ['7', '6'],
  ring: ['2', '6'],
  'chang-roberts': ['1', '4'],
  pastry: ['3033', '2333'],
  'raft-election': ['S3', 's1, s2 and s3'],
  'raft-commit': ['4', '3'],
}

const answerField = (page: Page) => page.getByRole('textbox', { name: /^Your answer/ })
const feedback = (page: Page) => page.getByRole('status', { name: 'Feedback' })
const text = (page: Page) => page.getByRole('textbox', { name: 'The problem’s text' })
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
const open = (page: Page, url: string, source: string) =>
  page.goto(`${url}/?practice#${fragmentFor(source)}`)

async function enter(field: Locator, answer: string) {
  await field.fill(answer)
  await field.press('Enter')
}

async function centreOf(what: Locator) {
  await what.scrollIntoViewIfNeeded()
  const { x, y, width, height } = (await what.boundingBox())!
  return { x: x + width / 2, y: y + height / 2 }
}

async function drag(page: Page, what: Locator, to: Locator, right = 0) {
  const [end, start] = [await centreOf(to), await centreOf(what)]
  await page.mouse.move(start.x, start.y)
  await page.mouse.down()
  await page.mouse.move(end.x + right, end.y, { steps: 3 })
  await page.mouse.up()
}

test('each kind is answered wrongly and then rightly, on a phone', async ({ classroom, page }) => {
  await page.setViewportSize({ width: 390, height: 800 })
  await page.goto(classroom.url)
  await page.getByRole('link', { name: 'Practise exam problems' }).click()
  await expect(answerField(page)).toBeVisible()
  for (const { id } of KINDS) {
    const [wrong, right] = ANSWERS[id]
    await open(page, classroom.url, sample(id))
    await expect(page.getByLabel('Kind of problem')).toHaveValue(id)
    await enter(answerField(page), wrong)
    await expect(feedback(page), id).toContainText(/Not right.*goes astray at step \d/s)
    await enter(answerField(page), right)
    await expect(feedback(page), id).toContainText('Right.')
    expect(await page.evaluate(() => document.documentElement.scrollWidth), id).toBe(390)
  }
})

test('answers go on the picture, and outlive Another, Back and the tab', async ({
  classroom,
  page,
  context,
}) => {
  await open(page, classroom.url, `${DIAGRAM}ask: lamport\nask: concurrent b\nask: earliest cut h`)
  const stamp = (event: string, on = page) =>
    on.getByRole('textbox', { name: `What is the Lamport time of ${event}?` })
  await stamp('a').fill('one')
  await expect(stamp('a')).toHaveAttribute('data-verdict', 'blank')
  await page.keyboard.press('Tab')
  await expect(feedback(page)).toContainText('Not understood at a')
  await enter(stamp('a'), '1')
  await expect(stamp('b')).toBeFocused()
  await press({ page }, 'Hint')
  await expect(feedback(page)).toContainText('1 + 1 = 2')
  await enter(stamp('e'), '1')
  await expect(feedback(page)).toContainText(/You did not tick on receipt.*max\(1,\s1\) \+ 1 = 2/s)
  await enter(stamp('f'), '2')
  await expect(feedback(page)).toContainText('Carried forward at f')
  await expect(page.getByText('Score: 2 of 10')).toBeVisible()
  await audit(page, 'stamps')

  await press({ page }, 'Next question')
  for (const event of ['c', 'd', 'e', 'f', 'g', 'c']) await press({ page }, event)
  await button(page, 'h').press('Space')
  await expect(answerField(page)).toHaveValue('d, e, f, g, h')
  await press({ page }, 'Check')
  await expect(feedback(page)).toContainText('Right.')

  await press({ page }, 'Next question')
  const handle = (lane: string) => page.getByRole('slider', { name: `The cut on ${lane}` })
  await drag(page, handle('P2'), button(page, 'f'), 15)
  await press({ page }, 'h')
  await press({ page }, 'Check')
  await expect(answerField(page)).toHaveValue('f, h')
  await expect(feedback(page)).toContainText('Not right')
  await handle('P1').press('ArrowRight')
  await handle('P1').press('Enter')
  await expect(feedback(page)).toContainText('Right.')

  await page.getByRole('button', { name: 'Question 1' }).click()
  await stamp('h').fill('unfinished')
  await page.reload()
  await expect(stamp('h')).toHaveValue('unfinished')
  await press({ page }, 'Another')
  await expect(page.getByText(/Score: 0 of/)).toBeVisible()
  await page.goBack()
  await expect(page.getByText('Score: 4 of 10')).toBeVisible()
  await page.close()
  const again = await context.newPage()
  await again.goto(`${classroom.url}/?practice`)
  await expect(stamp('e', again)).toHaveAttribute('data-verdict', 'wrong')

  await open(again, classroom.url, sample('pastry').replace(/ask: (owner|prefix)/g, ''))
  for (const node of ['0120', '3033', '2333', 'Check']) await press({ page: again }, node)
  await expect(feedback(again)).toContainText('Right.')
})

test('a teacher writes, draws, projects, prints and shares a problem', async ({
  classroom,
  page,
}) => {
  await page.goto(`${classroom.url}/?practice`)
  await press({ page }, 'Write your own')
  const file = '# Mine\r\nkind: events\r\ntitle: Zoë & <b>\r\nP&Q: a\r\nR: b\r\nask: lamport\r\n'
  await upload(page, Buffer.from(`\ufeff${file}`, 'utf16le'))
  await press({ page }, 'Add an event to R')
  await drag(page, button(page, 'a'), button(page, 'c'))
  await button(page, 'c').press('Enter')
  await button(page, 'Add an event to P&Q').press('Enter')
  const drawn =
    '# Mine\nkind: events\ntitle: Zoë & <b>\nP&Q: a d\nR: b c\nmessages: a -> c, c -> d\nask: lamport\n'
  await expect(text(page)).toHaveValue(drawn)
  for (const event of ['d', 'b']) await press({ page }, event)
  await expect(page.getByRole('alert')).toContainText('The messages go in a circle')
  await text(page).fill(`${drawn}messages: a -> z`)
  await expect(page.getByRole('status', { name: 'Mistake' })).toContainText(
    /Line 8: There is no event .z./,
  )
  await expect(page.getByRole('img', { name: /A message goes from c to d/ })).toBeVisible()
  await audit(page, 'the editor')
  await page.reload()
  await expect(text(page)).toHaveValue(`${drawn}messages: a -> z`)
  await text(page).fill(drawn)
  expect(String(await download({ page }, 'Save as a file'))).toBe(drawn)

  const svg = String(await download({ page }, 'Save picture'))
  const labels = await page.evaluate((svg) => {
    const file = new DOMParser().parseFromString(svg, 'image/svg+xml')
    return [...file.querySelectorAll('title, text, parsererror')].map((one) => one.textContent)
  }, svg)
  expect(labels).toEqual(['Zoë & <b>', 'time', 'P&Q', 'R', 'a', 'd', 'b', 'c'])
  expect(svg).not.toMatch(/var\(|class=/)

  await press({ page }, 'On the wall')
  const wall = page.getByRole('dialog')
  for (const key of ['PageDown', 'Space', 'ArrowRight', 'PageDown', 'PageUp'])
    await page.keyboard.press(key)
  await expect(wall).toContainText(/max\(1,\s1\) \+ 1 = 2.*Step 3 of 4/s)
  await press({ page }, 'Close')

  await press({ page }, 'Print…')
  await page.getByLabel('Variants').fill('3')
  const pages = page.getByRole('article')
  await expect(pages).toHaveCount(3)
  await expect(pages.first()).not.toContainText('d: 3')
  const codes = await pages.evaluateAll((all) => all.map((one) => one.ariaLabel!.split(' · ')[1]))
  expect(new Set(codes).size).toBe(3)
  expect((await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(3)
  await page.getByRole('radio', { name: 'Key', exact: true }).check()
  await expect(pages).toContainText(codes)
  await expect(pages.first()).toContainText('a: 1; d: 3; b: 1; c: 2')
  await page.keyboard.press('Escape')

  await press({ page }, 'Share')
  const link = await page.getByLabel('Link to this problem').inputValue()
  await page.goto(link.replace('ask%3A+lamport%0A', 'ask%3A+order'))
  await expect(page.getByRole('alert')).toContainText('damaged or cut short')
  await page.goto(link)
  await expect(card({ page }, 'Zoë & <b>')).toContainText('Score: 0 of 4')
  await page.getByRole('radio', { name: 'Solution' }).check()
  for (const name of ['Next step', 'Next step', 'Back']) await press({ page }, name)
  await expect(page.getByRole('status', { name: 'Step' })).toContainText(
    'The Lamport time of a is 1.',
  )
  await press({ page }, 'Another')
  await page.getByText('Your problems', { exact: true }).click()
  await card({ page }, 'Written here').getByRole('link', { name: 'Zoë & <b>' }).click()
  await expect(text(page)).toHaveValue(drawn)
})

test('a live run becomes a problem after the server has stopped, with a link for the class', async ({
  classroom,
}) => {
  const page = await classroom.context.newPage()
  await page.goto(classroom.linkFor('Ada').replace(new URL(classroom.url).hostname, 'localhost'))
  const [ada, ben] = [await attach(page), await classroom.join('Ben')]
  await waitForMesh([ada, ben], 'direct')
  await page.bringToFront()
  await ada.show('logical')
  await ada.cohort.logical.send(ben.id)
  await expect.poll(() => ada.cohort.logical.events()).toHaveLength(2)
  await expect(page.getByLabel('Event a').getByRole('option')).toHaveCount(3)
  await page.waitForFunction(() =>
    performance.getEntriesByType('resource').some(({ name }) => /PracticeInRoom/.test(name)),
  )
  const { host } = new URL(classroom.url)
  await classroom.stopServer()
  await press(ada, 'Make it a problem')
  await expect(
    page.getByRole('img', { name: 'Ada: a. Ben: b. A message goes from a to b.' }),
  ).toBeVisible()
  await press(ada, 'Share')
  await expect(page.getByLabel('Link to this problem')).toHaveValue(
    new RegExp(`^http://${host}/\\?practice#`),
  )
})

test('where storage is blocked, the page says so, and answers last as long as the tab', async ({
  classroom,
  page,
}) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new Error('Blocked')
    }
  })
  await open(page, classroom.url, sample('ntp'))
  await expect(page.getByText('storage is blocked or full')).toBeVisible()
  await enter(answerField(page), '50')
  await press({ page }, 'Another')
  await expect(page.getByText(/Score: 0 of/)).toBeVisible()
  await page.goBack()
  await expect(page.getByText('Score: 1 of 2')).toBeVisible()
})
