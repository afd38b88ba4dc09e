// Zip files, read and written in memory. The format is PKWARE's APPNOTE.TXT. fflate does the
// compression. Its own reader believes the sizes that a zip claims, and gives up at one bad entry.

import { Inflate, strToU8, zipSync } from 'fflate'
import { grouped } from '../helpers/wording'
import { crc32 } from './crc32'
import { directoryOf, type Bytes, type Listing } from './zip-directory'

export type { Bytes }

const STORED = 0
const DEFLATED = 8
/** Deflate expands at most 1,032 times, so one step overshoots a bound by 4 MB at the most. */
const STEP_BYTES = 4_096
const DAMAGED = 'It is damaged in the zip.'

/** What may still be unpacked. A zip inside a zip is given the same budget. */
export class UnpackBudget {
  private spent = 0

  constructor(private readonly mostBytes = 256 * 2 ** 20) {}

  spend(bytes: number): void {
    this.spent += bytes
    if (this.spent > this.mostBytes) {
      throw new Error(`The zip unpacks to more than ${sizeInWords(this.mostBytes)}.`)
    }
  }
}

export interface ZipEntry {
  /** With forward slashes, and no empty, `.` or `..` part. Two entries may have the same. */
  path: string
  /** Unpacks it now. Throws the cause if it cannot, which does the other entries no harm. */
  read: (mostBytes: number, budget?: UnpackBudget) => Uint8Array
}

export const sizeInWords = (bytes: number): string =>
  bytes >= 2 ** 20
    ? `${grouped(Math.round(bytes / 2 ** 20))} MB`
    : `${grouped(Math.round(bytes / 2 ** 10))} KB`

/** By its first bytes, whatever its name. */
export function isZip(bytes: Bytes): boolean {
  const [p, k, third = 0, fourth] = bytes.subarray(0, 4)
  return p === 0x50 && k === 0x4b && [3, 5, 7].includes(third) && fourth === third + 1
}

/** What macOS and Windows add to a folder, and nobody meant to send. */
export const isSystemFile = (path: string): boolean =>
  /(^|\/)(__MACOSX|\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)(\/|$)/i.test(path)

/**
 * Lists all that a zip holds, and unpacks nothing yet. A folder's path ends in a slash. What is
 * then read counts against `budget`, unless a `read` brings its own. Throws if there is no list.
 */
export function listZip(zip: Bytes, budget = new UnpackBudget()): ZipEntry[] {
  return directoryOf(zip).flatMap((listing) => {
    const parts = listing.name.split(/[\\/]/)
    const path = parts.filter((part) => !['', '.', '..'].includes(part)).join('/')
    if (path === '') return []
    return {
      path: parts.at(-1) === '' ? `${path}/` : path,
      read: (mostBytes, from = budget) => unpack(listing, mostBytes, from),
    }
  })
}

/** The same, less folders and system files. */
export const readZip = (zip: Bytes, budget?: UnpackBudget): ZipEntry[] =>
  listZip(zip, budget).filter(({ path }) => !path.endsWith('/') && !isSystemFile(path))

function unpack(listing: Listing, mostBytes: number, budget: UnpackBudget): Uint8Array {
  if (listing.encrypted) throw new Error('It is locked with a password. Zip it again without one.')
  if (listing.link) throw new Error('It is a link to a file, and not the file itself.')
  if (listing.method !== STORED && listing.method !== DEFLATED) {
    throw new Error(
      `It is packed by method ${listing.method}, and only Deflate can be read. Zip it again with the usual settings.`,
    )
  }
  const tooLarge = `It unpacks to more than ${sizeInWords(mostBytes)}.`
  if (listing.size > mostBytes) throw new Error(tooLarge)
  const bytes = new Uint8Array(listing.size)
  let length = 0
  for (const piece of piecesOf(listing)) {
    budget.spend(piece.length)
    if (length + piece.length > mostBytes) throw new Error(tooLarge)
    if (length + piece.length > bytes.length) throw new Error(DAMAGED)
    bytes.set(piece, length)
    length += piece.length
  }
  if (length < bytes.length || crc32(bytes) !== listing.crc) throw new Error(DAMAGED)
  return bytes
}

/** A little at a time, so that the caller can stop. */
function* piecesOf({ packed, method, size }: Listing): Generator<Uint8Array> {
  try {
    const data = packed()
    // Deflate needs a few bytes for each block, so much more than the size is padding.
    if (data.length > 2 * size + STEP_BYTES) throw new Error(DAMAGED)
    const pieces: Uint8Array[] = []
    const inflate = new Inflate((piece) => pieces.push(piece))
    for (let at = 0; at < data.length; at += STEP_BYTES) {
      const step = data.subarray(at, Math.min(at + STEP_BYTES, data.length))
      if (method === STORED) pieces.push(step)
      else inflate.push(step, at + STEP_BYTES >= data.length)
      yield* pieces.splice(0)
    }
  } catch (error) {
    throw new Error(DAMAGED, { cause: error })
  }
}

/** The same files always give the same bytes. Text and names are written as UTF-8. */
export function writeZip(files: Record<string, string | Uint8Array>): Uint8Array<ArrayBuffer> {
  const entries = Object.entries(files).map(
    ([path, file]) => [path, typeof file === 'string' ? strToU8(file) : file] as const,
  )
  return new Uint8Array(zipSync(Object.fromEntries(entries), { mtime: '2000-01-01T12:00:00' }))
}
