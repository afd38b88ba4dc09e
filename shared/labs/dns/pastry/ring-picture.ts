// The tabs on Pastry's ring, for a lesson. Ids have 128 bits, so the wall shows their first digits.

import { firstDigits, hashKey, turnOf, type Base, type Key } from '../../../helpers/key-ring'
import type { Actor, Picture } from '../../../teaching/lessons/lesson'

type Tab = Pick<Actor, 'id' | 'name'>

const FEWEST_DIGITS: Record<Base, number> = { 2: 7, 4: 4, 8: 3, 16: 2 }

export interface IdRing {
  /** Enough first digits that no two tabs look alike. */
  digits(key: Key): string
  idOf(tab: Pick<Tab, 'id'>): string
  /** Only the tabs for which `noteOf` has words are named. A tab at the `top` stays put. */
  picture(
    key: Key,
    noteOf: (tab: Tab) => string | undefined,
    top?: Tab,
  ): Pick<Picture, 'ring' | 'key' | 'onRing'>
}

export function idRing(tabs: readonly Tab[], base: Base): IdRing {
  const inOrder = tabs.map(({ id }) => id).sort((a, b) => (hashKey(a) < hashKey(b) ? -1 : 1))
  let count = FEWEST_DIGITS[base]
  const digits = (key: Key): string => firstDigits(key, count, base)
  const idOf = ({ id }: Pick<Tab, 'id'>): string => digits(hashKey(id))
  while (new Set(tabs.map(idOf)).size < tabs.length) count++
  return {
    digits,
    idOf,
    picture(key, noteOf, top) {
      const turn = (of: Key): number => (turnOf(of) - (top ? turnOf(hashKey(top.id)) : 0) + 1) % 1
      return {
        ring: inOrder,
        key: { label: digits(key), turn: turn(key) },
        onRing: (tab) => ({ id: idOf(tab), turn: turn(hashKey(tab.id)), note: noteOf(tab) }),
      }
    },
  }
}
