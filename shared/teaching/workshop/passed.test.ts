import { expect, test } from 'vitest'
import { sameThread } from '../../../e2e/support/workshop'
import { SimulatedRoom } from '../../index'
import { EXERCISES, exerciseOf } from '../../labs/exercises'
import { passedExercises } from './passed'

test('a result belongs to the code that earned it', async () => {
  const { cohort, member } = new SimulatedRoom({ tabs: 1, workers: sameThread }).tab(0)
  const right = exerciseOf('blank').starter
  const passes = (): boolean => passedExercises(member, EXERCISES).includes('blank')
  cohort.workshop.load('blank', '// untested')
  await cohort.workshop.test('blank', right)
  expect(passes()).toBe(true)
  cohort.workshop.load('blank', '(')
  cohort.workshop.load('blank', '((')
  expect(passes()).toBe(false)
  cohort.workshop.load('blank', right)
  expect(passes()).toBe(true)
  await cohort.workshop.test('blank', '(')
  cohort.workshop.load('blank', right)
  expect(passes()).toBe(false)
})
