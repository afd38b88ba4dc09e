// The lesson in which every tab sends a message to the superpeer of one key.

import { groupBy } from '../../helpers/collections'
import {
  closest,
  firstDigits,
  hashKey,
  sharedDigits,
  stepsBetween,
  type Key,
} from '../../helpers/key-ring'
import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Script } from '../../teaching/lessons/lesson'
import type { Grid } from '../../teaching/problems/picture'
import { idRing, type DnsCommands } from '../dns/lab'
import type { SuperpeerCommands } from './commands'
import { reservedBits, superpeerKey } from './textbook/superpeers'

export type Commands = { superpeers: SuperpeerCommands; dns: DnsCommands }
type Tab = Actor<Commands>

/** With many keys and base 16, some key's first digit is shared by no tab, or by several. */
const [COUNT, BASE] = [32, 16] as const
const BITS = reservedBits(COUNT)
const TEXTS_TRIED = 100
const MOST_LISTED = 5
/** On a crowded ring, so many tabs from all round it stand for those that send. */
const SENDERS_DRAWN = 3

const lines = linesOf('superpeers/textbook/superpeers')
const reservedFor = (text: string): Key => superpeerKey(hashKey(text), BITS)
const shared = (tab: Tab, key: Key): number => sharedDigits(hashKey(tab.id), key, BASE)

/** The tabs that share the most digits with a key. A route by digits alone can end at any of them. */
function rivalsFor(key: Key, tabs: Tab[]): Tab[] {
  const most = Math.max(...tabs.map((tab) => shared(tab, key)))
  return tabs.filter((tab) => shared(tab, key) === most)
}

/** A text whose key has rivals, but as few as can be, so that the other tabs' messages travel. */
function chooseText(tabs: Tab[]): string {
  const [best] = Array.from({ length: TEXTS_TRIED }, (_, index) => `key ${index + 1}`)
    .map((text) => ({ text, rivals: rivalsFor(reservedFor(text), tabs).length }))
    .filter(({ rivals }) => rivals > 1)
    .sort((a, b) => a.rivals - b.rivals)
  if (!best) throw new Error('By luck, these tabs agree on every key that was tried.')
  return best.text
}

export const sameKey =
  (leafSet: boolean): Script<Commands> =>
  async (stage) => {
    const { host, tabs, actor, castAs, watch, beat, turn, ending, check } = stage
    const { superpeers, dns } = host.cohort
    const [{ count }, { base }] = [await superpeers.settings(), await dns.settings()]
    // The DNS lab shares these settings, so they are restored.
    stage.afterwards(() => dns.configure({ base }))
    stage.afterwards(() => superpeers.configure({ count, leafSet: true }))
    await dns.configure({ base: BASE })
    await superpeers.configure({ count: COUNT, leafSet })
    const [sender] = stage.cast('a sender')
    const [ring, text] = [idRing(tabs, BASE), chooseText(tabs)]
    const key = reservedFor(text)
    const keyText = ring.digits(key)
    const nearest = (some: Tab[], count: number): Tab[] =>
      closest(key, some, count, ({ id }) => hashKey(id))
    const listed = [
      ...new Set([...nearest(rivalsFor(key, tabs), MOST_LISTED - 1), ...nearest(tabs, 1)]),
    ]
    const table: Grid = {
      type: 'grid',
      caption: `Some tabs, and the key ${keyText}`,
      columns: ['Id', 'Digits that match', ...(leafSet ? ['Distance, in base 10'] : [])],
      rows: listed.map((tab) => [
        { text: ring.idOf(tab) },
        { text: `${shared(tab, key)}` },
        ...(leafSet
          ? [{ id: `distance ${tab.id}`, text: `${stepsBetween(ring.idOf(tab), keyText, BASE)}` }]
          : []),
      ]),
    }
    const bits = (of: Key): string => firstDigits(of, 4 * keyText.length, 2).replace(/^.{5}/, '$& ')
    const only = ({ type }: { type: string }): boolean => type === 'letter'
    const picture = ring.picture(key, ({ id, name }) =>
      listed.some((tab) => tab.id === id) ? name : undefined,
    )
    const gap = Math.ceil(tabs.length / SENDERS_DRAWN)
    const senders = [sender.id, ...(picture.ring ?? []).filter((_, at) => at % gap === 0)]
    const drawn = [...listed.map(({ id }) => id), ...senders]
    await watch({
      ...picture,
      focus: () => drawn,
      label: () => '',
    })
    await beat(
      `We want the superpeer for a name whose key is ${ring.digits(hashKey(text))}. We round that key down, to the reserved key ${keyText}.`,
      {
        only,
        working: [
          'ids and keys are in base 16, with the digits 0 to 9 and a to f',
          `keep its first ${BITS} binary digits: ${ring.digits(hashKey(text))} = ${bits(hashKey(text))} → ${bits(key)} = ${keyText}`,
          `so all keys share ${COUNT} reserved keys, and one tab may serve several`,
        ],
        code: lines('export function superpeerKey(p: Key, k: number): Key {'),
      },
    )
    await beat(
      leafSet
        ? 'Several tabs match equally many of its first digits. So a tab now also looks at its leaf set, several neighbours on each side, and sends to the one closest to the key.'
        : 'A route stops at a tab that knows of none with one more matching digit. Here several tabs match equally many, and none matches more.',
      {
        only,
        pictures: [table],
        lit: listed.map(ring.idOf),
        working: [
          tabs.some((tab) => shared(tab, key) > 0)
            ? `${rivalsFor(key, tabs).length} tabs have ids that begin like ${keyText}`
            : `no tab’s id begins with ${keyText[0]}, so all match equally badly`,
        ],
      },
    )
    await turn(sender, 'Have everyone send')
    const sent = await Promise.all(tabs.map(({ cohort }) => cohort.superpeers.send(text)))
    const ends = [...groupBy(sent, ({ superpeer }) => actor(superpeer))]
    for (const [end, letters] of ends) {
      const routes = letters.map(({ route }) => route).filter(({ length }) => length > 1)
      const known = routes.filter(([from]) => senders.some((id) => id === from))
      // So that an arrow leads to each end, if any message went there.
      drawn.push(end.id, ...(known.length > 0 ? known : routes.slice(0, 1)).flat())
    }
    const [first, second] = nearest(
      ends.map(([tab]) => tab),
      2,
    )
    for (const tab of [first, second])
      if (tab) castAs(second ? 'a superpeer?' : 'the superpeer', tab.id)
    await check('right-superpeer', leafSet ? 'pass' : 'fail')
    const where = second
      ? `${first?.name} and ${second.name}${ends.length > 2 ? ', among others' : ''}. Each takes itself for the superpeer`
      : `one tab, ${first?.name}, which is the closest to it`
    return ending(`Every tab had a message for ${keyText}, and they ended at ${where}.`, {
      only,
      pictures: [table],
      working: ['a tab with no better tab to send to keeps its own message, so that has no arrow'],
      writes: ends.map(([tab, { length }]) => [ring.idOf(tab), `(${length} ended here)`]),
      lit: ends.flatMap(([tab]) => [ring.idOf(tab), `distance ${tab.id}`]),
      code: lines('const hop = node.nextHop(', 'if (hop) node.send(', 'else node.serve('),
    })
  }
