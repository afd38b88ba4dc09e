// Playwright cannot drive a stock Firefox, and keeps every Chromium tab visible. Puppeteer can do both.

import { existsSync } from 'node:fs'
import type { Page as PlaywrightPage } from '@playwright/test'
import puppeteer, { type Browser, type Page } from 'puppeteer-core'
import { onPath } from '../../scripts/lib/browsers.js'
import { remoteCohort, type Tab } from '../classroom'
import { chromiumOptions, INSECURE_HOST } from './chromium'

const MAC_FIREFOX = '/Applications/Firefox.app/Contents/MacOS/firefox'

export function findFirefox(): string | undefined {
  const found = process.env.COHORT_FIREFOX ?? onPath('firefox-esr', 'firefox')
  return found ?? (existsSync(MAC_FIREFOX) ? MAC_FIREFOX : undefined)
}

export function launchFirefox(): Promise<Browser> {
  return puppeteer.launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    timeout: 90_000,
    extraPrefsFirefox: { 'network.dns.localDomains': INSECURE_HOST, 'network.proxy.type': 0 },
  })
}

/** A Chromium that throttles hidden tabs as a student's does, hardest after `graceSeconds`. */
export function launchThrottlingChromium(graceSeconds: number): Promise<Browser> {
  const { executablePath, args = [] } = chromiumOptions()
  return puppeteer.launch({
    executablePath,
    ignoreDefaultArgs: [
      '--disable-background-timer-throttling',
      '--disable-backgrounding-occluded-windows',
      '--disable-renderer-backgrounding',
    ],
    args: [
      ...args,
      `--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/${graceSeconds}`,
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  })
}

export async function joinIn(page: Page, link: string): Promise<Pick<Tab, 'id' | 'cohort'>> {
  await page.goto(link)
  await page.waitForFunction('window.cohort', { polling: 100, timeout: 90_000 })
  const id = String(await page.evaluate('window.cohort.id'))
  return { id, cohort: remoteCohort(page as unknown as PlaywrightPage) }
}
