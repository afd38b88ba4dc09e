import { expect, test } from 'vitest'
import { flatView } from './projection'

test('a flat view keeps the distances of points that lie in a plane', () => {
  const [a, b, c] = flatView([
    [5, 5, 5],
    [5, 35, 5],
    [5, 5, 45],
  ])
  const apart = (p = a!, q = a!) => Math.hypot(p.x - q.x, p.y - q.y)
  expect([apart(a, b), apart(a, c), apart(b, c)].map(Math.round)).toEqual([30, 40, 50])
})

test('points on a line stay on one', () => {
  expect(flatView([[0], [10]]).map(({ x, y }) => [x, Math.abs(y)])).toEqual([
    [-5, 0],
    [5, 0],
  ])
})
