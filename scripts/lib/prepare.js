import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { missingPackages } from './missing-packages.js'
import { ensureNodeVersion } from './node-version.js'
import { fail, ROOT, runOrExit, succeeds, tool } from './run.js'

const SOURCES = [
  'client',
  'shared',
  'signaling-server',
  'cli',
  'e2e/fixture.ts',
  'e2e/classroom.ts',
  'scripts/compat',
  'scripts/stages.ts',
  'scripts/study-files.ts',
  'lectures',
  'vite.config.ts',
  'package-lock.json',
]

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!existsSync(path)) return []
  if (!statSync(path).isDirectory()) return [path]
  const names = readdirSync(path).filter((name) => name !== 'node_modules')
  return names.sort().flatMap((name) => filesUnder(join(path, name)))
}

/**
 * Does `work` unless it has been done for these very inputs.
 * @param {string[]} inputs
 * @param {string} stampFile
 * @param {() => void} work
 */
function once(inputs, stampFile, work) {
  const hash = createHash('sha256')
  for (const file of inputs.flatMap((input) => filesUnder(join(ROOT, input)))) {
    hash.update(file.slice(ROOT.length)).update(readFileSync(file))
  }
  const stamp = join(ROOT, stampFile)
  const digest = hash.digest('hex')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return
  work()
  writeFileSync(stamp, digest)
}

/** @param {string} folder Where the package-lock.json is. */
export function ensureInstalled(folder = ROOT) {
  ensureNodeVersion()
  if (missingPackages(folder).length === 0) return
  console.log('Installing packages. This needs the internet, but only once.')
  const install = 'npm ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund'
  // On Windows npm is a batch file, which needs a shell.
  if (!succeeds([install], { shell: true, cwd: folder })) {
    fail('The packages could not be installed. Check the network, then try again.')
  }
  const missing = missingPackages(folder)
  if (missing.length > 0) {
    fail(`npm left out ${missing.join(', ')}. Check the network, then try again.`)
  }
}

export function ensureBuilt() {
  ensureInstalled()
  once(SOURCES, 'dist/.built', () => {
    console.log('Building…')
    // Under any other value, Vite would bundle the libraries' debugging builds.
    const env = { ...process.env, NODE_ENV: 'production' }
    runOrExit(tool('vite', 'build', '--logLevel', 'warn'), { env })
    runOrExit(tool('vite', 'build', '--logLevel', 'warn', '--mode', 'server'), { env })
  })
}

/** npm asks for these twice when it installs from git. */
export function ensureTypes() {
  const config = 'scripts/tsconfig.types.json'
  once([...SOURCES, 'tsconfig.json', config], 'dist/types/.built', () => {
    runOrExit(tool('typescript', '-p', config))
    filesUnder(join(ROOT, 'dist/types')).forEach(spellOutImports)
  })
}

/** Node's own resolution wants every import in full. @param {string} file */
function spellOutImports(file) {
  const text = readFileSync(file, 'utf8').replace(
    /(?<=(?:from |import\()['"])\.[^'"]*(?<!\.js)(?=['"])/g,
    (path) => (existsSync(join(dirname(file), `${path}.d.ts`)) ? `${path}.js` : `${path}/index.js`),
  )
  writeFileSync(file, text)
}
