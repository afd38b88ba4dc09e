// Pastry's ids and hops in words, for the page and the lessons.

import { firstDigits, hashKey, type Base } from '../../helpers/key-ring'
import type { Hop } from './textbook/pastry-routing'

const DIGITS_SHOWN: Record<Base, number> = { 2: 7, 4: 4, 8: 3, 16: 3 }

/** The first digits of a tab's id or a name's key. */
export const digitsOf = (text: string, base: Base): string =>
  firstDigits(hashKey(text), DIGITS_SHOWN[base], base)

export function whyHop({ rule, row, column }: Hop, name: string, base: Base): string {
  const prefix = firstDigits(hashKey(name), row + 1, base)
  const cell = `row ${row}, column ${column.toString(base)}`
  if (rule === 'leaf') return 'Leaf set: the key is near, and this leaf is the closest to it.'
  if (rule === 'closer') {
    return `Table ${cell} is empty (no tab ${prefix}… is known), so on to a tab closer to the key.`
  }
  const shared = row === 0 ? 'No digit' : row === 1 ? 'One digit' : `${row} digits`
  return `Table ${cell}. ${shared} in common with the key, so on to a tab that starts ${prefix}.`
}
