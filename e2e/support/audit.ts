import { expect, type Page } from '@playwright/test'
import axe from 'axe-core'

/** axe is large, so it is put into a page only once. */
async function violationsOn(page: Page, options: axe.RunOptions): Promise<axe.Result[]> {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source)
  const given = JSON.stringify({ ...options, resultTypes: ['violations'] })
  return page.evaluate(`axe.run(${given}).then((results) => results.violations)`)
}

/** Both themes under axe, and then the narrowest phone. */
export async function audit(page: Page, what: string): Promise<void> {
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme)
    // Only colours differ between the themes.
    const rules = colorScheme === 'dark' ? { runOnly: ['color-contrast'] } : {}
    const violations = await violationsOn(page, rules)
    const grave = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, any }) => `${id}: ${html.slice(0, 120)} ${any[0]?.message}`),
      )
    expect.soft(grave, `${what}, ${colorScheme}`).toEqual([])
  }
  const size = page.viewportSize()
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
  if (size) await page.setViewportSize(size)
}
