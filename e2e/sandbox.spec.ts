import type { Page } from '@playwright/test'
import { expect, test } from './fixture'
import { card, press, unfold, upload } from './support/page'

const clock = (page: Page) => page.locator('.clock')
const show = (page: Page, id: string) => page.locator(`nav a[href="#${id}"]`).click()

async function say(page: Page, text: string) {
  await page.getByRole('textbox', { name: 'Message' }).fill(text)
  await press({ page }, 'Send')
}

test('a link follows its run and opens where it was made, and a reload or Back keeps the run', async ({
  classroom,
  page,
  context,
}) => {
  await page.goto(`${classroom.url}/?sandbox=1&nodes=3#dns`)
  await press({ page }, 'Link to this run')
  await unfold({ page })
  await upload(card({ page }, 'Zone file'), 'www.example.org. 300 IN A 192.0.2.1\n')
  await expect(card({ page }, 'Zone file')).toContainText('Imported 1 record')
  await press({ page }, 'Pause time')
  await page.getByLabel('Act as').selectOption('p1')
  await show(page, 'chat')
  await say(page, 'first')
  await expect(page.getByText('Time is paused')).toBeInViewport()
  const slider = page.getByRole('slider', { name: 'Simulated time' })
  const seconds = Number(await clock(page).getAttribute('data-seconds'))
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft']) await slider.press(key)
  const then = `${(seconds + 2).toFixed(3)} s`
  await expect(clock(page)).toHaveText(then)
  await expect(page.getByText('Time is paused')).toBeHidden()

  const copy = await context.newPage()
  const link = await page.getByLabel('Link that reproduces').inputValue()
  await copy.goto(link)
  const log = copy.getByRole('log')
  await expect(log).toContainText('first')
  await expect(clock(copy)).toHaveText(then)
  await expect(copy.getByLabel('Act as')).toHaveValue('p1')
  await say(copy, 'second')
  await show(copy, 'dns')
  await copy.reload()
  await unfold({ page: copy })
  await expect(card({ page: copy }, 'Held by your tab')).toContainText('192.0.2.1')
  await copy.goBack()
  await expect(log).toContainText(/first.*second/s)

  await press({ page: copy }, 'New run')
  await press({ page: copy }, 'Start again')
  await expect(log).toContainText('Nobody has written yet')
  await copy.goBack()
  await expect(log).toContainText(/first.*second/s)
})

test('an action of a link that fails is reported', async ({ classroom, page }) => {
  const actions = [[60_000, 'p1', ['chat', 'shout'], []]]
  const run = encodeURIComponent(JSON.stringify({ version: 1, seed: 2, nodes: 2, actions }))
  await page.goto(`${classroom.url}/?sandbox=2#chat`)
  await say(page, 'before')
  await page.goto(`${classroom.url}/?sandbox=2#chat&run=${run}`)
  await expect(page.getByRole('alert')).toContainText('at P1, at 60 s: There is no command')
  await page.goBack()
  await expect(page.getByRole('log')).toContainText('before')
})

test('the projector asks for no answer, since only the lab’s page has the card', async ({
  classroom,
  page,
}) => {
  await page.goto(`${classroom.url}/?sandbox=1&nodes=4&lesson=lock/by-hand#projector`)
  const footer = page.locator('[data-beat] footer')
  for (const beat of [1, 2]) {
    await expect(page.locator(`[data-beat="${beat}"][data-awaits=teacher]`)).toBeVisible()
    await press({ page }, 'Next')
  }
  await expect(footer).toContainText(/It is P\d’s turn/)
  await page.evaluate(() => (location.hash = 'lock'))
  await expect(card({ page }, 'Your turn')).toBeVisible()
  await expect(footer).toContainText('Answer above')
})
