// With --types it also writes the declarations that the package's exports need.
import { ensureBuilt, ensureTypes } from './lib/prepare.js'

ensureBuilt()
if (process.argv.includes('--types')) ensureTypes()
