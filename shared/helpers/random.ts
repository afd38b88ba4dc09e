import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64'
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus'

export class Random {
  private readonly generator

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed)
    // Neighbouring seeds begin with nearly the same numbers.
    this.generator.jump()
  }

  readonly next = (): number => uniformFloat64(this.generator)

  between(low: number, high: number): number {
    return low + (high - low) * this.next()
  }

  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1))
  }

  /** So many different whole numbers, in any order. */
  distinct(count: number, low: number, high: number): number[] {
    const drawn = new Set<number>()
    while (drawn.size < Math.min(count, high - low + 1)) drawn.add(this.integer(low, high))
    return [...drawn]
  }

  chance(probability: number): boolean {
    return this.next() < probability
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.next())
  }

  pick<T>(items: readonly T[]): T {
    const item = items[this.integer(0, items.length - 1)]
    if (item === undefined) throw new Error('There is nothing to pick from.')
    return item
  }
}
