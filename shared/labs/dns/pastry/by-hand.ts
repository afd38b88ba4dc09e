// A student routes a query. The textbook file marks the choices, and the student's choice is
// carried out even if it is wrong.

import { firstDigits, type Key } from '../../../helpers/key-ring'
import type { PeerId } from '../../../protocol/basics'
import type { Decision } from '../../../runtime/decision'
import { nextHop, type Hop } from '../textbook/pastry-routing'
import type { Contact, RoutingState } from '../textbook/pastry-state'

/** Enough to tell which of two ids in one class is closer to a key. */
export const DIGITS = 6

export const MISTAKES = {
  answered: 'Answered for a key that is not its own',
  passedOn: 'Passed on a key that is its own',
  notTheLeaf: 'Did not take the closest leaf',
  notTheCell: 'Did not take the id that shares one more digit',
  notTheClosest: 'Did not take the closest id, when its table had no match',
}
const WRONG_HOP = {
  leaf: MISTAKES.notTheLeaf,
  table: MISTAKES.notTheCell,
  closer: MISTAKES.notTheClosest,
}
/** In the words of the lesson's rule, since the student sees no rows or columns. */
const WHY_HOP = {
  leaf: 'The key is near, so the query goes to the leaf that is closest to it.',
  table:
    'The key is beyond your outermost leaves, so the table decides, even if a leaf is closer. Take its id that shares one more first digit with the key than yours does.',
  closer:
    'The key is beyond your outermost leaves, and no id in your table shares one more first digit with it. So take the closest id that shares as many as yours.',
}

/** `route` takes a wrong choice through: a hop, or none to answer here. */
export function whichHop(
  state: RoutingState,
  query: { name: string; key: Key; hops: readonly Hop[] },
  nameOf: (id: PeerId) => string,
  route: (hop: Hop | undefined) => void,
): Decision {
  const { name, key, hops } = query
  const hop = nextHop(state, key, hops)
  const digits = (of: { key: Key }): string => firstDigits(of.key, DIGITS, state.base)
  const listed = (contacts: Contact[]): string => contacts.map(digits).join(' ') || 'none'
  const half = Math.ceil(state.leaves.length / 2)
  const known = state.known().sort((a, b) => (a.key < b.key ? -1 : 1))
  const { row, column } = state.cellFor(key)
  return {
    question: `A query for ${name} has arrived. Where does it go next?`,
    facts: [
      ['Ids are in base', String(state.base)],
      ['Its key', digits(query)],
      ['Your id', digits(state.self)],
      ['Leaves before you', listed(state.leaves.slice(half))],
      ['Leaves after you', listed(state.leaves.slice(0, half))],
      ...(state.leaves.length < state.leafSetSize ? [['Your leaves span', 'the whole ring']] : []),
      ['Your table', listed(state.rows(0, Infinity))],
      ...(hops.at(-1)?.rule === 'leaf' ? [['Last hop', 'by a leaf, so keep to leaves']] : []),
    ],
    choices: [
      ...known.map((contact) => ({
        label: `To ${digits(contact)}, ${nameOf(contact.id)}`,
        mistake: hop ? WRONG_HOP[hop.rule] : MISTAKES.passedOn,
        act: () => route({ from: state.self.id, to: contact.id, rule: 'closer', row, column }),
      })),
      { label: 'It is mine, so I answer', mistake: MISTAKES.answered, act: () => route(undefined) },
    ],
    right: hop ? known.findIndex(({ id }) => id === hop.to) : known.length,
    subject: name,
    why: hop ? WHY_HOP[hop.rule] : 'None of your leaves is closer to the key than you are.',
  }
}
