// Earlier versions of a person's workshop code: what was replaced, and what passed.

import * as v from 'valibot'
import { nameKey } from '../../shared/protocol/text'
import { slot, type Slot } from '../storage'

/** Of each kind, so that many passes do not push out what was replaced. */
const KEPT = 10

const Version = v.object({
  source: v.string(),
  savedAt: v.number(),
  why: v.picklist(['replaced', 'passed']),
})
export type Version = v.InferOutput<typeof Version>

const Stored = v.object({ version: v.literal(1), versions: v.array(Version) })

/** For a browser whose storage is blocked or full. */
const unstored = new Map<string, Version[]>()

export class Versions {
  private readonly key: string
  private readonly stored: Slot<v.InferOutput<typeof Stored>>

  constructor(exercise: string, name: string) {
    this.key = `cohort.versions.${exercise}.${nameKey(name)}`
    this.stored = slot('localStorage', this.key, Stored)
  }

  /** The latest first. */
  list(): Version[] {
    return unstored.get(this.key) ?? this.stored.read()?.versions ?? []
  }

  keep(source: string, why: Version['why']): void {
    const before = this.list()
    const hasPassed = before.some((one) => one.source === source && one.why === 'passed')
    const latest: Version = { source, savedAt: Date.now(), why: hasPassed ? 'passed' : why }
    const counts = { replaced: 0, passed: 0 }
    const versions = [latest, ...before.filter((one) => one.source !== source)].filter(
      (one) => ++counts[one.why] <= KEPT,
    )
    if (this.stored.write({ version: 1, versions })) unstored.delete(this.key)
    else unstored.set(this.key, versions)
  }
}
