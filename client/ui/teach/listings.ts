/**
 * The algorithms' source is a quarter of the page and no lab needs it, so the page does not wait for
 * it. It is fetched at once all the same, as the server may be gone when someone asks to read it.
 */
export const listings: Promise<Record<string, string> | undefined> = import('./source-files').then(
  ({ SOURCE_FILES }) => SOURCE_FILES,
  () => undefined,
)
