// The files that a teacher picks or drops, and the file that a lecture is saved as.

import { isZip, sizeInWords, writeZip, type ZipEntry } from '../../../shared/formats/zip'
import { entriesIn } from '../../../shared/teaching/lectures/bundle'
import { LECTURE_LIMITS } from '../../../shared/teaching/lectures/lecture'
import { download } from '../kit/download'

/** Each with its path within what was picked. */
export type Picked = [path: string, file: File][]

const MOST_FILES = 2_000
export const isPicture = (path: string): boolean =>
  /\.(png|jpe?g|gif|webp|avif|bmp|svg)$/i.test(path)
/** A folder may have anything in it, so only these are read. */
const isOfALecture = (path: string): boolean =>
  isPicture(path) || /\.(md|markdown|mdown|mkd|txt)$/i.test(path)
const isHidden = (path: string): boolean => /(^|\/)(\.|node_modules(\/|$))/.test(path)
const TOO_MANY = `That is more than ${MOST_FILES} files. Choose the lecture’s own folder.`

export const pickedIn = (files: FileList | null): Picked =>
  [...(files ?? [])].map((file) => [file.webkitRelativePath || file.name, file])

/** Call it during the event, after which a browser takes the items away. */
export async function droppedIn({ items, files }: DataTransfer): Promise<Picked> {
  const waiting = [...items].flatMap((item) => item.webkitGetAsEntry() ?? [])
  if (!waiting.some(({ isDirectory }) => isDirectory)) return pickedIn(files)
  const picked: Picked = []
  for (const entry of waiting) {
    if (waiting.length > MOST_FILES) throw new Error(TOO_MANY)
    const path = entry.fullPath.slice(1)
    if (isHidden(path)) continue
    if (entry.isDirectory) waiting.push(...(await inside(entry as FileSystemDirectoryEntry)))
    else
      picked.push([
        path,
        await new Promise((...ends) => (entry as FileSystemFileEntry).file(...ends)),
      ])
  }
  return picked
}

async function inside(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader()
  const all: FileSystemEntry[] = []
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends))
    if (some.length === 0) return all
    all.push(...some)
  }
}

/** Reads them, and looks into any zip that was picked by itself. */
export async function entriesOf(picked: Picked): Promise<ZipEntry[]> {
  const wanted = picked.filter(
    ([path]) => !path.includes('/') || (isOfALecture(path) && !isHidden(path)),
  )
  if (wanted.length > MOST_FILES) throw new Error(TOO_MANY)
  if (wanted.reduce((bytes, [, { size }]) => bytes + size, 0) > LECTURE_LIMITS.bytes)
    throw new Error(
      `That is more than ${sizeInWords(LECTURE_LIMITS.bytes)}. Choose just the lecture and its pictures.`,
    )
  const entries: ZipEntry[] = []
  for (const [path, file] of wanted) {
    const bytes = new Uint8Array(await file.arrayBuffer())
    if (isZip(bytes) && /\.(docx|pptx|odp|odt|key)$/i.test(path))
      throw new Error(
        `${path} cannot be read. A lecture is a Markdown file, whose name ends in .md.`,
      )
    entries.push(...entriesIn(path, bytes))
  }
  return entries
}

/** A zip if it has pictures. `name` has no ending. */
export function saveLecture(
  name: string,
  source: string,
  pictures: Record<string, Uint8Array>,
): void {
  const paths = Object.keys(pictures)
  if (paths.length === 0) return download(`${name}.md`, source, 'text/markdown')
  // A picture may lie above the lecture's folder, and a zip has nothing above its top.
  const depth = Math.max(...paths.map((path) => path.split('../').length - 1))
  const placed = (path: string): string =>
    'lecture/'.repeat(depth + 1 - path.split('../').length) + path.replaceAll('../', '')
  const files = Object.entries({ [`${name}.md`]: source, ...pictures })
  const zip = writeZip(Object.fromEntries(files.map(([path, file]) => [placed(path), file])))
  download(`${name}.zip`, new Blob([zip]), 'application/zip')
}
