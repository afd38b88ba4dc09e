// Finds the pictures that a lecture names among the files that came with it.

import { quote } from '../../../formats/input-error'
import { sizeInWords } from '../../../formats/zip'
import { causeOf } from '../../../protocol/decode'
import { idOf } from '../id-of'
import { LECTURE_LIMITS } from '../lecture'

// Browsers and Node both have these, but shared/ is compiled without either's types.
declare function btoa(octets: string): string
declare function atob(base64: string): string

/** By their paths from the lecture's own folder. A function is called only if its file is named. */
export type PictureFiles = Record<string, Uint8Array | (() => Uint8Array)>

/** By how the file begins, since its name may be wrong. */
const TYPES: Record<string, RegExp> = {
  png: /^\x89PNG/,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8/,
  webp: /^RIFF.{4}WEBP/s,
  avif: /^.{4}ftypavif/s,
  bmp: /^BM/,
  'svg+xml': /^(\xef\xbb\xbf)?\s*(?=<).*<svg[\s>]/s,
}
const CHUNK = 8_192

/** With forward slashes, and no "./" or "folder/..". */
export function tidyPath(path: string): string {
  const parts: string[] = []
  for (const part of path.normalize('NFC').split(/[\\/]+/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop()
    else if (part !== '.' && part !== '') parts.push(part)
  }
  return parts.join('/')
}

function unescaped(url: string): string {
  try {
    return decodeURIComponent(url)
  } catch {
    return url
  }
}

const octetsOf = (bytes: Uint8Array): string =>
  Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, index) =>
    String.fromCharCode(...bytes.subarray(index * CHUNK, (index + 1) * CHUNK)),
  ).join('')

/** An editor reads the lecture again at each key. */
const encoded = new WeakMap<Uint8Array, { id: string; url: string }>()

function encode(bytes: Uint8Array, name: string): { id: string; url: string } {
  const head = octetsOf(bytes.subarray(0, CHUNK))
  const type = Object.keys(TYPES).find((one) => TYPES[one]?.test(head))
  if (!type) throw new Error(`${name} is not a PNG, JPEG, GIF, WebP, AVIF, BMP or SVG file.`)
  const picture = encoded.get(bytes) ?? {
    id: idOf(bytes),
    url: `data:image/${type};base64,${btoa(octetsOf(bytes))}`,
  }
  encoded.set(bytes, picture)
  return picture
}

export class Pictures {
  /** Data URLs, by id. */
  readonly used: Record<string, string> = {}
  /** The paths that were named, whether or not there is such a file. */
  readonly wanted = new Set<string>()
  /** The files that were used. */
  readonly found = new Map<string, Uint8Array>()
  private readonly files: [path: string, file: PictureFiles[string]][]
  private bytes = 0

  constructor(files: PictureFiles) {
    this.files = Object.entries(files).map(([path, bytes]) => [tidyPath(path), bytes])
  }

  /** Returns the picture's id, or throws the reason why it cannot be shown. */
  take(url: string): string {
    const { pictureBytes, bytes: mostBytes } = LECTURE_LIMITS
    const name = `The picture ${quote(url)}`
    const bytes = this.find(url, name)
    if (bytes.length > pictureBytes)
      throw new Error(`${name} is larger than ${sizeInWords(pictureBytes)}. Make it smaller.`)
    const picture = encode(bytes, name)
    if (picture.id in this.used) return picture.id
    if (this.bytes + bytes.length > mostBytes)
      throw new Error(`${name} does not fit: all of them can have ${sizeInWords(mostBytes)}.`)
    this.bytes += bytes.length
    this.used[picture.id] = picture.url
    return picture.id
  }

  private find(url: string, name: string): Uint8Array {
    const [, base64] = /^data:image\/[^,]*;base64,([\w+/]*)={0,2}$/i.exec(url) ?? []
    if (base64) return Uint8Array.from(atob(base64), (octet) => octet.charCodeAt(0))
    if (/^([a-z][a-z\d+.-]+:|\/\/)/i.test(url) && !/^file:/i.test(url))
      throw new Error(`${name} is not fetched. Save it beside the lecture, and name that file.`)
    const paths = [url, unescaped(url), unescaped(url.replace(/[?#].*/, ''))].map(tidyPath)
    for (const path of paths) this.wanted.add(path)
    const lower = (path: string): string => path.toLowerCase()
    const ways: ((file: string, path: string) => boolean)[] = [
      (file, path) => file === path,
      (file, path) => lower(file) === lower(path),
      // Markdown takes the backslash of "img\_a.png" for an escape.
      (file, path) => lower(file).replace(/\/(?=[_(])/g, '') === lower(path),
      // Files that were picked one by one have lost their folders.
      (file, path) => lower(file) === lower(path).replace(/.*\//, ''),
    ]
    for (const fits of ways) {
      const [path, file] = this.files.find(([one]) => paths.some((path) => fits(one, path))) ?? []
      if (path === undefined || !file) continue
      try {
        const bytes = this.found.get(path) ?? (typeof file === 'function' ? file() : file)
        this.found.set(path, bytes)
        return bytes
      } catch (error) {
        throw new Error(`${name} cannot be read. ${causeOf(error)}`, { cause: error })
      }
    }
    throw new Error(`${name} is missing. It must come with the lecture, in its folder or its zip.`)
  }
}
