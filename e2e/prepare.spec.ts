import type { Page } from '@playwright/test'
import { strFromU8, unzipSync } from 'fflate'
import { attach, expect, test } from './fixture'
import { audit } from './support/audit'
import { LECTURE, NOTE, PICTURE, writeLecture } from './support/lecture-files'
import { card, download, press } from './support/page'

const text = (page: Page) => page.getByRole('textbox', { name: 'The lecture’s text' })
const remarks = (page: Page) => page.getByRole('status', { name: 'Mistakes and warnings' })
const steps = (page: Page) => card({ page }, 'Preview').getByRole('option')

function drop(page: Page, name: string, content: string) {
  return page.evaluate(
    ([name, content]) => {
      const dataTransfer = new DataTransfer()
      dataTransfer.items.add(new File([content], name))
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }))
    },
    [name, content],
  )
}

test('a lecture is written with the buttons, and outlives a reload, a second tab and another file', async ({
  classroom,
  page,
  context,
}) => {
  await page.goto(classroom.url)
  await page.getByRole('link', { name: 'Prepare a lecture' }).click()
  await press({ page }, 'Write a new one')
  for (const kind of ['Slide', 'Question', 'Problem', 'Lesson', 'Lab', 'Exercise']) {
    await press({ page }, kind)
    if (!/Slide|Question/.test(kind))
      await page.getByRole('group', { name: 'Choose the' }).getByRole('button').first().click()
    await expect(steps(page).last()).toContainText(kind.toLowerCase())
  }
  await expect(remarks(page)).toHaveText('It has no mistakes.')
  await card({ page }, 'Preview').getByLabel('Step').selectOption('0')
  await press({ page }, 'Question')
  await expect(steps(page)).toContainText(['slide', 'question', 'slide', 'question', 'problem'])
  await audit(page, 'the lecture editor')

  await text(page).press('ControlOrMeta+a')
  await page.keyboard.insertText('# Mine\n\n![A disc](img/disc.svg)\n\n---\n\n- [x] Alone')
  await page.reload()
  await expect(remarks(page)).toContainText(/Line 7\s*Mistake.*Line 3\s*Warning/s)
  await expect(page.getByRole('button', { name: 'Give' })).toBeDisabled()
  await drop(page, 'disc.svg', PICTURE)
  await expect(page.getByAltText('A disc')).toHaveJSProperty('naturalWidth', 320)

  const second = await context.newPage()
  await second.goto(page.url())
  await expect(second.getByAltText('A disc')).toHaveJSProperty('naturalWidth', 320)
  await text(second).press('ControlOrMeta+End')
  await second.keyboard.insertText('\n- [ ] Together')
  await expect(remarks(page)).toHaveText('It has no mistakes.')
  await second.close()

  const zip = await download({ page }, 'Save as a file')
  const files = Object.entries(unzipSync(zip)).map(([path, bytes]) => [path, strFromU8(bytes)])
  expect(Object.fromEntries(files)).toEqual({
    'mine.md': expect.stringMatching(/^# Mine.*Together$/s),
    'img/disc.svg': PICTURE,
  })

  await drop(page, 'order.md', LECTURE)
  await expect(card({ page }, 'Preview')).toContainText(NOTE)
  await page.getByRole('link', { name: 'All lectures' }).click()
  await expect(page.getByRole('listitem').filter({ hasText: 'Yours' })).toContainText([
    'Order without',
    'Mine',
  ])
  page.on('dialog', (dialog) => dialog.accept())
  await page.getByRole('listitem', { name: 'Mine' }).getByRole('button', { name: 'Delete' }).click()
  await page
    .locator('input[aria-label="Open files"]')
    .setInputFiles({ name: 'mine.zip', mimeType: '', buffer: zip })
  await expect(page.getByAltText('A disc')).toHaveJSProperty('naturalWidth', 320)
})

test('a lecture from a folder is rehearsed with simulated students, given, and recorded', async ({
  classroom,
  page,
  context,
}) => {
  const folder = test.info().outputPath('own')
  writeLecture(folder)
  await page.goto(`${classroom.url}/?prepare`)
  await expect(page.getByText('Comes with Cohort').first()).toBeVisible()
  await page.locator('input[aria-label="Open a folder"]').setInputFiles(folder)
  await expect(page.getByAltText('Two clocks')).toHaveJSProperty('naturalWidth', 320)

  const [rehearsal] = await Promise.all([
    context.waitForEvent('page'),
    page.getByText('Rehearse from here').click(),
  ])
  await expect(rehearsal.getByText('the students are simulated')).toBeVisible()
  await expect(rehearsal.getByText(NOTE)).toBeVisible()
  const timeOfDay = () => `at ${new Date().toTimeString().slice(0, 5)}`
  await expect
    .poll(async () => (await rehearsal.getByRole('timer').innerText()).includes(timeOfDay()))
    .toBe(true)
  await rehearsal.keyboard.press('PageDown')
  await expect(rehearsal.getByText('8 of 8').first()).toBeVisible({ timeout: 60_000 })
  await rehearsal.reload()
  await expect(rehearsal.getByText('b did not happen before a').first()).toBeVisible()
  await rehearsal.close()

  await press({ page }, 'Give')
  await page.waitForURL(/room=/)
  const teacher = await attach(page)
  await expect.poll(() => teacher.cohort.lecture.shown()).toMatchObject({ step: 1, kind: 'slide' })
  await expect(page.getByAltText('Two clocks').first()).toHaveJSProperty('naturalWidth', 320)

  await expect(page.getByRole('img', { name: 'QR code' })).toBeInViewport({ ratio: 1 })
  const ben = await context.newPage()
  await ben.goto(`${page.url().replace(/#.*/, '')}&name=Ben`)
  await page.getByLabel('Keep a record').check()
  await expect(ben.getByText('The teacher is keeping a record')).toBeVisible()
  await press(teacher, 'Next')
  await ben.getByRole('button', { name: 'b did not happen before a' }).click()
  await expect(page.getByText('1 of 1 have answered')).toBeVisible()
  await press(teacher, 'Next')
  await press(teacher, 'End the lecture')
  await page.getByLabel('What the spreadsheet expects').selectOption(';')
  expect(String(await download(teacher, 'Save the record'))).toMatch(
    /^\ufeff"Name";"Date";.*\r\n"Ben";.*;"right: b did not happen before a"\r\n$/,
  )

  await teacher.show('room')
  await card(teacher, 'Give a lecture').getByRole('link').click()
  const ready = page.getByRole('listitem').filter({ hasText: 'Comes with Cohort' }).first()
  const title = await ready.locator('strong').innerText()
  await ready.getByRole('button', { name: 'Give' }).click()
  await expect(ben.getByRole('heading', { name: title }).first()).toBeVisible()
})
