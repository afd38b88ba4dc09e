// Files, folders and zips as one tree, whether they are on a disk or were dropped on the page.

import {
  isSystemFile,
  listZip,
  type Bytes,
  type UnpackBudget,
  type ZipEntry,
} from '../../formats/zip'
import { groupBy } from '../../helpers/collections'
import { causeOf } from '../../protocol/decode'
import { platformNameOf } from './names'

const INNER_ZIP_BYTES = 50 * 2 ** 20
const ZIPS_DEEP = 4
const FOLDERS_DEEP = 30
const MOST_FILES = 2_000

interface Named {
  name: string
  /** As the teacher would look for it. A zip stands in it as a folder does. */
  path: string
}

export interface FileEntry extends Named {
  /** Throws the cause if it cannot be read. */
  read: (mostBytes: number, budget: UnpackBudget) => Uint8Array
}

/** A zip is a folder too. */
export interface FolderEntry extends Named {
  /** Throws the cause if it cannot be opened. */
  list: (budget: UnpackBudget) => Entry[]
}

export type Entry = FileEntry | FolderEntry

export interface Skipped {
  path: string
  reason: string
}

export const isZipName = (name: string): boolean => /\.zip$/i.test(name)

/** `open` is called only if it is needed, and nothing keeps what it returns. */
export function entryOf(named: Named, open: (mostBytes: number) => Bytes): Entry {
  if (isZipName(named.name))
    return { ...named, list: () => inZip(named.path, listZip(open(Infinity)), 1, 0) }
  return {
    ...named,
    read(mostBytes) {
      const bytes = open(mostBytes)
      if (bytes.length > mostBytes) throw new Error('The file is too large to be a solution.')
      return bytes.subarray(0, bytes.length)
    },
  }
}

/** One level of a zip. Each of `files` has its path from `folder`. */
function inZip(folder: string, files: ZipEntry[], zips: number, folders: number): Entry[] {
  if (folders > FOLDERS_DEEP) throw new Error('Its folders go too deep.')
  const byFirstPart = groupBy(files, ({ path }) => /^[^/]*\/?/.exec(path)?.[0] ?? '')
  return [...byFirstPart].flatMap(([part, within]): Entry[] => {
    if (part === '') return []
    const name = part.replace('/', '')
    const path = `${folder}/${name}`
    if (part.endsWith('/')) {
      const below = (file: ZipEntry): ZipEntry => ({ ...file, path: file.path.slice(part.length) })
      return [{ name, path, list: () => inZip(path, within.map(below), zips, folders + 1) }]
    }
    return within.map(({ read }) => {
      if (!isZipName(name)) return { name, path, read }
      const list = (budget: UnpackBudget): Entry[] => {
        if (zips === ZIPS_DEEP) throw new Error('It is a zip within too many other zips.')
        return inZip(path, listZip(read(INNER_ZIP_BYTES, budget)), zips + 1, folders + 1)
      }
      return { name, path, list }
    })
  })
}

/** A student with only one name may have "." for the other. */
const isHidden = (name: string): boolean =>
  isSystemFile(name) || name === 'node_modules' || (name.startsWith('.') && !platformNameOf(name))

/** In the order of their names, less hidden files and installed packages. */
export function childrenOf(folder: FolderEntry, budget: UnpackBudget): Entry[] {
  return folder
    .list(budget)
    .filter(({ name }) => !isHidden(name))
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))
}

export interface Contents {
  /** `parts` are the names on the way to it, from the entry that was given. */
  files: (FileEntry & { parts: string[] })[]
  unopened: Skipped[]
}

/** Every file at or below these entries. */
export function contentsOf(entries: Entry[], budget: UnpackBudget): Contents {
  const contents: Contents = { files: [], unopened: [] }
  let seen = 0
  const visit = (entry: Entry, above: string[]): void => {
    const parts = [...above, entry.name]
    if (!('list' in entry)) return void contents.files.push({ ...entry, parts })
    try {
      const children = childrenOf(entry, budget)
      if (seen + children.length > MOST_FILES) throw new Error('It holds too many files.')
      seen += children.length
      for (const child of children) visit(child, parts)
    } catch (error) {
      contents.unopened.push({ path: entry.path, reason: causeOf(error) })
    }
  }
  for (const entry of entries) visit(entry, [])
  return contents
}
