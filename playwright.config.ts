import { defineConfig } from '@playwright/test'
import { headlessShellOptions, INSECURE_HOST, sharedProcessOptions } from './e2e/support/chromium'

/** In a test's title, this gives each tab a process of its own. */
const OWN = /@own-processes/
/** These are long and spend most of their time waiting for timers, so they start first. */
const WAITING = /(hidden-tab|lessons)\.spec/

export default defineConfig<{ fallbackHost: string }>({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  workers: 3,
  projects: [
    { name: 'waiting', testMatch: WAITING },
    {
      name: 'own processes',
      grep: OWN,
      workers: 1,
      use: { launchOptions: headlessShellOptions() },
    },
    { name: 'shared process', testIgnore: WAITING, grepInvert: OWN },
  ],
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    fallbackHost: INSECURE_HOST,
    launchOptions: sharedProcessOptions(),
    viewport: { width: 1366, height: 860 },
    // With no GPU, moving dots cost more than the algorithms. A test of motion turns it back on.
    contextOptions: { reducedMotion: 'reduce' },
    actionTimeout: 20_000,
  },
})
