// Runs an installed tool, or a script, that needs the built page and a browser.
import { runWithBrowsers } from './lib/browsers.js'
import { ensureBuilt } from './lib/prepare.js'
import { tool } from './lib/run.js'

const [name = '', ...args] = process.argv.slice(2)
ensureBuilt()
await runWithBrowsers(
  name.endsWith('.js') ? [process.execPath, name, ...args] : tool(name, ...args),
)
