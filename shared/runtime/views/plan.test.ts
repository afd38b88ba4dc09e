import { expect, test } from 'vitest'
import { planView } from './plan'

/** What `a` proposes, alone in its view. Each letter is a tab, and all hear each other but for `z`, which has left. */
function planAmong(views: Record<string, string>): string {
  const reach = ['a', ...Object.keys(views)]
  const neighbours = new Map(
    Object.entries(views).map(([id, key]) => [id, { key, members: [...key], reach }]),
  )
  const bySeniority = (x, y) => x.localeCompare(y)
  return planView({
    me: 'a',
    neighbours,
    companions: [],
    passedOver: [],
    bySeniority,
  }).members.join('')
}

test('a tab that wakes in an old view is merged together with those that went on', () => {
  expect(planAmong({ b: 'bcd', c: 'cd', d: 'cd' })).toBe('abcd')
})

test('but not while one of those would have to leave a companion behind', () => {
  expect(planAmong({ b: 'bc', c: 'cdz', d: 'cdz', e: 'e' })).toBe('ae')
})
