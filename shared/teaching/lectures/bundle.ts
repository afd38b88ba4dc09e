// A lecture comes as a file, as a folder or as a zip.

import { listed } from '../../formats/warnings'
import { isSystemFile, isZip, readZip, UnpackBudget, type ZipEntry } from '../../formats/zip'
import { LECTURE_LIMITS } from './lecture'
import type { PictureFiles } from './read'
import { tidyPath } from './reader/pictures'

/** UTF-8 needs at most three bytes for each unit of a string's length. */
export const MARKDOWN_BYTES = LECTURE_LIMITS.chars * 3 + 3

/** What `readLecture` takes. */
export interface Bundle {
  path: string
  markdown: Uint8Array
  pictures: PictureFiles
}

const MARKDOWN = /\.(md|markdown|mdown|mkd)(\.txt)?$/i
const NOT_A_LECTURE = /(^|\/)(readme|licen[cs]e|changelog|contributing)\.[^/]*$/i

/** A file that is in memory, as one of a folder. */
export const entryOf = (path: string, bytes: Uint8Array): ZipEntry => ({ path, read: () => bytes })

/** Only the lecture and the pictures that it names are ever unpacked. */
export function entriesIn(path: string, bytes: Uint8Array): ZipEntry[] {
  return isZip(bytes)
    ? readZip(bytes, new UnpackBudget(LECTURE_LIMITS.bytes))
    : [entryOf(path, bytes)]
}

/** The paths of the files that may be lectures. */
export function lecturesAmong(entries: readonly ZipEntry[]): string[] {
  const paths = entries.map(({ path }) => path).filter((path) => !isSystemFile(path))
  const likeliestFirst = [
    paths.filter((path) => MARKDOWN.test(path) && !NOT_A_LECTURE.test(path)),
    paths.filter((path) => MARKDOWN.test(path)),
    paths.filter((path) => /\.txt$/i.test(path) || paths.length === 1),
  ]
  return likeliestFirst.find((some) => some.length > 0)?.sort() ?? []
}

function pathFrom(folder: string[], path: string): string {
  const parts = tidyPath(path).split('/')
  const differs = folder.findIndex((part, at) => part !== parts[at])
  const shared = differs < 0 ? folder.length : differs
  return [...folder.slice(shared).map(() => '..'), ...parts.slice(shared)].join('/')
}

/** Without `chosen`, there must be just one lecture. Throws the cause. */
export function bundleOf(entries: readonly ZipEntry[], chosen?: string): Bundle {
  const paths = chosen === undefined ? lecturesAmong(entries) : [chosen]
  if (paths.length > 1) throw new Error(`There are several lectures: ${listed(paths)}. Pick one.`)
  const file = entries.find(({ path }) => path === paths[0])
  if (!file) throw new Error('There is no lecture here. It is a file whose name ends in .md.')
  const folder = tidyPath(file.path).split('/').slice(0, -1)
  const pictures = entries
    .filter((entry) => entry !== file)
    .map(({ path, read }) => [pathFrom(folder, path), () => read(LECTURE_LIMITS.pictureBytes)])
  return {
    path: file.path,
    markdown: file.read(MARKDOWN_BYTES),
    pictures: Object.fromEntries(pictures),
  }
}
