// Runs an installed tool, installing first if need be.
import { ensureInstalled } from './lib/prepare.js'
import { runOrExit, tool } from './lib/run.js'

const [name = '', ...args] = process.argv.slice(2)
ensureInstalled()
runOrExit(tool(name, ...args))
