import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

const UNITS = '{shared,signaling-server,client,scripts}/**/*.test.ts'
const RELEASE = 'e2e/release/*.test.ts'
/** It needs the registry and a browser, so only `npm test` runs it. */
const PACKAGE = 'e2e/package.test.ts'
const LONG = /\/(package|exercises|presenter|schedule|sleeping-class)\.test\.ts$/

/** A long file that started last would keep one core busy while the others had nothing to do. */
class LongFilesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONG.test(moduleId) ? 0 : 1)
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b))
  }
}

// No test here measures speed.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'all' ? [PACKAGE, UNITS, RELEASE] : [UNITS, RELEASE],
    // Each file would otherwise load the whole course again.
    isolate: false,
    // Simulations make much short-lived garbage, and no core is spare to help collect it.
    execArgv: ['--max-semi-space-size=64', '--single-threaded-gc'],
    sequence: { sequencer: LongFilesFirst },
    testTimeout: 300_000,
    maxWorkers: availableParallelism(),
  },
}))
