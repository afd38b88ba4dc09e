// Checks each type's data, and writes it one way only, so that equal records compare equal.

import { grouped } from '../../helpers/wording'
import { fromOctets } from '../bytes'
import { quote } from '../input-error'
import { parseIpv4, parseIpv6 } from './addresses'
import { fromGeneric, isGeneric, type Field } from './generic-data'
import { parseName, withDot } from './names'
import { DNS_LIMITS, type RecordType } from './records'
import { escapeDecimal, escapeOctets, scanLine, unescape, type Token } from './tokens'

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3_600, d: 86_400, w: 604_800 }
const STRING_BYTES = 255

const FIELDS: Record<Exclude<RecordType, 'TXT'>, Record<string, Field>> = {
  A: { address: 'ipv4' },
  AAAA: { address: 'ipv6' },
  CNAME: { target: 'name' },
  MX: { preference: 'short', host: 'name' },
  NS: { host: 'name' },
  PTR: { target: 'name' },
  SOA: {
    server: 'name',
    mailbox: 'name',
    serial: 'serial',
    refresh: 'period',
    retry: 'period',
    expire: 'period',
    minimum: 'period',
  },
  SRV: { priority: 'short', weight: 'short', port: 'short', target: 'name' },
}

export const EXAMPLE_DATA: Record<RecordType, string> = {
  A: '192.0.2.7',
  AAAA: '2001:db8::7',
  CNAME: 'www.example.org.',
  MX: '10 mail.example.org.',
  NS: 'ns1.example.org.',
  PTR: 'www.example.org.',
  SOA: 'ns1.example.org. admin.example.org. 1 2h 15m 2w 1m',
  SRV: '0 5 5060 sip.example.org.',
  TXT: '"any text"',
}

/** Seconds, from a number or from units as in 1h30m. */
export function parsePeriod(text: string, what = 'TTL'): number {
  const parts = /^(\d+[smhdw])*\d*$/i.test(text) ? [...text.matchAll(/(\d+)(\D?)/g)] : []
  const seconds = parts.reduce(
    (sum, [, digits, unit = '']) => sum + Number(digits) * (SECONDS[unit.toLowerCase()] ?? 1),
    0,
  )
  if (parts.length > 0 && seconds <= DNS_LIMITS.ttl) return seconds
  throw new Error(
    `The ${what} ${quote(text)} must be whole seconds up to ${DNS_LIMITS.ttl}, or a time like 1h30m.`,
  )
}

/** One record's data on its own, where every name is taken to be complete. */
export function parseDataText(type: RecordType, text: string): string {
  if (text.length > 4 * DNS_LIMITS.dataChars) throw tooLong()
  const tokens: Token[] = []
  let open = false
  for (const line of text.split(/[\r\n]+/)) {
    const scanned = scanLine(line, open)
    if (scanned.comment && type === 'TXT' && !scanned.tokens.slice(-1)[0]?.quoted) {
      throw new Error('A “;” starts a comment. Put text that contains one in quotes.')
    }
    tokens.push(...scanned.tokens)
    open = scanned.open
  }
  if (open) throw new Error('A “(” is opened and never closed.')
  return parseData(type, tokens, parseName)
}

export function parseData(
  type: RecordType,
  written: readonly Token[],
  completeName: (text: string) => string,
): string {
  const tokens = isGeneric(written)
    ? fromGeneric(written, type === 'TXT' ? 'strings' : Object.values(FIELDS[type]))
    : written
  const example = `as in ${EXAMPLE_DATA[type]}`
  if (type === 'TXT') {
    if (tokens.length === 0) throw new Error(`TXT data needs some text, ${example}`)
    const data = tokens.map(({ text }) => parseString(text)).join(' ')
    if (data.length > DNS_LIMITS.dataChars) throw tooLong()
    return data
  }
  const fields = Object.entries(FIELDS[type])
  if (tokens.length !== fields.length) {
    const wanted = fields.map(([what]) => what).join(', ')
    const found = tokens.length > 0 ? quote(tokens.map(({ text }) => text).join(' ')) : 'nothing'
    throw new Error(`Found ${found}, but ${type} data is: ${wanted}, ${example}`)
  }
  const parsed = fields.map(([what, field], index) => {
    const text = tokens[index]?.text ?? ''
    if (field === 'ipv4') return parseIpv4(text).join('.')
    if (field === 'ipv6') return parseIpv6(text)
    if (field === 'name') return withDot(completeName(text))
    if (field === 'period') return parsePeriod(text, `${type} ${what}`)
    const most = field === 'short' ? 0xffff : 0xffffffff
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text)
    throw new Error(`The ${type} ${what} ${quote(text)} must be a whole number from 0 to ${most}.`)
  })
  return parsed.join(' ')
}

/** Cuts each TXT string that is too long for DNS into several, which readers join again. */
export function splitLongStrings(tokens: readonly Token[]): readonly Token[] {
  if (isGeneric(tokens)) return tokens
  if (tokens.length > DNS_LIMITS.dataChars) throw tooLong()
  return tokens.flatMap((token) => {
    if (token.text.length > 4 * DNS_LIMITS.dataChars) throw tooLong()
    const pieces = unescape(token.text).match(new RegExp(`.{1,${STRING_BYTES}}`, 'gs')) ?? []
    if (pieces.length < 2) return [token]
    return pieces.map((piece) => ({ text: escapeOctets(piece), quoted: true }))
  })
}

function tooLong(): Error {
  return new Error(`A record's data can have at most ${grouped(DNS_LIMITS.dataChars)} characters.`)
}

function parseString(text: string): string {
  if (text.length > DNS_LIMITS.dataChars) throw tooLong()
  const octets = unescape(text)
  if (octets.length > STRING_BYTES) {
    throw new Error(`A TXT string has at most ${STRING_BYTES} bytes. Split it: "first" "second"`)
  }
  return `"${escapeDecimal(fromOctets(octets).replace(/["\\]/g, '\\$&'), /[\p{Cc}\p{Cs}]/gu)}"`
}
