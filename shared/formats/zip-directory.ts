// The list of files at the end of a zip. Offsets are those of APPNOTE.TXT, sections 4.3 to 4.6.

import { grouped } from '../helpers/wording'
import { fromOctets } from './bytes'
import { crc32 } from './crc32'

/** A `Uint8Array`, or a large file that is read only where it is asked. */
export interface Bytes {
  readonly length: number
  subarray(start: number, end: number): Uint8Array
}

export interface Listing {
  name: string
  method: number
  encrypted: boolean
  link: boolean
  crc: number
  /** As the zip claims. */
  size: number
  packed: () => Bytes
}

const SIGNATURES = { file: 0x04034b50, listing: 0x02014b50, end: 0x06054b50, end64: 0x07064b50 }
const EXTRAS = { zip64: 0x0001, unicodeName: 0x7075 }
const END_BYTES = 22
const LISTING_BYTES = 46
const MOST_ENTRIES = 200_000
/** Stands where the number is too large, and is given in the Zip64 field. */
const SEE_ZIP64 = 0xffffffff
/** Bytes 0x80 to 0xff. */
const CODE_PAGE_437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0'

const damaged = (): Error =>
  new Error('The zip is damaged or cut short. Download or make it again.')

/** Little-endian, as every number in a zip is. */
function numberAt(bytes: Bytes, at: number, width: number): number {
  if (at < 0 || at + width > bytes.length) throw damaged()
  return bytes.subarray(at, at + width).reduceRight((sum, byte) => sum * 256 + byte, 0)
}

export function directoryOf(zip: Bytes): Listing[] {
  const { start, end } = boundsOfDirectory(zip)
  const listings: Listing[] = []
  // The count that the zip gives is not used, since some programs let it wrap at 65,536.
  for (let at = start; at < end;) {
    if (listings.length === MOST_ENTRIES) {
      throw new Error(`The zip has more than ${grouped(MOST_ENTRIES)} files.`)
    }
    const head = zip.subarray(at, Math.min(at + LISTING_BYTES, end))
    if (numberAt(head, 0, 4) !== SIGNATURES.listing) throw damaged()
    const extraAt = at + LISTING_BYTES + numberAt(head, 28, 2)
    const commentAt = extraAt + numberAt(head, 30, 2)
    if (commentAt > end) throw damaged()
    const name = zip.subarray(at + LISTING_BYTES, extraAt)
    listings.push(listingOf(zip, head, name, extrasOf(zip.subarray(extraAt, commentAt))))
    at = commentAt + numberAt(head, 32, 2)
  }
  return listings
}

function boundsOfDirectory(zip: Bytes): { start: number; end: number } {
  // A comment of up to 64 KB may follow the end record.
  const tailAt = Math.max(0, zip.length - END_BYTES - 0xffff)
  const tail = zip.subarray(tailAt, zip.length)
  let at = tail.length - END_BYTES
  while (at >= 0 && numberAt(tail, at, 4) !== SIGNATURES.end) at--
  if (at < 0) throw tailAt === 0 && tail[0] !== 0x50 ? new Error('This is not a zip.') : damaged()
  if (numberAt(tail, at + 4, 2) % 0xffff !== 0) {
    throw new Error('This is one part of a split zip. Make the zip again as one file.')
  }
  const locatorAt = tailAt + at - 20
  const isZip64 = locatorAt >= 0 && numberAt(zip, locatorAt, 4) === SIGNATURES.end64
  const end64At = isZip64 ? numberAt(zip, locatorAt + 8, 8) : 0
  const size = isZip64 ? numberAt(zip, end64At + 40, 8) : numberAt(tail, at + 12, 4)
  const start = isZip64 ? numberAt(zip, end64At + 48, 8) : numberAt(tail, at + 16, 4)
  if (start + size > zip.length) throw damaged()
  return { start, end: start + size }
}

function extrasOf(field: Uint8Array): Map<number, Uint8Array> {
  const extras = new Map<number, Uint8Array>()
  for (let at = 0; at + 4 <= field.length;) {
    const end = at + 4 + numberAt(field, at + 2, 2)
    extras.set(numberAt(field, at, 2), field.subarray(at + 4, end))
    at = end
  }
  return extras
}

function listingOf(
  zip: Bytes,
  head: Uint8Array,
  name: Uint8Array,
  extras: Map<number, Uint8Array>,
): Listing {
  const zip64 = extras.get(EXTRAS.zip64)
  let used = 0
  const wide = (at: number): number => {
    const number = numberAt(head, at, 4)
    return number === SEE_ZIP64 && zip64 ? numberAt(zip64, 8 * used++, 8) : number
  }
  const [size, packedSize, fileAt] = [wide(24), wide(20), wide(42)]
  const unixMode = numberAt(head, 40, 2)
  return {
    name: nameOf(name, extras.get(EXTRAS.unicodeName)),
    method: numberAt(head, 10, 2),
    encrypted: (numberAt(head, 8, 2) & 1) === 1,
    link: (unixMode & 0o170000) === 0o120000,
    crc: numberAt(head, 16, 4),
    size,
    packed() {
      const start = fileAt + 30 + numberAt(zip, fileAt + 26, 2) + numberAt(zip, fileAt + 28, 2)
      if (numberAt(zip, fileAt, 4) !== SIGNATURES.file || start + packedSize > zip.length) {
        throw damaged()
      }
      return { length: packedSize, subarray: (from, to) => zip.subarray(start + from, start + to) }
    },
  }
}

/** macOS writes UTF-8 without setting the flag for it, so the bytes decide. */
function nameOf(plain: Uint8Array, unicode: Uint8Array | undefined): string {
  const isCurrent = unicode && unicode.length > 5 && numberAt(unicode, 1, 4) === crc32(plain)
  const octets = String.fromCharCode(...(isCurrent ? unicode.subarray(5) : plain))
  const utf8 = fromOctets(octets)
  if (!/\p{Cs}/u.test(utf8)) return utf8.normalize()
  return octets.replace(/[\x80-\xff]/g, (octet) => CODE_PAGE_437.charAt(octet.charCodeAt(0) - 0x80))
}
