// A tab joins and draws the room with the first bundle alone. The rest is fetched behind it, since
// a class must be able to go on after the server has stopped, but runs only on first use.

export const NOT_FETCHED =
  'This part of the page could not be fetched. Reload while the server runs.'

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

/** Puts the files in the browser's cache. If that will not keep them, they are loaded at once. */
export async function fetchPartsBehind(): Promise<void> {
  const list = document.querySelector<HTMLMetaElement>('meta[name="later"]')
  list?.remove()
  await Promise.all(list?.content.split(' ').map(cache) ?? []).catch(loadAllParts)
}

async function cache(file: string): Promise<void> {
  if (await isCached(file)) return
  await (await fetch(file)).arrayBuffer()
  if (!(await isCached(file))) throw new Error(`The browser has not kept ${file}.`)
}

async function isCached(file: string): Promise<boolean> {
  const kept = await fetch(file, { cache: 'only-if-cached', mode: 'same-origin' }).catch(() => null)
  await kept?.body?.cancel()
  return kept?.ok ?? false
}
