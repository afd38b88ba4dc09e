import fc from 'fast-check'
import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { crc32 } from './crc32'
import { isZip, readZip, UnpackBudget, writeZip } from './zip'

const MB = 2 ** 20
const textsOf = (zip: Uint8Array): Record<string, string> =>
  Object.fromEntries(
    readZip(zip).map(({ path, read }) => {
      try {
        return [path, Buffer.from(read(MB)).toString()]
      } catch (error) {
        return [path, (error as Error).message]
      }
    }),
  )

/** Overwrites bytes in the listing of the first file. */
function patched(zip: Uint8Array, offset: number, bytes: number[]): Uint8Array {
  const copy = Buffer.from(zip)
  copy.set(bytes, copy.indexOf('PK\x01\x02') + offset)
  return copy
}

test('reads what it writes', () => {
  const files = { 'Zoë/李.js': 'é'.repeat(50_000), empty: '' }
  expect(textsOf(writeZip(files))).toEqual(files)
  expect([writeZip(files), writeZip({}), Buffer.from('PKG')].map(isZip)).toEqual([
    true,
    true,
    false,
  ])
})

test('reads Info-ZIP’s Zip64, and its stream, which gives the sizes after the data', () => {
  const zip64 =
    'UEsDBC0AAAAAAM2bmV2GphA2//////////8FABQAYS50eHQBABAABQAAAAAAAAAFAAAAAAAAAGhlbGxvUEsBAh4DLQAAAAAAzZuZXYamEDYFAAAA/////wUADAAAAAAAAQAAAKSBAAAAAGEudHh0AQAIAAUAAAAAAAAAUEsGBiwAAAAAAAAAHgMtAAAAAAAAAAAAAQAAAAAAAAABAAAAAAAAAD8AAAAAAAAAPAAAAAAAAABQSwYHAAAAAHsAAAAAAAAAAQAAAFBLBQYAAAAAAQABAD8AAAD/////AAA='
  const stream =
    'UEsDBC0ACAAIAM2bmV0AAAAA//////////8BABQALQEAEAAAAAAAAAAAAAAAAAAAAAAAy0jNyckHAFBLBwiGphA2BwAAAAAAAAAFAAAAAAAAAFBLAQIeAy0ACAAIAM2bmV2GphA2BwAAAAUAAAABAAAAAAAAAAEAAACAEQAAAAAtUEsFBgAAAAABAAEALwAAAFIAAAAAAA=='
  expect(textsOf(Buffer.from(zip64, 'base64'))).toEqual({ 'a.txt': 'hello' })
  expect(textsOf(Buffer.from(stream, 'base64'))).toEqual({ '-': 'hello' })
})

test('tidies paths, and leaves out folders and system files', () => {
  const names = ['a\\b.js', '../../c', '/d/./e', 'f/', '__MACOSX/a/b', 'a/._b.js', 'a/.DS_Store']
  const zip = writeZip(Object.fromEntries(names.map((name) => [name, ''])))
  expect(Object.keys(textsOf(zip))).toEqual(['a/b.js', 'c', 'd/e'])
})

test('reads names in the old code page, in unflagged UTF-8, decomposed, and from the extra field', () => {
  const unicodePath = Buffer.from('\x01....Zoë')
  unicodePath.writeUInt32LE(crc32(Buffer.from('Zo?')), 1)
  const zips = [
    patched(writeZip({ Zoe: '' }), 48, [0x89]),
    patched(writeZip({ Zoee: '' }), 48, [0xc3, 0xab]),
    writeZip({ 'Zoe\u0308': '' }),
    zipSync({ 'Zo?': [new Uint8Array(), { extra: { 0x7075: unicodePath } }] }),
  ]
  expect(zips.map((zip) => readZip(zip)[0]?.path)).toEqual(['Zoë', 'Zoë', 'Zoë', 'Zoë'])
})

test.each([
  ['password', 8, [1]],
  ['method 12', 10, [12]],
  ['damaged', 16, [0, 0]],
  ['damaged', 42, [9]],
  ['link', 40, [0xff, 0xa1]],
])('an entry that cannot be read says "%s", and the next is whole', (cause, offset, bytes) => {
  const zip = patched(writeZip({ a: 'one', b: 'two' }), offset, bytes)
  expect(textsOf(zip)).toEqual({ a: expect.stringContaining(cause), b: 'two' })
})

test('stops unpacking an entry that is larger than it claims', () => {
  const bomb = writeZip({ a: new Uint8Array(20 * MB) })
  expect(textsOf(bomb).a).toBe('It unpacks to more than 1 MB.')
  const [lying] = readZip(patched(bomb, 24, [0, 0, 1, 0]), new UnpackBudget(5 * MB))
  expect(() => lying?.read(MB)).toThrow('It unpacks to more than 1 MB.')
})

test('the entries share a budget', () => {
  const [a, b] = readZip(writeZip({ a: new Uint8Array(MB), b: 'x' }), new UnpackBudget(MB))
  expect(a?.read(MB)).toHaveLength(MB)
  expect(() => b?.read(MB)).toThrow('The zip unpacks to more than 1 MB.')
})

test('says what is wrong with a file that has no list', () => {
  expect(() => readZip(Buffer.from('<html>'))).toThrow('This is not a zip.')
  expect(() => readZip(writeZip({ a: 'one' }).slice(0, -30))).toThrow('damaged or cut short')
})

test('a changed byte never gives other content', () => {
  const zip = writeZip({ a: 'one two one two' })
  const change = fc.tuple(fc.nat(zip.length - 1), fc.nat(255))
  fc.assert(
    fc.property(change, ([at, byte]) => {
      let texts: string[]
      try {
        texts = Object.values(textsOf(zip.with(at, byte)))
      } catch (error) {
        texts = [(error as Error).message]
      }
      for (const text of texts) expect(text).toMatch(/^(one two one two$|It |The zip |This is )/)
    }),
    { numRuns: 1_000, seed: 1 },
  )
})
