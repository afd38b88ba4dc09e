import { hashKey } from '../../../helpers/key-ring'
import { linesOf } from '../../../teaching/lessons/code'
import type { Script, Showing } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import type { Grid } from '../../../teaching/problems/picture'
import type { DnsCommands } from '../commands'
import type { Hop } from '../textbook/pastry-routing'
import { BASE, chooseRoute, LEAVES } from './lesson-route'
import { cellOf, leavesOf, stepsToKey, tableOf, type Overlay } from './overlay'
import { idRing } from './ring-picture'

type Commands = { dns: DnsCommands }
type Told = [sentence: string, showing: Showing]

const routing = linesOf('dns/textbook/pastry-routing')
const state = linesOf('dns/textbook/pastry-state')
const RULES = [
  '1. key on the arc of its leaves: the closest of those leaves and itself',
  '2. if not: the tab in the key’s cell of its table',
  '3. cell empty: the closest known tab with as many first digits right',
]
const decimal = (digits: string): number => parseInt(digits, BASE)

const tableAt = (overlay: Overlay, node: string): Grid => ({
  ...tableOf({ ...overlay, from: node }),
  caption: `The table of ${node}. Row: first digits shared with ${node}. Column: the next digit.`,
})

function exampleCells({ rows }: Grid): string[] {
  const filled = rows.flatMap((row) => row.find(({ id, text }) => id && text.startsWith(id)) ?? [])
  return [
    ...filled.slice(0, 1).map(({ id, text }) => `the cell for the prefix ${id}… holds ${text}`),
    'if several tabs fit a cell, any will do; a problem says which to take',
    '“–”: it knows no such tab; “own”: any such tabs go in a further row',
  ]
}

function distancesOf(overlay: Overlay, nodes: string[]): Grid {
  const { keyText } = overlay
  const rows = nodes
    .toSorted()
    .map((node) => [
      { text: node },
      { text: `${decimal(node)}` },
      { id: `distance ${node}`, text: `${stepsToKey(overlay, node)}` },
    ])
  const caption = `The key ${keyText} is ${decimal(keyText)} in decimal. Go the shorter way round the ring of ${BASE ** keyText.length}.`
  return { type: 'grid', caption, columns: ['Id', 'Decimal', 'From the key'], rows }
}

const markLeaves = (overlay: Overlay, node: string): Showing => ({
  writes: leavesOf(overlay, node).map((leaf) => [leaf, 'leaf']),
  lit: [node],
})

function markArc(overlay: Overlay, node: string): Showing {
  const leaves = leavesOf(overlay, node)
  const textAt = (at: number): string =>
    at === 0 ? 'arc starts' : at === LEAVES - 1 ? 'arc ends' : 'leaf'
  return { writes: leaves.map((leaf, at) => [leaf, textAt(at)]), lit: [node, ...leaves] }
}

function reachOf(overlay: Overlay, node: string): string {
  const leaves = leavesOf(overlay, node)
  if (leaves.length < LEAVES) return `${node} has every other tab as a leaf`
  const arc = leaves.toSpliced(LEAVES / 2, 0, node)
  return `the arc of ${node}’s leaves, clockwise: ${arc.join(', ')}`
}

/** A node whose leaves settle the matter: it sends the key to the closest, or keeps it. */
function amongLeaves(overlay: Overlay, node: string, closest: string): Showing {
  return {
    ...markLeaves(overlay, node),
    pictures: [distancesOf(overlay, [node, ...leavesOf(overlay, node)])],
    lit: [closest, `distance ${closest}`],
    code: routing('if (state.covers(key)', 'const [best] = closest(', 'if (!best ||'),
  }
}

function tellHop(overlay: Overlay, { from, to, rule, row }: Hop): Told {
  const { keyText } = overlay
  if (rule === 'leaf') {
    const why = overlay.stateOf(from).covers(overlay.key)
      ? `The key is on the arc of ${from}’s leaves`
      : `The table of ${from} cannot bring the key closer`
    return [
      `${why}, so the query goes to the leaf that is closest to it as a number: ${to}.`,
      { ...amongLeaves(overlay, from, to), working: [reachOf(overlay, from)] },
    ]
  }
  const { prefix, shared } = cellOf(overlay, from)
  const cell = {
    pictures: [tableAt(overlay, from)],
    lit: [prefix, to],
    working: [
      `${shared}; the key’s ${row === 0 ? 'first' : 'next'} digit is ${keyText[row]}`,
      `the cell for the prefix ${prefix}… ${rule === 'table' ? `holds ${to}` : 'is empty'}`,
    ],
  }
  if (rule === 'table')
    return [
      `So ${from} uses its table, to get one more digit of the key right. It sends the query to ${to}.`,
      {
        ...cell,
        code: routing(
          'const { row, column, entry } = state.cellFor(key) //',
          'if (entry && entry.id',
        ),
      },
    ]
  return [
    `Its table has nobody for the key. So ${from} takes the closest tab that it knows with as many first digits right: ${to}.`,
    { ...cell, code: routing('const sharingAsMany =', "return toClosest('closer'") },
  ]
}

