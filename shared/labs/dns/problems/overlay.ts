// The nodes of a Pastry problem: how they are read, what each knows, and how they are drawn.

import { quote } from '../../../formats/input-error'
import { BASES, keyFromDigits, turnOf, type Key } from '../../../helpers/key-ring'
import { PROBLEM_LIMITS, requireAtMost, type Given } from '../../../teaching/problems/given'
import { findName, findNames, readNames, readWhole } from '../../../teaching/problems/notation'
import type { Ring } from '../../../teaching/problems/picture'
import type { Overlay } from '../pastry/overlay'
import { RoutingState, type Contact } from '../textbook/pastry-state'

const MOST_LEAVES = 32

export function readOverlay(given: Given): Overlay & { conventions: string[] } {
  const base = given.one('base', '4', (text) => {
    const base = BASES.find((one) => one === readWhole(text))
    if (base) return base
    throw new Error(`Pastry’s base is one of ${BASES.join(', ')}, not ${quote(text)}.`)
  })
  const keyOf = (digits: string): Key => keyFromDigits(digits, base)
  function check(id: string, like: string): string {
    const stray = [...id].find((digit) => !(parseInt(digit, 36) < base))
    if (stray)
      throw new Error(`${quote(id)} has ${quote(stray)}, which is no digit in base ${base}.`)
    if (id.length === like.length) return id
    throw new Error(`${quote(id)} should have ${like.length} digits, as ${like} has.`)
  }
  const contacts = given.one('nodes', '0120 1033 2333 3210', (text): Contact[] => {
    readNames(text.toLowerCase(), 'nodes', PROBLEM_LIMITS.events)
    const ids = readNames(text, 'nodes', PROBLEM_LIMITS.events)
    if (ids.length < 2) throw new Error('Name at least two nodes.')
    return ids
      .map((id) => ({ id, key: keyOf(check(id, ids[0] ?? '')), roundTripMs: Infinity }))
      .sort((a, b) => (a.key < b.key ? -1 : 1))
  })
  const nodes = contacts.map(({ id }) => id)
  const leafSetSize =
    given.optional('leaves', (text) => {
      const size = readWhole(text)
      requireAtMost(size, MOST_LEAVES, 'leaves at a node')
      if (size > 0 && size % 2 === 0) return size
      throw new Error('Half the leaves are on each side, so give an even number from 2 up.')
    }) ?? 4
  const from = given.one('from', nodes[0] ?? '', (text) => findName(text, nodes, 'node'))
  const keyText = given.one('key', nodes.at(-1) ?? '', (text) => check(text, from))
  const table = given.optional('table', (text) => findNames(text, nodes, 'node')) ?? []
  const cell = given.setting('cell', ['lowest', 'highest'])
  const tie = given.setting('tie', ['before', 'after'])

  // The textbook gives a tie to the node before the key. A key a hair further on gives it to the other.
  const isNode = contacts.some(({ key }) => key === keyOf(keyText))
  const key = keyOf(keyText) + (tie === 'after' && !isNode ? 1n : 0n)

  const states = new Map<string, RoutingState>()
  function stateOf(node: string): RoutingState {
    const known = states.get(node)
    if (known) return known
    const state = new RoutingState(
      { id: node, key: keyOf(node), roundTripMs: 0 },
      base,
      leafSetSize,
    )
    // A cell keeps the first node that fits it.
    const listed = node === from ? contacts.filter(({ id }) => table.includes(id)) : []
    for (const contact of [...listed, ...(cell === 'lowest' ? contacts : [...contacts].reverse())])
      if (contact.id !== node) state.add(contact, false)
    states.set(node, state)
    return state
  }

  const conventions = [
    `Ids are in base ${base}, on a ring. A node has ${leafSetSize} leaves, half on each side.`,
    `In every node’s table, a cell holds the ${cell} id that fits${table.length > 0 ? `, unless one is given for ${from}` : ''}.`,
    `A key belongs to the numerically closest node. Of two that are equally close, it is the one ${tie} the key.`,
  ]
  return { base, leafSetSize, nodes, from, keyText, key, conventions, keyOf, stateOf }
}

export function ringOf({ nodes, from, keyText, key, keyOf }: Overlay): Ring {
  return {
    type: 'ring',
    nodes: nodes.map((id) => ({
      id,
      turn: turnOf(keyOf(id)),
      note: id === from ? 'starts' : undefined,
    })),
    key: { label: keyText, turn: turnOf(key) },
  }
}
