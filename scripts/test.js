import { runWithBrowsers } from './lib/browsers.js'
import { ensureBuilt } from './lib/prepare.js'
import { runOrExit, tool } from './lib/run.js'

ensureBuilt()
runOrExit(tool('vitest', 'run'))
await runWithBrowsers(tool('playwright', 'test'))
runOrExit(tool('vitest', 'run', '--mode', 'package'))
