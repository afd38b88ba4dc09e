// Pastry: who owns a key, and the way there.

import { quote } from '../../../formats/input-error'
import { around, closest, sharedDigits } from '../../../helpers/key-ring'
import {
  afterWorking,
  oneOf,
  sequenceOf,
  setOf,
  wholeNumber,
  type Form,
} from '../../../teaching/problems/forms'
import type { Given } from '../../../teaching/problems/given'
import { defineKind } from '../../../teaching/problems/kind'
import { writeList } from '../../../teaching/problems/notation'
import type { Grid, Picture } from '../../../teaching/problems/picture'
import { once, plainAsk, type Question, type Sheet } from '../../../teaching/problems/sheet'
import { cellOf, leavesOf, stepsToKey, tableOf, type Overlay } from '../pastry/overlay'
import { nextHop, tableHop, type Hop } from '../textbook/pastry-routing'
import { makePastry } from './make-pastry'
import { readOverlay, ringOf } from './overlay'

const MISTAKES = {
  'longest prefix':
    'You took the node that shares most digits with the key. The owner is the numerically closest.',
  successor:
    'You took the next node after the key, as Chord does. In Pastry it is the closest, on either side.',
  'digit short':
    'You gave only the digits that are shared. The cell is for one more: the key’s next digit.',
  straight: 'You went straight to the owner. A node knows only those in its own table and leaves.',
  'table first':
    'You used the table, though the key lies among the leaves. A node looks at its leaves first.',
}
type PastrySheet = Sheet<keyof typeof MISTAKES>

export const pastryKind = defineKind({
  id: 'pastry',
  lab: 'dns',
  title: 'Routing in Pastry',
  keys: {
    base: '2, 4, 8 or 16',
    nodes: 'their ids, all of one length',
    leaves: 'how many a node has, half on each side; 4 by default',
    from: 'the node that starts',
    key: 'the key that it looks for',
    table: 'nodes that are in the first node’s table, where several would fit a cell',
    cell: 'lowest or highest: the id that a cell holds, of those that fit',
    tie: 'before or after: the owner of a key that is halfway between two nodes',
  },
  asks: {
    owner: 'the node that the key belongs to',
    prefix: 'the prefix of the cell that the first node has for the key',
    leaves: 'the first node’s leaves',
    'next hop': 'the node to which the first sends the key',
    route: 'every node from the first to the owner',
    hops: 'how many hops that takes',
  },
  mistakes: MISTAKES,
  work,
  make: makePastry,
})

/** A node's distance from the key, the shorter way round, in the base of the ids. */
function distanceText(overlay: Overlay, node: string): string {
  const [{ base }, steps] = [overlay, stepsToKey(overlay, node)]
  const inTens = steps < base && steps < 10 ? '' : ` (${steps} in decimal)`
  return `${node} is ${steps.toString(base)}${inTens} away`
}

/** Why a node sends the key where it does, or keeps it. */
function reasonFor(overlay: Overlay, at: string, hop?: Hop): { rule: string; sum: string } {
  const leaves = `Its leaves are ${writeList(leavesOf(overlay, at))}`
  const distances = [at, ...(hop ? [hop.to] : [])]
    .map((node) => distanceText(overlay, node))
    .join(', and ')
  if (!hop)
    return {
      rule: 'If no leaf is closer to the key, the key belongs here.',
      sum: `${leaves}. ${distances}`,
    }
  if (hop.rule === 'leaf') {
    const rule = overlay.stateOf(at).covers(overlay.key)
      ? 'If the key lies among the leaves, send it to the closest leaf.'
      : 'If the table cannot bring the key closer, send it to the closest leaf.'
    return { rule, sum: `${leaves}. ${distances}` }
  }
  const { prefix, shared, entry } = cellOf(overlay, at)
  const cell = `${leaves}. ${shared}, and the cell for ${prefix}… ${entry ? `holds ${entry}` : 'is empty'}`
  return hop.rule === 'table'
    ? {
        rule: 'If the key lies beyond the leaves, send it to the node in the table that shares one more digit with it.',
        sum: cell,
      }
    : {
        rule: 'If that cell is empty, send the key to the closest known node that shares as many digits with it.',
        sum: `${cell}. ${distances}`,
      }
}

type Route = { nodes: string[]; steps: number[]; firstHop: string }

function follow(overlay: Overlay, sheet: PastrySheet): Route {
  const { from, key, keyText, stateOf } = overlay
  const hops: Hop[] = []
  const route: Route = { nodes: [from], steps: [], firstHop: from }
  for (let at = from; ;) {
    const tooSoon = sheet.makes('table first') && hops.every(({ rule }) => rule === 'table')
    let hop = (tooSoon ? tableHop(stateOf(at), key) : undefined) ?? nextHop(stateOf(at), key, hops)
    if (hop && hops.length === 0) {
      if (sheet.makes('straight')) hop.to = closest(key, overlay.nodes, 1, overlay.keyOf)[0] ?? at
      route.firstHop = hop.to
      hop = { ...hop, to: sheet.carry('next hop', hop.to) }
    }
    if (hop) route.nodes.push(hop.to)
    const cell = at === from && hop && hop.rule !== 'leaf' ? [cellOf(overlay, at).prefix] : []
    const step = sheet.step({
      what: hop
        ? `${at} sends the key ${keyText} to ${hop.to}.`
        : `${at} keeps the key ${keyText}.`,
      ...reasonFor(overlay, at, hop),
      state: `The route ${hop ? 'so far ' : ''}is ${route.nodes.join(' → ')}.`,
      arrows: hop ? [{ from: at, to: hop.to, label: hop.rule }] : [],
      lit: [at, ...cell, ...(hop ? [hop.to] : [])],
    })
    route.steps.push(step)
    if (!hop) return route
    hops.push(hop)
    at = hop.to
  }
}

