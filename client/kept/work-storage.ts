// Where a browser stores a seat's work.
//
// `localStorage` has a write the moment that it is made, but holds only a few megabytes. IndexedDB
// holds far more, but a page that ends may lose a write. So urgent copies go to the first and the
// others to the second, and a tab reads both.

import { createStore, del, get, promisifyRequest, set, update } from 'idb-keyval'
import type { PeerId } from '../../shared/protocol/basics'
import { decode } from '../../shared/protocol/decode'
import { StoredCopy } from '../../shared/protocol/stored-copy'
import type { SeatStorage } from '../../shared/runtime/kept/keeper'
import { keysFrom, readText, reportTrouble, writeText } from '../storage'

const COPIES = 'cohort.copy.'
/** A larger copy stays in `localStorage` only until IndexedDB has it. */
const LARGE_CHARS = 200_000
const OPENING_MS = 5_000

const database = createStore('cohort', 'copies')
/** What could not be stored, or not yet. It still serves a tab that changes groups. */
const unstored = new Map<string, string>()

const prefixOf = (work: string): string => `${COPIES}${work}/`
const rangeOf = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`)
const holderKey = (work: string): string => `cohort.holder.${work}`

/** For a node that is nobody's seat. */
export const NO_STORAGE: SeatStorage = {
  found: [],
  write: () => undefined,
  remove: () => undefined,
  afterStep: () => undefined,
  isTakenOver: () => false,
}

/** The copies of that work in IndexedDB, or undefined if it does not answer. */
export async function readDatabase(work: string): Promise<string[] | undefined> {
  const read = async (): Promise<string[]> =>
    database('readonly', (store) => promisifyRequest(store.getAll(rangeOf(prefixOf(work)))))
  const timedOut = new Promise<undefined>((resolve) => setTimeout(resolve, OPENING_MS))
  return Promise.race([read().catch(() => undefined), timedOut])
}

/** The tab that has that work, or had it last. */
export function holderOf(work: string): PeerId | undefined {
  return readText('localStorage', holderKey(work))
}

/** Hands the work to this tab. Any earlier tab that has it will stop before its next step. */
export function takeWork(work: string, tab: PeerId, inDatabase: string[] | undefined): SeatStorage {
  const prefix = prefixOf(work)
  writeText('localStorage', holderKey(work), undefined)
  writeText('localStorage', holderKey(work), tab)
  const texts = [
    ...(inDatabase ?? []),
    ...keysFrom('localStorage', prefix).map((key) => readText('localStorage', key) ?? ''),
    ...[...unstored].flatMap(([key, json]) => (key.startsWith(prefix) ? json : [])),
  ]
  return {
    found: texts.flatMap((text) => decode(StoredCopy, text) ?? []),
    write: (key, json, urgent) => write(prefix + key, json, urgent, inDatabase !== undefined),
    remove: (key) => remove(prefix + key),
    afterStep: (action) => queueMicrotask(action),
    isTakenOver: () => (holderOf(work) ?? tab) !== tab,
  }
}

/** A database that could not be read is left alone, since it may hold more than this tab has. */
function write(key: string, json: string, urgent: boolean, hasDatabase: boolean): void {
  const isSafe = (urgent || !hasDatabase) && writeText('localStorage', key, json)
  unstored.delete(key)
  if (isSafe && (json.length <= LARGE_CHARS || !hasDatabase)) return
  // An old log is worse than none: its owner would deny what it has promised since.
  if (urgent && !isSafe) writeText('localStorage', key, undefined)
  unstored.set(key, json)
  if (!hasDatabase) return reportTrouble()
  const isLatest = (): boolean => unstored.get(key) === json
  const store = async (): Promise<void> => {
    await set(key, json, database)
    if (isLatest() && unstored.delete(key)) writeText('localStorage', key, undefined)
  }
  store().catch(() => isSafe || reportTrouble())
}

function remove(key: string): void {
  unstored.delete(key)
  writeText('localStorage', key, undefined)
  void (async () => del(key, database))().catch(() => undefined)
}

/** Any tab that still has that work stops, since it could otherwise store a part of it again. */
export function stopHolder(work: string): void {
  writeText('localStorage', holderKey(work), 'nobody')
}

/** Without `work`, forgets everyone's. */
export async function forgetWork(work?: string): Promise<void> {
  const prefix = work ? prefixOf(work) : COPIES
  for (const key of keysFrom('localStorage', prefix)) writeText('localStorage', key, undefined)
  if (work) writeText('localStorage', holderKey(work), undefined)
  const forget = async (): Promise<void> =>
    database('readwrite', (store) => {
      store.delete(rangeOf(prefix))
      return promisifyRequest(store.transaction)
    })
  await forget().catch(() => undefined)
}

/** Makes room in `localStorage` for the classes to come. */
export async function moveToDatabase(work: string): Promise<void> {
  const storedAt = (json?: string): number => decode(StoredCopy, json ?? '')?.storedAt ?? -1
  for (const key of keysFrom('localStorage', prefixOf(work))) {
    const json = readText('localStorage', key) ?? ''
    await update<string>(key, (old = '') => (storedAt(old) > storedAt(json) ? old : json), database)
    if (readText('localStorage', key) === json) writeText('localStorage', key, undefined)
  }
}

/** Files that belong to no seat, such as a lecture's pictures. They go when everyone's work does. */
const FILES = prefixOf('files')
const unstoredFiles = new Map<string, Uint8Array>()

export async function keepFile(key: string, bytes: Uint8Array): Promise<void> {
  try {
    await set(FILES + key, bytes, database)
  } catch {
    unstoredFiles.set(key, bytes)
    reportTrouble()
  }
}

export async function keptFile(key: string): Promise<Uint8Array | undefined> {
  const read = async (): Promise<Uint8Array | undefined> => get(FILES + key, database)
  return unstoredFiles.get(key) ?? read().catch(() => undefined)
}

export const forgetFile = (key: string): void => remove(FILES + key)
