import { fileURLToPath } from 'node:url'
import AxeBuilder from '@axe-core/playwright'
import type { Page } from '@playwright/test'
import { expect, test } from './fixture'
import { scriptCoreLabs } from './support/core-labs'

/** Both themes under axe, and then the narrowest phone. */
async function audit(page: Page, what: string) {
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme)
    const axe = new AxeBuilder({ page }).setLegacyMode()
    // Only colours differ between the themes.
    const { violations } = await (
      colorScheme === 'dark' ? axe.withRules('color-contrast') : axe
    ).analyze()
    const grave = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, any }) => `${id}: ${html.slice(0, 120)} ${any[0]?.message}`),
      )
    expect.soft(grave, `${what}, ${colorScheme}`).toEqual([])
  }
  const size = page.viewportSize()!
  await page.setViewportSize({ width: 360, height: 740 })
  await expect.soft
    .poll(() => page.evaluate(() => document.documentElement.scrollWidth), {
      message: what,
      timeout: 5_000,
    })
    .toBe(360)
  const current = page.locator('nav [aria-current]')
  if (await current.isVisible()) {
    await page.evaluate(() => scrollTo(0, 0))
    await expect.soft(current, what).toBeInViewport()
  }
  await page.setViewportSize(size)
}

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
    if (!['#room', '#diagram', '#projector'].includes(hash)) {
      await page.getByRole('button', { name: 'Lesson', exact: true }).click()
      await expect(page.getByRole('heading', { name: '1. Predict' })).toBeVisible()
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
      fileURLToPath(new URL('../shared/trace/samples/recording-v1.json', import.meta.url)),
    )
  await page.getByRole('button', { name: 'Show the events' }).click()
  await audit(page, 'a recording')
  await page.goto(`${classroom.url}/?sandbox=1#chat`)
  await page.getByRole('button', { name: 'Pause time' }).click()
  await page.getByRole('button', { name: 'Source' }).click()
  await audit(page, 'the sandbox')
})
