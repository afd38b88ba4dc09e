import { defineConfig } from 'vitest/config'

export default defineConfig({
  // Simulations are long on a busy machine, and no test here measures speed.
  test: { include: ['{shared,signaling-server,client}/**/*.test.ts'], testTimeout: 180_000 },
})
