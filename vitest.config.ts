import { readdirSync, readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join, sep } from 'node:path'
import { defineConfig, type TestUserConfig } from 'vitest/config'
import { forbidsSkips, VitestNoSkips } from './scripts/no-skips.ts'

const FOLDERS = [
  'shared',
  'signaling-server',
  'cli',
  'client',
  'scripts',
  'e2e/bench',
  'e2e/release',
]
const LONG = /\/(exercises|presenter|ready|schedule|sleeping-class)\.test\.ts$/

const pathOf = (file: string): string => join(import.meta.dirname, file)

const files = FOLDERS.flatMap((folder) =>
  readdirSync(pathOf(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts') && !name.includes('node_modules'))
    .map((name) => [folder, ...name.split(sep)].join('/')),
)
const long = files.filter((file) => LONG.test(file))
const faking = files.filter((file) => readFileSync(pathOf(file), 'utf8').includes('useFakeTimers'))
const units = files.filter((file) => !long.includes(file) && !faking.includes(file))

const project = (test: TestUserConfig): { test: TestUserConfig } => ({
  test: {
    // Each file would otherwise load the whole course again.
    isolate: false,
    // Simulations make much short-lived garbage, and no core is spare to help collect it.
    execArgv: ['--max-semi-space-size=64', '--single-threaded-gc'],
    // No test here measures speed, and a slow disk takes long to remove an installed package.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    ...test,
  },
})

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    ...(forbidsSkips && { reporters: ['default', new VitestNoSkips()] }),
    // They start in the order of their names, which puts the long ones first.
    projects: [
      project({ name: 'long', include: long }),
      // It needs the registry and a browser, so only `npm test` runs it.
      project({ name: 'package', include: ['e2e/package.test.ts'] }),
      project({ name: 'units', include: units }),
      // A timer that an earlier file left running would go on repeating on the fake clock.
      project({ name: 'units with fake timers', include: faking, isolate: true }),
    ],
  },
})
