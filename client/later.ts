// A tab joins and draws the room with the first bundle alone. The rest is fetched behind it and run
// on first use, or once the tab has time: a class must be able to go on after the server has stopped.

import { every } from '../shared/runtime/environment'
import type { Member } from '../shared/runtime/member'

export const NOT_FETCHED =
  'This part of the page could not be fetched. Reload while the server runs.'

/** A tab has time once its links have been direct for this long. */
const LINKED_MS = 2_000
/** On some networks they never are. */
const MOST_WAIT_MS = 10_000
const LOOK_MS = 500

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

/** Puts the files in the browser's cache at once. That cache may be off, so they are also loaded. */
export function fetchPartsBehind(member: Member): void {
  const { life, timeouts } = member
  const files = document.querySelector<HTMLMetaElement>('meta[name="later"]')
  files?.remove()
  for (const file of files?.content.split(' ') ?? [])
    void fetch(file)
      .then((response) => response.arrayBuffer())
      .catch(() => undefined)

  const joinedAt = life.now()
  let linkingAt = joinedAt
  const stop = every(life, LOOK_MS, () => {
    if (member.links().some(({ path }) => path !== 'direct')) linkingAt = life.now()
    const at = Math.min(
      linkingAt + timeouts.scale(LINKED_MS),
      joinedAt + timeouts.scale(MOST_WAIT_MS),
    )
    if (life.now() < at) return
    stop()
    void loadAllParts()
  })
}