function prefixForm({ base }: Overlay, table: Grid): Form<string> {
  function read(typed: string, expected?: string): string {
    const digits = afterWorking(typed).replace(/[\s.…*x_?-]+$/i, '')
    if (digits && [...digits].every((digit) => parseInt(digit, 36) < base))
      return digits.toLowerCase() === expected?.toLowerCase() ? expected : digits
    throw new Error(`${quote(typed)} is not a prefix. Write the first digits of an id.`)
  }
  const options = table.rows.flat().flatMap(({ id }) => id ?? [])
  return { input: 'one', options, read, write: (prefix) => `${prefix}…` }
}

function work(given: Given, sheet: PastrySheet): Picture[] {
  const overlay = readOverlay(given)
  const { base, nodes, from, key, keyText, keyOf, leafSetSize } = overlay
  const table = tableOf(overlay)
  const followed = once(() => follow(overlay, sheet))
  sheet.conventions.push(...overlay.conventions)

  const owner = once((): Question<string> => {
    const [after = '', before = ''] = around(key, nodes, 2, keyOf)
    const shares = (node: string): number => sharedDigits(keyOf(node), key, base)
    let [answer = ''] = closest(key, nodes, 1, keyOf)
    if (sheet.makes('successor')) answer = after
    const other = answer === after ? before : after
    if (sheet.makes('longest prefix') && shares(other) > shares(answer)) answer = other
    const step = sheet.step({
      what: `On the ring, the nodes nearest to the key ${keyText} are ${before} and ${after}.`,
      rule: 'A key belongs to the numerically closest node, however few digits they share.',
      sum: `${distanceText(overlay, before)}, and ${distanceText(overlay, after)}`,
      state: `The owner is ${answer}.`,
      writes: [[answer, 'owner']],
      lit: [before, after],
    })
    const prompt = `Which node owns the key ${keyText}?`
    return { ask: 'owner', prompt, form: oneOf(nodes, 'node'), answer, steps: [step] }
  })

  function prefix(): Question<string> {
    if (keyOf(from) === key) throw new Error(`The key is ${from}’s own id, so it has no cell.`)
    const { prefix, shared, entry } = cellOf(overlay, from)
    const answer = sheet.makes('digit short') ? prefix.slice(0, -1) : prefix
    const step = sheet.step({
      what: `${from} looks for the key ${keyText} in its table.`,
      rule: 'The row is for the digits that the node shares with the key. The column is the key’s next digit.',
      sum: `${shared}, and the key’s next digit is ${prefix.at(-1)}`,
      state: `The cell is the one for ${answer}…, and ${entry ? `holds ${entry}` : 'is empty'}.`,
      lit: [prefix],
    })
    const prompt = `Which cell of ${from}’s table is for the key ${keyText}? Give its prefix.`
    return { ask: 'prefix', prompt, form: prefixForm(overlay, table), answer, steps: [step] }
  }

  function leaves(): Question<string[]> {
    const inOrder = leavesOf(overlay, from)
    const step = sheet.step({
      what: `${from} looks both ways along the ring.`,
      rule: `Its leaves are the nearest nodes, ${leafSetSize / 2} on each side. The highest id is next to the lowest.`,
      state: `The leaves of ${from} are ${writeList(inOrder)}.`,
      lit: inOrder,
    })
    const answer = nodes.filter((node) => inOrder.includes(node))
    const prompt = `Which nodes are the leaves of ${from}?`
    return { ask: 'leaves', prompt, form: setOf(nodes, 'node'), answer, steps: [step] }
  }

  function route(): Question<string[]> {
    const { nodes: way, steps } = followed()
    // A student who has the wrong owner stops there, or goes there last.
    const end = sheet.carry('owner', way.at(-1) ?? from)
    const answer = way.includes(end)
      ? way.slice(0, way.lastIndexOf(end) + 1)
      : [...way.slice(0, -1), end]
    const list = sequenceOf(nodes, 'node')
    function read(typed: string): string[] {
      const named = list.read(typed)
      return named[0] === from ? named : [from, ...named]
    }
    return {
      ask: 'route',
      prompt: `Which nodes does the key ${keyText} visit, from ${from} to its owner?`,
      form: { ...list, read, write: (route) => route.join(' → ') },
      answer,
      steps,
      astray: (wrong) => steps[way.findIndex((node, place) => node !== wrong[place]) - 1],
    }
  }

  sheet.answer({
    owner: plainAsk(owner),
    prefix: plainAsk(prefix),
    leaves: plainAsk(leaves),
    'next hop': plainAsk(() => ({
      ask: 'next hop',
      prompt: `To which node does ${from} send the key ${keyText}? If it keeps the key, give ${from}.`,
      form: oneOf(nodes, 'node'),
      answer: followed().firstHop,
      steps: followed().steps.slice(0, 1),
    })),
    route: plainAsk(route),
    hops: plainAsk(() => ({
      ask: 'hops',
      prompt: `How many hops does the key ${keyText} take from ${from}?`,
      form: wholeNumber,
      answer: sheet.carry('route', route().answer).length - 1,
      steps: followed().steps,
    })),
  })
  return [ringOf(overlay), table]
}
