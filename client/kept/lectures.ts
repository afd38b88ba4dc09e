// The lectures that a teacher has opened or written here. They are kept until they are deleted.
//
// The text is in `localStorage`, which has each key press at once. The pictures are in IndexedDB,
// by their content, so that copies of a lecture share them.

import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex } from '@noble/hashes/utils.js'
import * as v from 'valibot'
import { randomHex } from '../transport/environment'
import { Shelf } from './shelf'
import { forgetFile, keepFile, keptFile } from './work-storage'

const KeptLecture = v.object({
  version: v.literal(1),
  usedAt: v.number(),
  title: v.string(),
  /** Its file's name, if it came from one. */
  name: v.optional(v.string()),
  source: v.string(),
  /** For each path, the key of that picture. */
  pictures: v.record(v.string(), v.string()),
})
export type Content = Omit<v.InferOutput<typeof KeptLecture>, 'version' | 'usedAt'>

export const keptLectures = new Shelf('cohort.lectures.', KeptLecture)

/** Returns its id. The very same lecture is not kept twice. */
export function addLecture(content: Content): string {
  const isSame = ({ source, pictures }: Content): boolean =>
    source === content.source &&
    Object.entries(pictures).every(([path, key]) => (content.pictures[path] ?? key) === key)
  const twin = keptLectures.all().find(isSame)
  const id = twin?.id ?? randomHex(6)
  const pictures = { ...twin?.pictures, ...content.pictures }
  keptLectures.write(id, { ...content, pictures, version: 1, usedAt: Date.now() })
  return id
}

/** Returns its id. If another tab has changed it since `before`, this is a new one, and both are kept. */
export function changeLecture(id: string, before: Content, after: Content): string {
  const now = keptLectures.read(id)
  if (now?.source !== before.source) return addLecture(after)
  const pictures = { ...now.pictures, ...after.pictures }
  keptLectures.write(id, { ...after, pictures, version: 1, usedAt: Date.now() })
  return id
}

export function deleteLecture(id: string): void {
  const keys = Object.values(keptLectures.read(id)?.pictures ?? {})
  keptLectures.write(id, undefined)
  const inUse = keptLectures.all().flatMap(({ pictures }) => Object.values(pictures))
  for (const key of keys) if (!inUse.includes(key)) forgetFile(key)
}

export async function keepPictures(
  files: Record<string, Uint8Array>,
): Promise<Content['pictures']> {
  const keys: [string, string][] = []
  for (const [path, bytes] of Object.entries(files)) {
    const key = bytesToHex(sha256(bytes))
    await keepFile(key, bytes)
    keys.push([path, key])
  }
  return Object.fromEntries(keys)
}

/** A picture that the browser has lost is left out, and so is reported as missing. */
export async function picturesFrom(keys: Content['pictures']): Promise<Record<string, Uint8Array>> {
  const files: [string, Uint8Array][] = []
  for (const [path, key] of Object.entries(keys)) {
    const bytes = await keptFile(key)
    if (bytes) files.push([path, bytes])
  }
  return Object.fromEntries(files)
}
