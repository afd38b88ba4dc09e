import { defineConfig } from '@playwright/test'
import { chromiumOptions, INSECURE_HOST } from './e2e/support/chromium'

const BESIDE =
  /(accessibility|cluster|command|networks|old-browsers|resilience|room|teacher|transport|workshop)\.spec/
/** These spend most of their time waiting for timers. */
const WAITING = /(class|hidden-tab|lessons|mishaps)\.spec/

export default defineConfig<{ fallbackHost: string }>({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  // The labs fill a small machine, so only the lighter tests run beside them.
  workers: 3,
  projects: [
    { name: 'labs', testIgnore: [BESIDE, WAITING], workers: 1 },
    { name: 'beside', testMatch: BESIDE, workers: 1 },
    { name: 'waiting', testMatch: WAITING, workers: 1 },
  ],
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    fallbackHost: INSECURE_HOST,
    launchOptions: chromiumOptions(),
    viewport: { width: 1366, height: 860 },
    // With no GPU, moving dots cost more than the algorithms. A test of motion turns it back on.
    contextOptions: { reducedMotion: 'reduce' },
    actionTimeout: 20_000,
  },
})
