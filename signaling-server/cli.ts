#!/usr/bin/env node
import { fileURLToPath } from 'node:url'
import { causeOf } from '../shared/protocol/decode'
import { lanAddresses } from './addresses'
import { banner } from './banner'
import { HELP, parseOptions, type Options } from './options'
import { startServer } from './server'
import { loadKey } from './tickets'

function fail(message: string, status: number): never {
  console.error(message)
  process.exit(status)
}

function readOptions(): Options {
  try {
    return parseOptions(process.argv.slice(2))
  } catch (error) {
    return fail(`${causeOf(error)}\nRun with --help to see the options.`, 2)
  }
}

function explainListenError(error: unknown, port: number): string {
  const { code } = error as NodeJS.ErrnoException
  const other = `--port ${port < 1_024 || port === 65_535 ? 3_000 : port + 1}`
  if (code === 'EADDRINUSE') {
    return `Port ${port} is in use, perhaps by another Cohort. Stop that, or pick another: npm start -- ${other}`
  }
  if (code === 'EACCES') return `This user may not use port ${port}. Try: npm start -- ${other}`
  return `Cohort could not start: ${causeOf(error)}`
}

const options = readOptions()
if (options.help) console.log(HELP)
else {
  const server = await startServer({
    ...options,
    key: loadKey(console.warn),
    pageFolder: fileURLToPath(new URL('../client', import.meta.url)),
  }).catch((error: unknown) => fail(explainListenError(error, options.port), 1))
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => void server.close().then(() => process.exit(0)))
  }
  console.log(banner(options.tls ? 'https' : 'http', server.port, lanAddresses()))
}
