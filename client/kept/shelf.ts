import type { Schema } from '../../shared/protocol/decode'
import { keysFrom, slot } from '../storage'

/**
 * Things of one sort, each under a key of its own, so that tabs do not overwrite each other's.
 * It falls back on memory where storage is blocked or full.
 */
export class Shelf<T extends { usedAt: number }> {
  private readonly unstored = new Map<string, T>()

  constructor(
    private readonly prefix: string,
    private readonly schema: Schema<T>,
  ) {}

  read(id: string): T | undefined {
    return this.unstored.get(id) ?? slot('localStorage', this.prefix + id, this.schema).read()
  }

  write(id: string, item: T | undefined): void {
    const isStored = slot('localStorage', this.prefix + id, this.schema).write(item)
    if (item && !isStored) this.unstored.set(id, item)
    else this.unstored.delete(id)
  }

  /** The latest first. */
  all(): (T & { id: string })[] {
    const stored = keysFrom('localStorage', this.prefix).map((key) => key.slice(this.prefix.length))
    return [...new Set([...stored, ...this.unstored.keys()])]
      .flatMap((id) => {
        const item = this.read(id)
        return item ? [{ ...item, id }] : []
      })
      .sort((a, b) => b.usedAt - a.usedAt)
  }
}
