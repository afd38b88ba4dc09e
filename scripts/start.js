import { ensureBuilt } from './lib/prepare.js'

ensureBuilt()
await import(new URL('../dist/server/cli.js', import.meta.url).href)
