// What the fuzzers share. FUZZ_SEED picks other cases, and FUZZ_SCALE multiplies their number.

import { inspect } from 'node:util'
import fc from 'fast-check'
import { expect } from 'vitest'
import type { Command } from '../testing/command'

const SEED = Number(process.env.FUZZ_SEED ?? 1)
const SCALE = Number(process.env.FUZZ_SCALE ?? 1)
/** The test's own timeout would not say which case it was. */
const HANG_MS = 60_000

/** Sixteen bits, in network order. */
export const word = (n: number): Buffer => Buffer.of(n >> 8, n & 0xff)

export const bytes = fc.uint8Array({ maxLength: 200, size: 'max' }).map((raw) => Buffer.from(raw))

export function sample<T>(cases: fc.Arbitrary<T>, count: number): T[] {
  return fc.sample(cases, { seed: SEED, numRuns: Math.ceil(count * SCALE) })
}

/** Random bytes seldom get past a parser's first check. Good ones with a few flaws do. */
export function damaged(good: fc.Arbitrary<Buffer>): fc.Arbitrary<Buffer> {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 10, 13, 46, 0xc0, 0xff))
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(byte, { maxLength: 2 }))
  const overwrite = fc.tuple(fc.nat(), fc.constant(1), fc.tuple(byte))
  const edits = fc.array(fc.oneof(edit, overwrite), { minLength: 1, maxLength: 4 })
  return fc.tuple(good, edits).map(([whole, changes]) =>
    changes.reduce((before, [place, removed, added]) => {
      const at = place % (before.length + 1)
      const parts = [before.subarray(0, at), Buffer.from(added), before.subarray(at + removed)]
      return Buffer.concat(parts)
    }, whole),
  )
}

/** `attempt` sends one case, and then throws unless the server still answers properly. */
export async function fuzz<T>(
  server: Command,
  cases: T[],
  attempt: (input: T) => Promise<void>,
): Promise<void> {
  for (const [index, input] of cases.entries()) {
    let timer: NodeJS.Timeout | undefined
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(() => reject(new Error('The case hangs.')), HANG_MS)
        attempt(input).then(resolve, reject)
      })
    } catch (cause) {
      await server.kill()
      const shown = inspect(input, { depth: 6, maxStringLength: 300 })
      throw new Error(`Seed ${SEED}, case ${index}: ${shown}\n${server.stderr}`, { cause })
    } finally {
      clearTimeout(timer)
    }
  }
  expect({ status: server.status(), stderr: server.stderr }).toEqual({ status: null, stderr: '' })
}
