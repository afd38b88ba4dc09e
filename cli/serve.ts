// `cohort serve`: starts the server.

import { fileURLToPath } from 'node:url'
import { causeOf } from '../shared/protocol/decode'
import { lanAddresses, type LanAddress } from '../signaling-server/addresses'
import { banner } from './banner'
import { openGateways } from '../signaling-server/gateways/open'
import { HELP, parseOptions, type Options } from './serve-options'
import type { LectureOffer } from '../signaling-server/lecture-offer'
import { connectRedis } from '../signaling-server/redis'
import { startServer } from '../signaling-server/server'
import { loadKey } from '../signaling-server/tickets'

const COMMAND = process.env.npm_lifecycle_event === 'start' ? 'npm start --' : 'cohort'

function fail(message: string, status: number): never {
  console.error(message)
  process.exit(status)
}

function readOptions(args: string[]): Options {
  try {
    return parseOptions(args)
  } catch (error) {
    return fail(`${causeOf(error)}\nRun with --help to see the options.`, 2)
  }
}

function explainListenError(error: unknown, port: number): string {
  const { code } = error as NodeJS.ErrnoException
  const other = `--port ${port < 1_024 || port === 65_535 ? 3_000 : port + 1}`
  if (code === 'EADDRINUSE') {
    return `Port ${port} is in use, perhaps by another Cohort. Stop that, or pick another: ${COMMAND} ${other}`
  }
  if (code === 'EACCES') return `This user may not use port ${port}. Try: ${COMMAND} ${other}`
  return `Cohort could not start: ${causeOf(error)}`
}

async function offerOf(path: string): Promise<LectureOffer> {
  const offer = (await import('./lecture')).offerLecture(path)
  return offer ?? fail('Cohort did not start, since the lecture cannot be given.', 2)
}

export async function serve(args: string[]): Promise<void> {
  const options = readOptions(args)
  if (options.help) return console.log(HELP)
  const { lectureFile } = options
  const lecture = lectureFile === undefined ? undefined : await offerOf(lectureFile)
  const redis = options.redisUrl
    ? await connectRedis(options.redisUrl, console.warn).catch((error) => fail(causeOf(error), 1))
    : undefined
  let announce: ((addresses: LanAddress[]) => void) | undefined = undefined
  const server = await startServer({
    ...options,
    onAddresses: (addresses) => announce?.(addresses),
    redis,
    lecture,
    key: loadKey(console.warn),
    pageFolder: fileURLToPath(new URL('../client', import.meta.url)),
  }).catch((error: unknown) => fail(explainListenError(error, options.port), 1))
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => void server.close().then(() => process.exit(0)))
  }
  const gateways = await openGateways(options, server).catch((error) => fail(causeOf(error), 1))
  announce = (addresses) =>
    console.log(banner(options.tls ? 'https' : 'http', server.port, addresses, gateways, lecture))
  announce(lanAddresses())
}
