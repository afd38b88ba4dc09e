import { readFileSync } from 'node:fs'
import { isIP } from 'node:net'
import { createSecureContext } from 'node:tls'
import { parseArgs, type ParseArgsConfig } from 'node:util'
import { causeOf, demand } from '../shared/protocol/decode'
import type { IceServer } from '../shared/protocol/signaling'
import { RoomCode } from '../shared/protocol/text'
import type { GatewayPlace, GatewayPlaces } from '../signaling-server/gateways/open'
import { refuseSwallowedFlags } from './swallowed-flags'

export const HELP = `Options of cohort serve:

  --port N             the port for the page, signaling and STUN (default 3000; 0 picks one)
  --lecture FILE       offer this lecture (a file, folder or zip) to the teacher
  --stun URL           also use this STUN server, as stun:HOST[:PORT]; may be repeated
  --turn URL           also use this TURN server, as turn:HOST[:PORT]; may be repeated
  --turn-user NAME     the TURN server's user name
  --turn-password P    its password (every tab in a room can read it)
  --cert FILE          serve HTTPS with this PEM certificate
  --key FILE           and this PEM private key
  --redis URL          share rooms with other processes, as redis://HOST[:PORT]
  --dns-port N         answer DNS queries on this port (UDP and TCP) from the tabs of one room
  --dns-room CODE      that room
  --dns-address IP     listen for them on this address (default 127.0.0.1, this machine only)
  --ldap-port N        answer LDAP searches on this port from the directory of one room
  --ldap-room CODE     that room
  --ldap-address IP    listen for them on this address (default 127.0.0.1, this machine only)
  -h, --help           show this text`

export interface Options extends GatewayPlaces {
  help: boolean
  port: number
  iceServers: IceServer[]
  tls?: { cert: Buffer; key: Buffer }
  redisUrl?: string
  lectureFile?: string
}

const FLAGS = {
  port: { type: 'string', default: '3000' },
  lecture: { type: 'string' },
  stun: { type: 'string', multiple: true, default: [] },
  turn: { type: 'string', multiple: true, default: [] },
  'turn-user': { type: 'string' },
  'turn-password': { type: 'string' },
  cert: { type: 'string' },
  key: { type: 'string' },
  redis: { type: 'string' },
  'dns-port': { type: 'string' },
  'dns-room': { type: 'string' },
  'dns-address': { type: 'string' },
  'ldap-port': { type: 'string' },
  'ldap-room': { type: 'string' },
  'ldap-address': { type: 'string' },
  help: { type: 'boolean', short: 'h', default: false },
} satisfies ParseArgsConfig['options']

/** npm has settings of these names, which a user may have set for the registry. */
const NPM_SETTINGS = ['cert', 'key']

/** Throws an Error whose message is fit to show. */
export function parseOptions(args: string[], env = process.env): Options {
  const { tokens, positionals } = parseArgs({
    args,
    options: FLAGS,
    allowPositionals: true,
    tokens: true,
  })
  if (!tokens.some(({ kind }) => kind === 'option')) {
    const flags = Object.keys(FLAGS).filter((flag) => !NPM_SETTINGS.includes(flag))
    refuseSwallowedFlags(flags, positionals, env)
  }
  const { values } = parseArgs({ args, options: FLAGS })
  const { 'turn-user': username, 'turn-password': credential } = values
  if (values.turn.length > 0 && !(username && credential)) {
    throw new Error('--turn needs --turn-user and --turn-password.')
  }
  if (values.redis !== undefined && !/^rediss?:\/\/./.test(values.redis)) {
    throw new Error('--redis takes an address like redis://127.0.0.1:6379.')
  }
  return {
    help: values.help,
    port: portNumber('--port', values.port),
    iceServers: [
      ...values.stun.map((url) => ({ urls: iceUrl('stun', url) })),
      ...values.turn.map((url) => ({ urls: iceUrl('turn', url), username, credential })),
    ],
    tls: readTls(values.cert, values.key),
    redisUrl: values.redis,
    lectureFile: values.lecture,
    dns: readGateway('dns', values['dns-port'], values['dns-room'], values['dns-address']),
    ldap: readGateway('ldap', values['ldap-port'], values['ldap-room'], values['ldap-address']),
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

function readGateway(
  flag: 'dns' | 'ldap',
  port?: string,
  room?: string,
  address?: string,
): GatewayPlace | undefined {
  if (port === undefined && room === undefined && address === undefined) return undefined
  if (port === undefined || room === undefined) {
    throw new Error(
      `The ${flag.toUpperCase()} gateway needs both --${flag}-port and --${flag}-room.`,
    )
  }
  if (address !== undefined && !isIP(address)) {
    throw new Error(`--${flag}-address takes an IP address like 0.0.0.0, not "${address}".`)
  }
  return {
    port: portNumber(`--${flag}-port`, port),
    room: demand(RoomCode, room),
    address: address ?? '127.0.0.1',
  }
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
