// The answers, against plain arithmetic on the list of all nodes.

import { expect, test } from 'vitest'
import { Random } from '../../../helpers/random'
import { LEVELS } from '../../../teaching/problems/kind'
import { makeProblem, solve } from '../../../teaching/problems/solve'
import { pastryKind } from './pastry'

const answersOf = (lines: string[]) =>
  solve([pastryKind], lines.join('\n')).questions.map(({ answer }) => answer)
const shared = (a: string, b: string) => [...a, '?'].findIndex((digit, k) => digit !== b[k])

test('the owner is the closest node, and each hop is one that its sender could know', () => {
  for (let seed = 0; seed < 120; seed++) {
    const random = new Random(seed)
    const base = seed === 0 ? 16 : random.pick([2, 4, 8, 16])
    const digits = base === 2 ? 6 : base === 16 && seed > 0 ? 2 : 3
    const size = base ** digits
    const anyId = () =>
      random
        .integer(0, size - 1)
        .toString(base)
        .padStart(digits, '0')
    const nodes = [
      ...new Set(Array.from({ length: seed === 0 ? 200 : random.integer(4, 20) }, anyId)),
    ].sort()
    const [from, key, half] = [random.pick(nodes), anyId(), random.integer(1, 2)]
    const [tie, cell] = [random.pick(['before', 'after']), random.pick(['lowest', 'highest'])]
    if (from === key) continue
    const ahead = (a: string, b: string) => (parseInt(b, base) - parseInt(a, base) + size) % size
    const away = (node: string) =>
      Math.min(
        ahead(node, key) + (tie === 'before' ? 0 : 0.1),
        ahead(key, node) + (tie === 'after' ? 0 : 0.1),
      )
    const closestOf = (some: string[]) => some.toSorted((a, b) => away(a) - away(b))[0]!
    const stepsRound = (a: string, b: string) =>
      (nodes.indexOf(b) - nodes.indexOf(a) + nodes.length) % nodes.length
    const leavesOf = (node: string) =>
      nodes.filter(
        (other) =>
          other !== node && Math.min(stepsRound(node, other), stepsRound(other, node)) <= half,
      )
    const inCell = (node: string, like: string) =>
      nodes
        .filter((other) => shared(other, like) > shared(node, like))
        .at(cell === 'lowest' ? 0 : -1)

    const [owner, prefix, leaves, route, hops] = answersOf([
      ...[
        'kind: pastry',
        `base: ${base}`,
        `nodes: ${nodes}`,
        `leaves: ${2 * half}`,
        `from: ${from}`,
      ],
      ...[`key: ${key}`, `tie: ${tie}`, `cell: ${cell}`],
      ...['owner', 'prefix', 'leaves', 'route', 'hops'].map((ask) => `ask: ${ask}`),
    ]) as [string, string, string[], string[], number]
    expect([owner, prefix, leaves], `seed ${seed}`).toEqual([
      closestOf(nodes),
      key.slice(0, shared(from, key) + 1),
      leavesOf(from),
    ])
    expect([route[0], route.at(-1), new Set(route).size], `seed ${seed}`).toEqual([
      from,
      owner,
      hops + 1,
    ])
    for (const [k, to] of route.slice(1).entries())
      expect([...leavesOf(route[k]!), inCell(route[k]!, to)], `seed ${seed}`).toContain(to)

    const [first, last] = [-half, half].map((k) =>
      nodes.at((nodes.indexOf(from) + k) % nodes.length)!,
    )
    const isAmongLeaves = nodes.length <= 2 * half || ahead(first!, key) <= ahead(first!, last!)
    const firstHop = isAmongLeaves ? owner : inCell(from, key)
    if (firstHop) expect(route[1] ?? from, `seed ${seed}`).toBe(firstHop)
  }
})

test('a table that the teacher gives is used, in capitals too', () => {
  const lines = [
    'kind: pastry',
    'base: 16',
    'nodes: 10 20 30 D1 D4 DA F0',
    'leaves: 2',
    'from: 20',
    'key: d9',
  ]
  const asks = ['ask: prefix', 'ask: route']
  expect(answersOf([...lines, ...asks])).toEqual(['D', ['20', 'D1', 'DA']])
  expect(answersOf([...lines, 'table: d4', ...asks])).toEqual(['D', ['20', 'D4', 'DA']])
})

test.each(LEVELS)('at level %i, a new problem takes at least two hops', (level) => {
  for (let seed = 0; seed < 10; seed++)
    expect(answersOf([makeProblem(pastryKind, seed, level), 'ask: hops']).at(-1)).toBeGreaterThan(1)
})

test('the walk-through’s three rules and the conventions give a new problem’s route', () => {
  for (const level of LEVELS)
    for (let seed = 0; seed < 100; seed++) {
      const text = makeProblem(pastryKind, seed, level)
      const given = (key: string) => new RegExp(`^${key}: (.*)`, 'm').exec(text)![1]!
      const [nodes, key, half] = [given('nodes').split(' '), given('key'), +given('leaves') / 2]
      const size = 4 ** key.length
      const ahead = (a: string, b: string) => (parseInt(b, 4) - parseInt(a, 4) + size) % size
      const away = (node: string) => Math.min(ahead(node, key), ahead(key, node) + 0.1)
      const closestOf = (some: string[]) => some.toSorted((a, b) => away(a) - away(b))[0]!
      function next(at: string): string {
        const arc = [...nodes, ...nodes, ...nodes].splice(
          nodes.length + nodes.indexOf(at) - half,
          2 * half + 1,
        )
        if (ahead(arc[0]!, key) <= ahead(arc[0]!, arc.at(-1)!)) return closestOf(arc)
        const inCell = (like: string) => nodes.find((one) => shared(one, like) > shared(at, like))
        const known = [...arc, ...nodes.filter((one) => inCell(one) === one)]
        return inCell(key) ?? closestOf(known.filter((one) => shared(one, key) >= shared(at, key)))
      }
      const route = [given('from')]
      for (let to; !route.includes((to = next(route.at(-1)!)));) route.push(to)
      expect(answersOf([text]).at(-1), text).toEqual(route)
    }
})
