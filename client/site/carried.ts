/**
 * The lectures that a static site or the one file carries, as JSON. Such a page has no server, and
 * so no rooms. It is read at once, because drawing the page empties its body.
 */
export const CARRIED: string | undefined = import.meta.env.SSR
  ? undefined
  : (document.getElementById('lectures')?.textContent ?? undefined)
