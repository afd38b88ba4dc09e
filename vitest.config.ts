import { defineConfig } from 'vitest/config'

// The package's tests open browsers, so they run by themselves. No test here measures speed.
export default defineConfig(({ mode }) => ({
  test:
    mode === 'package'
      ? { include: ['e2e/package.test.ts'], testTimeout: 900_000 }
      : { include: ['{shared,signaling-server,client}/**/*.test.ts'], testTimeout: 300_000 },
}))
