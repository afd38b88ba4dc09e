// Turns an act's messages into few enough arrows to follow from the back row.

import { groupBy } from '../../helpers/collections'
import type { PeerId } from '../../protocol/basics'
import type { Arrow as PictureArrow } from '../problems/picture'
import type { Arrow } from './beat'
import type { Sent } from './lesson'

/** More messages than this, of one type between two tabs in one beat, become one arrow. */
const MOST_ALIKE = 3

/** A message as the class has been told of it. Beats count from 0. */
export interface Told {
  message: Sent
  label: string
  dashed: boolean
  fate: Arrow['fate']
  /** The beat that first drew it, and the one that drew its fate. */
  sentIn: number
  fateIn: number
}

/** One arrow, which is drawn where the first of its messages went. */
export type Bundle = Told & { count: number }

export const typeName = (type: string): string => type.replace(/^ring-/, '').toUpperCase()

/** `placeOf` may give several tabs one place. Messages within a place are left out. */
export function bundled(told: Told[], placeOf: (tab: PeerId) => string): Bundle[] {
  const between = told.filter(({ message }) => placeOf(message.from) !== placeOf(message.to))
  const alike = groupBy(between, ({ message: { from, to, type }, fate, sentIn, fateIn }) =>
    [placeOf(from), placeOf(to), type, fate, sentIn, fateIn].join(),
  )
  return [...alike.values()].flatMap((all): Bundle[] => {
    const [first] = all
    const channels = new Set(all.map(({ message }) => `${message.from} ${message.to}`))
    if (!first || (channels.size === 1 && all.length <= MOST_ALIKE))
      return all.map((one) => ({ ...one, count: 1 }))
    const label = all.every(({ label }) => label === first.label)
      ? first.label
      : typeName(first.message.type)
    return [{ ...first, label, count: all.length }]
  })
}

export function arrowOf(bundle: Bundle, from: string, to: string): PictureArrow {
  const { label, count, fate, dashed } = bundle
  return {
    from,
    to,
    label: (count > 1 ? `${label} ×${count}`.trim() : label) || undefined,
    style: fate === 'lost' ? 'lost' : dashed ? 'marker' : undefined,
    waiting: fate === 'waiting' || undefined,
  }
}
