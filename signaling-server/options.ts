import { readFileSync } from 'node:fs'
import { createSecureContext } from 'node:tls'
import { parseArgs } from 'node:util'
import { causeOf } from '../shared/protocol/decode'
import type { IceServer } from '../shared/protocol/signaling'

export const HELP = `Cohort: a class of browser tabs that run distributed algorithms together.

  npm start -- [options]

  --port N             the port for the page, signaling and STUN (default 3000; 0 picks one)
  --stun URL           also use this STUN server, as stun:HOST[:PORT]; may be repeated
  --turn URL           also use this TURN server, as turn:HOST[:PORT]; may be repeated
  --turn-user NAME     the TURN server's user name
  --turn-password P    its password (every tab in a room can read it)
  --cert FILE          serve HTTPS with this PEM certificate
  --key FILE           and this PEM private key
  -h, --help           show this text`

export interface Options {
  help: boolean
  port: number
  iceServers: IceServer[]
  tls?: { cert: Buffer; key: Buffer }
}

/** Throws an Error whose message is fit to show. */
export function parseOptions(args: string[]): Options {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: 'string', default: '3000' },
      stun: { type: 'string', multiple: true, default: [] },
      turn: { type: 'string', multiple: true, default: [] },
      'turn-user': { type: 'string' },
      'turn-password': { type: 'string' },
      cert: { type: 'string' },
      key: { type: 'string' },
      help: { type: 'boolean', short: 'h', default: false },
    },
  })
  const { 'turn-user': username, 'turn-password': credential } = values
  if (values.turn.length > 0 && !(username && credential)) {
    throw new Error('--turn needs --turn-user and --turn-password.')
  }
  return {
    help: values.help,
    port: portNumber('--port', values.port),
    iceServers: [
      ...values.stun.map((url) => ({ urls: iceUrl('stun', url) })),
      ...values.turn.map((url) => ({ urls: iceUrl('turn', url), username, credential })),
    ],
    tls: readTls(values.cert, values.key),
  }
}

function portNumber(flag: string, text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text)
  throw new Error(`${flag} takes a number from 0 to 65535, not "${text}".`)
}

// One malformed address would make every tab's RTCPeerConnection throw.
function iceUrl(scheme: 'stun' | 'turn', url: string): string {
  const transport = scheme === 'turn' ? '(\\?transport=(udp|tcp))?' : ''
  const form = new RegExp(`^${scheme}s?:([\\w.-]+|\\[[\\da-f:]+\\])(:\\d{1,5})?${transport}$`, 'i')
  if (form.test(url)) return url
  throw new Error(`--${scheme} takes an address like ${scheme}:example.org:3478, not "${url}".`)
}

function readTls(certFile?: string, keyFile?: string): Options['tls'] {
  if (certFile === undefined && keyFile === undefined) return undefined
  if (certFile === undefined || keyFile === undefined) {
    throw new Error('HTTPS needs both --cert and --key.')
  }
  try {
    const tls = { cert: readFileSync(certFile), key: readFileSync(keyFile) }
    createSecureContext(tls)
    return tls
  } catch (error) {
    throw new Error(`Cannot use --cert and --key: ${causeOf(error)}`, { cause: error })
  }
}
