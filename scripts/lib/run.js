import { spawn, spawnSync } from 'node:child_process'
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(message)
  process.exit(1)
}

/**
 * Runs a command in the project's folder, and says whether it succeeded.
 * @param {string[]} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function succeeds([program = '', ...args], options = {}) {
  return spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options }).status === 0
}

/**
 * @param {string[]} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function runOrExit(command, options) {
  if (!succeeds(command, options)) process.exit(1)
}

/**
 * Starts a command, and holds its output back so that it does not mix with that of others.
 * @param {string[]} command
 * @returns {() => Promise<void>} Waits for its end, prints its output, and exits if it failed.
 */
export function runMeanwhile([program = '', ...args]) {
  // A pipe would fill up while this process is blocked in `runOrExit`.
  const folder = mkdtempSync(join(tmpdir(), 'cohort-'))
  const output = openSync(join(folder, 'output'), 'w')
  const child = spawn(program, args, { cwd: ROOT, stdio: ['ignore', output, output] })
  const status = new Promise((resolve) => child.on('exit', resolve))
  process.on('exit', () => {
    child.kill()
    rmSync(folder, { recursive: true, maxRetries: 3 })
  })
  return async () => {
    const failed = (await status) !== 0
    const text = readFileSync(join(folder, 'output'))
    await new Promise((written) => process.stdout.write(text, written))
    if (failed) process.exit(1)
  }
}

/**
 * The command line of an installed tool. It goes through Node, since Windows cannot spawn a shim.
 * @param {string} name
 * @param {string[]} args
 */
export function tool(name, ...args) {
  const folder = join(ROOT, 'node_modules', name)
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  return [
    process.execPath,
    join(folder, typeof bin === 'string' ? bin : (bin[name] ?? Object.values(bin)[0])),
    ...args,
  ]
}
