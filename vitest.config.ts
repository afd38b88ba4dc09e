import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

const UNITS = '{shared,signaling-server,client,scripts}/**/*.test.ts'
const RELEASE = 'e2e/release/*.test.ts'
/** It needs the registry and a browser, so only `npm test` runs it. */
const PACKAGE = 'e2e/package.test.ts'

// No test here measures speed.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'all' ? [PACKAGE, UNITS, RELEASE] : [UNITS, RELEASE],
    // Each file would otherwise load the whole course again.
    isolate: false,
    // Simulations make much short-lived garbage.
    execArgv: ['--max-semi-space-size=64'],
    testTimeout: 300_000,
    maxWorkers: availableParallelism(),
  },
}))
