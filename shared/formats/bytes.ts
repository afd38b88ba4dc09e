// DNS and LDAP values are bytes, and nearly always UTF-8. They are kept as strings in which a byte
// that is not UTF-8 stands as a lone surrogate (U+DC80 to U+DCFF), so that none is ever lost.

const STRAY = 0xdc00
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g

/** One character for each byte, as `btoa` takes them. */
export function toOctets(text: string): string {
  return text.replace(/\P{ASCII}/gu, (character) => {
    const code = character.codePointAt(0) ?? 0
    if (code >= STRAY + 0x80 && code <= STRAY + 0xff) return String.fromCharCode(code - STRAY)
    return encodeURIComponent(/\p{Cs}/u.test(character) ? '\ufffd' : character).replace(
      /%(..)/g,
      (_, hex: string) => String.fromCharCode(parseInt(hex, 16)),
    )
  })
}

/** The reverse of `toOctets`. */
export function fromOctets(octets: string): string {
  return octets.replace(SEQUENCE, (sequence) => {
    const bytes = [...sequence].map((octet) => octet.charCodeAt(0))
    const strays = String.fromCharCode(...bytes.map((byte) => STRAY + byte))
    if (bytes.length === 1) return strays
    try {
      return decodeURIComponent(bytes.map((byte) => `%${byte.toString(16)}`).join(''))
    } catch {
      return strays
    }
  })
}

/** Writes every byte of the characters that match as an escape. */
export function escapeBytes(
  text: string,
  unsafe: RegExp,
  escape: (byte: number) => string,
): string {
  return text.replace(unsafe, (match) =>
    [...toOctets(match)].map((octet) => escape(octet.charCodeAt(0))).join(''),
  )
}

/** As LDAP escapes them: a backslash and two hex digits for each byte. */
export const escapeHex = (text: string, unsafe: RegExp): string =>
  escapeBytes(text, unsafe, (byte) => `\\${byte.toString(16).padStart(2, '0')}`)

export const bytesOfHex = (hex: string): number[] =>
  (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16))
