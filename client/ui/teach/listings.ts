import { later } from '../../later'

/** The source files and their highlighter. */
export const listings = later(() => import('./source-files'))
