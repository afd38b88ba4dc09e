import fc from 'fast-check'
import { expect, test } from 'vitest'
import { namesOrCount, shorten } from './wording'

test('a shortened text fits, begins as it did, and has no half of a character', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', 'é', '🙂') })
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 12 }), (text, mostChars) => {
      const short = shorten(text, mostChars)
      expect(short.length).toBeLessThanOrEqual(mostChars)
      expect(short).not.toMatch(/\p{Cs}/u)
      expect(short === text).toBe(text.length <= mostChars)
      expect(text.startsWith(short.replace('…', ''))).toBe(true)
    }),
    { seed: 1 },
  )
})

test('a few names are listed, and more are counted', () => {
  expect(namesOrCount([], 2)).toBe('')
  expect(namesOrCount(['Ada', 'Ben'], 2)).toBe('Ada, Ben')
  expect(namesOrCount(['Ada', 'Ben', 'Cleo'], 2)).toBe('3 tabs')
})
