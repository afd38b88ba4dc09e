// Reads a lecture from a file, a folder or a zip on disk.

import { readdirSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { COURSE } from '../shared/cohort'
import { isZip, sizeInWords, type ZipEntry } from '../shared/formats/zip'
import { KINDS } from '../shared/labs/problems'
import { bundleOf, entriesIn, entryOf, type Bundle } from '../shared/teaching/lectures/bundle'
import { LECTURE_LIMITS } from '../shared/teaching/lectures/lecture'
import { catalogueOf, readLecture, type Reading } from '../shared/teaching/lectures/read'
import { located, readBytes } from './files'

const CATALOGUE = catalogueOf(COURSE, KINDS)
const MOST_FILES = 10_000

const onDisk = (folder: string, path: string): ZipEntry => ({
  path,
  read: (most) => readBytes(join(folder, path), most, `in a lecture, at over ${sizeInWords(most)}`),
})

/** The nearest first. It goes into the folders for which `enters` is true, and follows no link to one. */
function filesIn(folder: string, enters: (path: string) => boolean): ZipEntry[] {
  const folders = ['']
  const files: ZipEntry[] = []
  for (const inner of folders) {
    if (files.length > MOST_FILES) break
    for (const entry of readdirSync(located(join(folder, inner)), { withFileTypes: true })) {
      const path = inner + entry.name
      if (!entry.isDirectory()) files.push(onDisk(folder, path))
      else if (enters(path)) folders.push(`${path}/`)
    }
  }
  return files
}

function bundleAt(path: string): Bundle {
  if (statSync(located(path), { throwIfNoEntry: false })?.isDirectory())
    return bundleOf(filesIn(path, (inner) => !/(^|\/)(\.|node_modules$)/.test(inner)))
  const { bytes: most } = LECTURE_LIMITS
  const bytes = readBytes(path, most, `a lecture, which has at most ${sizeInWords(most)}`)
  const name = basename(path)
  if (isZip(bytes)) return bundleOf(entriesIn(name, bytes))
  // The file may lie in a home folder, of which only what it names is looked at.
  const wanted = readLecture(bytes, CATALOGUE).wanted.map((one) => one.toLowerCase())
  const isWanted = (inner: string): boolean =>
    wanted.some((one) => one.startsWith(inner.normalize('NFC').toLowerCase()))
  const beside = wanted.length > 0 ? filesIn(dirname(path), isWanted) : []
  return bundleOf([entryOf(name, bytes), ...beside], name)
}

/** Throws if there is nothing to read. Mistakes in the lecture itself are in what it returns. */
export function lectureAt(path: string): Reading & Pick<Bundle, 'path' | 'markdown'> {
  const { pictures, ...file } = bundleAt(path)
  return { ...file, ...readLecture(file.markdown, CATALOGUE, pictures) }
}
