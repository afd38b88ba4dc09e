import { fileURLToPath } from 'node:url'
import { expect, test } from './fixture'
import { audit } from './support/audit'
import { scriptCoreLabs } from './support/core-labs'
import { unfold } from './support/page'

test('every page of a room passes axe in both themes, and fits a phone', async ({ classroom }) => {
  test.slow()
  const tabs = await classroom.open(2)
  tabs.push(await classroom.join('Wolfeschlegelsteinhausenbergerdo'))
  await expect.poll(() => tabs[0].cohort.peers()).toHaveLength(2)
  await scriptCoreLabs(tabs)
  const { page } = tabs[0]
  const pages = await page
    .getByRole('navigation')
    .getByRole('link')
    .evaluateAll((links) => links.map((link) => link.getAttribute('href')!))
  expect(pages.length).toBeGreaterThan(9)
  for (const hash of pages) {
    await page.evaluate((hash) => (location.hash = hash), hash)
    await expect(
      page.locator(hash === '#projector' ? '.projecting' : `[aria-current][href="${hash}"]`),
    ).toBeVisible()
    if (hash === '#workshop')
      await expect(page.getByRole('textbox', { name: 'Your code' })).toBeVisible()
    else if (!['#room', '#diagram', '#projector', '#practice', '#prepare'].includes(hash)) {
      await page.getByRole('button', { name: 'Lessons', exact: true }).click()
      await expect(page.getByText('Ask a question of your own')).toBeVisible()
      await unfold(tabs[0])
    }
    await audit(page, hash)
  }
})

test('so do the first page, a recording and the sandbox', async ({ classroom, page }) => {
  await page.goto(classroom.url)
  await audit(page, 'the first page')
  await page
    .locator('input[type=file]')
    .setInputFiles(
      fileURLToPath(new URL('../shared/runtime/trace/samples/recording-v1.json', import.meta.url)),
    )
  await page.getByRole('button', { name: 'Show the events' }).click()
  await audit(page, 'a recording')
  await page.goto(`${classroom.url}/?sandbox=1#chat`)
  await page.getByRole('button', { name: 'Pause time' }).click()
  await page.getByRole('button', { name: 'Source' }).click()
  await audit(page, 'the sandbox')
})
