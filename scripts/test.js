import { runWithBrowsers } from './lib/browsers.js'
import { ensureBuilt } from './lib/prepare.js'
import { runMeanwhile, runOrExit, tool } from './lib/run.js'

ensureBuilt()
// The long simulations never wait, so they use the time that the next two steps spend waiting.
const finishSimulations = runMeanwhile(tool('vitest', 'run', '--project=long', '--maxWorkers=50%'))
await runWithBrowsers(tool('playwright', 'test', '--project', 'timed'))
runOrExit(tool('vitest', 'run', '--project=!long'))
await finishSimulations()
await runWithBrowsers(tool('playwright', 'test', '--project', 'own processes', 'shared process'))