const play: Script<Commands> = async (stage) => {
  const { host, tabs, castAs, hold, watch, beat, turn, deliver, ending, afterwards } = stage
  const { base, leafSetSize, preferNear } = await host.cohort.dns.settings()
  afterwards(() => host.cohort.dns.configure({ base, leafSetSize, preferNear }))
  // A table that prefers near nodes changes as it times them.
  await host.cohort.dns.configure({ base: BASE, leafSetSize: LEAVES, preferNear: false })
  const ring = idRing(tabs, BASE)
  const { name, asker, overlay, hops } = await chooseRoute(stage, ring)
  const { from, keyText } = overlay
  const { dns } = castAs('the asker', asker.id).cohort
  const visited = [from]
  let deciding = from
  await dns.put({ name, type: 'A', data: '192.0.2.7' })
  await hold('query', 'answer')
  await watch({
    ...ring.picture(
      hashKey(name),
      (tab) => (visited.includes(ring.idOf(tab)) ? tab.name : undefined),
      asker,
    ),
    focus: () =>
      tabs
        .filter((tab) => leavesOf(overlay, deciding).includes(ring.idOf(tab)))
        .map(({ id }) => id),
  })
  await beat(
    `The ids form a ring. The name ${name} has the key ${keyText}, and ${asker.name} must find the tab whose id is closest to it.`,
    {
      lit: [from],
      working: [
        `in base ${BASE}, the key ${keyText} is ${[...keyText].map((digit, at) => `${digit}×${BASE ** (keyText.length - 1 - at)}`).join(' + ')} = ${decimal(keyText)}`,
      ],
      code: linesOf('dns/textbook/dns-on-pastry')('const hop = node.nextHop(hashKey(query.name)'),
    },
  )
  await beat(
    `${asker.name}, whose id is ${from}, knows its leaves: its nearest neighbours on the ring, up to ${LEAVES / 2} on each side.`,
    {
      ...markLeaves(overlay, from),
      working: [
        `${LEAVES / 2} on each side: ${leavesOf(overlay, from).join(', ')}`,
        ...(tabs.length > LEAVES + 1 ? [] : ['(in so small a class, that is every other tab)']),
      ],
      code: state('leaves: Contact[] = []'),
    },
  )
  await beat(
    'It also has a routing table. A cell holds one tab whose id has a certain prefix, or first digits: those of the row, and then that of the column.',
    {
      pictures: [tableAt(overlay, from)],
      lit: [from],
      working: exampleCells(tableAt(overlay, from)),
      code: state('readonly table:'),
    },
  )
  await turn(asker, `Look up ${name}`)
  const resolving = dns.resolve(name, 'A', { cache: false })
  for (const hop of hops) {
    deciding = hop.from
    if (hop.rule !== 'leaf')
      await beat(
        `${hop.from} knows every tab on the arc that its leaves span. The key ${keyText} is outside that arc, where there may be tabs that it does not know.`,
        {
          ...markArc(overlay, hop.from),
          only: () => false,
          working: [reachOf(overlay, hop.from)],
          code: routing('if (state.covers(key)'),
        },
      )
    const [query] = await deliver(({ type }) => type === 'query')
    if (!query || ring.idOf({ id: query.to }) !== hop.to)
      throw new Error('A routing table changed in mid-lesson.')
    visited.push(hop.to)
    castAs(hop === hops.at(-1) ? 'the owner' : 'on the way', query.to)
    const [sentence, showing] = tellHop(overlay, hop)
    await beat(sentence, { ...showing, only: (message) => message === query })
  }
  await deliver()
  const { records, status } = await resolving
  const owner = visited.at(-1) ?? from
  deciding = owner
  await beat(
    `No leaf of ${owner} is closer to the key than it is. So it owns the name, and answers ${asker.name} directly.`,
    {
      ...amongLeaves(overlay, owner, owner),
      working: [`route: ${visited.join(' → ')}`, `${name} is ${records[0]?.data ?? status}`],
    },
  )
  return ending('Every tab chooses the next hop by the same rules, in this order.', {
    working: RULES,
    lit: visited,
    code: routing('if (state.covers(key)', 'if (entry && entry.id', "return toClosest('closer'"),
  })
}

export const pastryWalkThrough = walkThroughLesson({
  id: 'pastry',
  title: 'How Pastry routes',
  tabs: 3,
  problem:
    'Pastry spreads names over many tabs. Each tab has an id, and each name is turned into a number, its key. The tab whose id is closest to a key owns it, and any tab must be able to find that owner. Ids and keys are in base 4, which has only the digits 0 to 3: after 0033 comes 0100.',
  question: {
    text: 'Two tabs have the ids 2333 and 3033, in base 4. Which owns the key 3000?',
    answers: {
      '3033, because it shares more first digits with the key':
        'Shared digits only guide the route. As a number, 3033 is 15 away.',
      '3033, because it is the next id after the key':
        'Pastry looks both ways round the ring, and the id before the key is closer.',
      '2333, because 3000 is the very next number': null,
    },
  },
  act: 'Pastry routing',
  why: 'Each hop by the table gets one more digit right, which rules out three quarters of the tabs. So N tabs take about log₄ N hops, though each knows only a few others.',
  play,
  practice: { kind: 'pastry' },
})
