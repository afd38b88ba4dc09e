// With --types it also writes the declarations that the package's exports need.
import { readdirSync, readFileSync, existsSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ensureBuilt } from './lib/prepare.js'
import { ROOT, runOrExit, tool } from './lib/run.js'

ensureBuilt()
if (process.argv.includes('--types')) {
  runOrExit(tool('typescript', '-p', 'scripts/tsconfig.types.json'))
  const folder = join(ROOT, 'dist/types')
  // Node's own resolution wants every import spelled out in full.
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.d.ts')) continue
    const file = join(folder, name)
    const text = readFileSync(file, 'utf8').replace(
      /(?<=(?:from |import\()['"])\.[^'"]*/g,
      (path) =>
        existsSync(join(dirname(file), `${path}.d.ts`)) ? `${path}.js` : `${path}/index.js`,
    )
    writeFileSync(file, text)
  }
}
