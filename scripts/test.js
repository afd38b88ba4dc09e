import { runWithBrowsers } from './lib/browsers.js'
import { ensureBuilt } from './lib/prepare.js'
import { runOrExit, tool } from './lib/run.js'

ensureBuilt()
runOrExit(tool('vitest', 'run', '--mode', 'all'))
for (const projects of [['timed'], ['own processes', 'shared process']])
  await runWithBrowsers(tool('playwright', 'test', '--project', ...projects))
