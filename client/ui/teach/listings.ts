import { later } from '../../later'

/**
 * No lab needs the source files or their highlighter, so the page does not wait for them. They are
 * fetched at once all the same, because the server may be gone when someone asks to read them.
 */
export const listings = later(() => import('./source-files'))
