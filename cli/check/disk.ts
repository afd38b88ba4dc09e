// The teacher's files and folders, as a tree. Nothing is written, and a zip is read only in parts.

import { closeSync, lstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { Bytes } from '../../shared/formats/zip'
import { entryOf, isZipName, type Entry } from '../../shared/teaching/marking/entries'
import { located, readBytes, sizeOf } from '../files'

function inParts(path: string): Bytes {
  return {
    length: sizeOf(path),
    subarray(start, end) {
      const bytes = new Uint8Array(end - start)
      const file = openSync(located(path), 'r')
      try {
        return bytes.subarray(0, readSync(file, bytes, { position: start }))
      } finally {
        closeSync(file)
      }
    },
  }
}

function isFolder(path: string, stat: typeof statSync): boolean {
  try {
    return stat(located(path)).isDirectory()
  } catch {
    // Reading it will say why.
    return false
  }
}

/** Inside a folder, a link to a folder is not followed, since it could lead in a circle. */
export function onDisk(path: string, stat = statSync): Entry {
  const name = basename(located(path))
  if (isFolder(path, stat)) {
    const list = (): Entry[] =>
      readdirSync(located(path)).map((child) => onDisk(join(path, child), lstatSync))
    return { name, path, list }
  }
  return entryOf({ name, path }, (mostBytes) =>
    isZipName(name) ? inParts(path) : readBytes(path, mostBytes, 'a solution'),
  )
}
