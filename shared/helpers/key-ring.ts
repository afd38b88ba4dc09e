// The circle of 128-bit numbers on which Pastry places both nodes and keys.

import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js'
import * as v from 'valibot'

export type Key = bigint
export const KEY_BITS = 128
export const BASES = [2, 4, 8, 16] as const
export type Base = (typeof BASES)[number]

const REMEMBERED_HASHES = 50_000
const hashes = new Map<string, Key>()

/** A node's id is the hash of its peer id, and a record's key is the hash of its name. */
export function hashKey(text: string): Key {
  let key = hashes.get(text)
  if (key === undefined) {
    if (hashes.size >= REMEMBERED_HASHES) hashes.clear()
    key = keyFromHex(bytesToHex(sha256(utf8ToBytes(text)).subarray(0, KEY_BITS / 8)))
    hashes.set(text, key)
  }
  return key
}

export const HexKey = v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/))

export const keyToHex = (key: Key): string => key.toString(16).padStart(KEY_BITS / 4, '0')
export const keyFromHex = (hex: string): Key => BigInt(`0x${hex}`)

/** The key that begins with these digits, and goes on with zeros. */
export function keyFromDigits(digits: string, base: Base): Key {
  const value = [...digits].reduce((sum, d) => sum * BigInt(base) + BigInt(parseInt(d, base)), 0n)
  return value << BigInt(KEY_BITS - digits.length * Math.log2(base))
}

export function digitAt(key: Key, index: number, base: Base): number {
  const bits = Math.log2(base)
  return Number(BigInt.asUintN(bits, key >> BigInt(KEY_BITS - (index + 1) * bits)))
}

export function firstDigits(key: Key, count: number, base: Base): string {
  return Array.from({ length: count }, (_, at) => digitAt(key, at, base).toString(base)).join('')
}

export function sharedDigits(a: Key, b: Key, base: Base): number {
  const differing = a ^ b
  let bits = 0
  for (; bits < KEY_BITS; bits += 32) {
    const word = Number(BigInt.asUintN(32, differing >> BigInt(KEY_BITS - 32 - bits)))
    if (word !== 0) return Math.floor((bits + Math.clz32(word)) / Math.log2(base))
  }
  return Math.floor(bits / Math.log2(base))
}

export const clockwise = (from: Key, to: Key): bigint => BigInt.asUintN(KEY_BITS, to - from)

/** Twice the shorter distance round the ring, plus one if clockwise, so that nodes never tie. */
export function distance(key: Key, node: Key): bigint {
  const ahead = BigInt.asIntN(KEY_BITS, node - key)
  return ahead > 0n ? 2n * ahead + 1n : -2n * ahead
}

/** How far apart two ids are that have only these digits, the shorter way round. */
export function stepsBetween(a: string, b: string, base: Base): bigint {
  const ahead = BigInt.asIntN(KEY_BITS, keyFromDigits(a, base) - keyFromDigits(b, base))
  return (ahead < 0n ? -ahead : ahead) >> BigInt(KEY_BITS - a.length * Math.log2(base))
}

/** The `count` items that are numerically closest to the key, the closest first. */
export function closest<T>(
  key: Key,
  items: readonly T[],
  count: number,
  keyOf: (item: T) => Key,
): T[] {
  return items
    .map((item) => ({ item, away: distance(key, keyOf(item)) }))
    .sort((a, b) => (a.away < b.away ? -1 : 1))
    .slice(0, count)
    .map(({ item }) => item)
}

/** The `count / 2` items on either side of a point, in clockwise order from it. */
export function around<T>(
  centre: Key,
  items: readonly T[],
  count: number,
  keyOf: (item: T) => Key,
): T[] {
  const sorted = items
    .map((item) => ({ item, ahead: clockwise(centre, keyOf(item)) }))
    .sort((a, b) => (a.ahead < b.ahead ? -1 : 1))
    .map(({ item }) => item)
  sorted.splice(count / 2, sorted.length - count)
  return sorted
}

/** How far round the ring a key lies, from 0 to 1. */
export const turnOf = (key: Key): number => Number(key >> BigInt(KEY_BITS - 32)) / 2 ** 32
