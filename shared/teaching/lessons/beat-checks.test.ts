import { expect, test } from 'vitest'
import type { CheckStatus } from '../../runtime/commands/room'
import { checksOfBeat } from './beat-checks'

const failed = (id: string, message: string): CheckStatus => ({
  ...{ id, message, lab: 'clocks', title: id },
  ...{ status: 'fail', judged: 1, events: [] },
})
const ALL = [failed('a', 'P12’s clock went back.'), failed('b', 'P12 is behind P1.')]

function shown(...checks: string[]) {
  const scene = { checks, tabs: ['p1', 'p12'], cast: [{ id: 'p12', role: 'timer', state: [] }] }
  return checksOfBeat(scene, ALL, (id) => id.toUpperCase())
}

test('a beat shows no failure until its script has come to that check', () => {
  expect(shown()).toEqual([])
  expect(shown('a')).toEqual([ALL[0]])
})

test('a failure that names a tab with no role is shown without its message', () => {
  expect(shown('b')).toEqual([{ ...ALL[1], message: undefined }])
})
