// The page comes in stages: the form, what joining needs, the labs, and the rest. The rest is
// fetched ahead, since a class must be able to go on after the server has stopped, but runs only on
// first use. The build lists each stage's files in the page: see scripts/stages.ts.

import { Signal } from '../shared/runtime/signal'

export const NOT_FETCHED =
  'This part of the page could not be fetched. Reload while the server runs.'

const RETRY_MS = 2_000

/** Whether a stage is late because of the network, or can only come with a reload. */
export type Trouble = 'retrying' | 'failed' | undefined
export const troubleChanged = new Signal<[Trouble]>()

export interface Stage<Part> {
  /** Set once it has run. */
  loaded?: Part
  /** Downloads it, without running it. */
  fetch(): Promise<void>
  /** Waits for as long as it takes. */
  load(): Promise<Part>
}

export function stage<Part>(name: string, run: () => Promise<Part>): Stage<Part> {
  let fetching: Promise<void> | undefined
  const self: Stage<Part> = {
    fetch: () => (fetching ??= insistOn(filesOf(name))),
    // A browser remembers that an import has failed, so the files are put in its cache first.
    load: async () => (self.loaded ??= await self.fetch().then(run).catch(giveUp)),
  }
  return self
}

async function insistOn(files: string[]): Promise<void> {
  const arrive = (): Promise<unknown> => Promise.all(files.map(download)).catch(() => false)
  while (!(await arrive())) {
    troubleChanged.emit('retrying')
    await sleep(RETRY_MS)
  }
  troubleChanged.emit(undefined)
}

function giveUp(error: unknown): Promise<never> {
  console.error(error)
  troubleChanged.emit('failed')
  return new Promise(() => undefined)
}

const parts: (() => unknown)[] = []

/** Returns a function that loads the part once. It gives null on failure, and may be tried again. */
export function later<Part>(load: () => Promise<Part>): () => Promise<Part | null> {
  let loading: Promise<Part | null> | undefined
  const get = (): Promise<Part | null> =>
    (loading ??= load().catch(() => {
      loading = undefined
      return null
    }))
  parts.push(get)
  return get
}

/** Loading a part may name further parts, so this goes on until there are no more. */
export async function loadAllParts(): Promise<void> {
  while (parts.length > 0) await Promise.all(parts.splice(0).map((get) => get()))
}

const unfetched = ['panels', 'rest']

/**
 * Puts the files in the browser's cache, one at a time. If that will not keep them, they are loaded
 * at once. No lab works without its panel, so only the rest waits for its `turn`.
 */
export async function fetchPartsBehind(turn?: () => Promise<void>): Promise<void> {
  try {
    for (const name of unfetched.splice(0))
      for (const file of filesOf(name)) {
        if (await isCached(file)) continue
        if (name === 'rest') await turn?.()
        await download(file)
        if (!(await isCached(file))) throw new Error(`The browser has not kept ${file}.`)
      }
  } catch {
    await turn?.()
    await loadAllParts()
  }
}

export const sleep = (ms: number): Promise<void> => new Promise((wake) => setTimeout(wake, ms))

export function filesOf(stage: string): string[] {
  return document.querySelector<HTMLMetaElement>(`meta[name=${stage}]`)?.content.split(' ') ?? []
}

/** Throws only where another try may do better. A file that is gone will not come back. */
async function download(file: string): Promise<void> {
  const response = await fetch(file)
  if (response.status >= 500) throw new Error(`The server could not give ${file}.`)
  await response.arrayBuffer()
}

async function isCached(file: string): Promise<boolean> {
  const kept = await fetch(file, { cache: 'only-if-cached', mode: 'same-origin' }).catch(() => null)
  await kept?.body?.cancel()
  return kept?.ok ?? false
}
