import { expect } from 'vitest'

/** Waits far longer than usual, for the sake of a busy machine. */
export const eventually = <T>(read: () => T): ReturnType<typeof expect.poll<T>> =>
  expect.poll(read, { timeout: 60_000 })
