import { expect, test } from 'vitest'
import { Allowance } from './allowance'

test('take pays only what is there, and the allowance refills up to its burst', () => {
  const allowance = new Allowance(10, 2)
  expect([11, 10, 1].map((amount) => allowance.take(amount, 0))).toEqual([false, true, false])
  expect([3, 2].map((amount) => allowance.take(amount, 1_000))).toEqual([false, true])
  expect([allowance.isFull(5_999), allowance.isFull(60_000)]).toEqual([false, true])
  expect(allowance.take(11, 60_000)).toBe(false)
})

test('spend may go into debt, which has to be earned back', () => {
  const allowance = new Allowance(10, 2)
  expect(allowance.spend(14, 0)).toBe(true)
  expect([allowance.spend(1, 2_000), allowance.spend(1, 2_001)]).toEqual([false, true])
})
