import { beforeEach, expect, test } from 'vitest'
import { stubStorage } from '../testing/storage'
import { Versions } from './versions'

beforeEach(stubStorage)

const sourcesOf = (exercise: string, name: string): string[] =>
  new Versions(exercise, name).list().map(({ source }) => source)

test('versions belong to a person and an exercise, and each is kept once', () => {
  for (const source of ['a', 'b', 'a']) new Versions('mutex', 'Ada').keep(source, 'replaced')
  expect(sourcesOf('mutex', 'ADA')).toEqual(['a', 'b'])
  expect([sourcesOf('mutex', 'Ben'), sourcesOf('causal', 'Ada')]).toEqual([[], []])
})

test('the latest ten that were replaced do not push out one that passed', () => {
  const versions = new Versions('mutex', 'Ada')
  versions.keep('right', 'passed')
  versions.keep('right', 'replaced')
  for (const source of 'abcdefghijkl') versions.keep(source, 'replaced')
  expect(sourcesOf('mutex', 'Ada')).toEqual([...'lkjihgfedc', 'right'])
})
