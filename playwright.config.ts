import { defineConfig } from '@playwright/test'
import { chromiumOptions, INSECURE_HOST } from './e2e/support/chromium'

export default defineConfig<{ fallbackHost: string }>({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  // A room of tabs fills a small machine, and the failure detector would notice a second one.
  workers: 1,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    fallbackHost: INSECURE_HOST,
    launchOptions: chromiumOptions(),
    viewport: { width: 1366, height: 860 },
    actionTimeout: 20_000,
  },
})
