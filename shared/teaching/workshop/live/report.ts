// What a tab tells the class of its node in the class's run.

import * as v from 'valibot'
import { Count, Label, PeerId } from '../../../protocol/basics'
import { Called } from '../../../protocol/workshop-notes'
import type { RoomNode } from '../../../runtime/algorithm'
import type { Cancel } from '../../../runtime/environment'
import type { Ignored } from '../machine'
import { Passed } from './student'

const CALLS_SHOWN = 6
const IGNORED_SHOWN = 3
export const CAUSE_CHARS = 120
/** A node with no call for this long is quiet. */
const QUIET_MS = 4_000

export const Report = v.object({
  phase: v.picklist(['watching', 'running', 'crashed', 'stopped']),
  code: v.picklist(['textbook', 'own', 'shared']),
  /** Why the code was stopped. */
  cause: v.optional(v.pipe(v.string(), v.maxLength(CAUSE_CHARS))),
  /** How often the algorithm has called back, and the latest calls in either direction. */
  outputs: Count,
  latest: v.pipe(v.array(Called.schema), v.maxLength(CALLS_SHOWN)),
  /** How often each of those was made, and whether the last one was a while ago. */
  counts: v.record(Label, Count),
  quiet: v.boolean(),
  /** The latest messages that the textbook file ignored here, one of each sender and type. */
  ignored: v.pipe(
    v.array(v.object({ from: PeerId, type: Label, why: v.pipe(v.string(), v.maxLength(200)) })),
    v.maxLength(IGNORED_SHOWN),
  ),
  /** The exercises for which it has code loaded. */
  loaded: v.pipe(v.array(Label), v.maxLength(20)),
  /** Those of them for which it has tested other code since. */
  outdated: v.optional(v.pipe(v.array(Label), v.maxLength(20)), []),
  passed: Passed,
})
export type Report = v.InferOutput<typeof Report>

/** What the node has done so far. */
export class Activity {
  outputs = 0
  private latest: Report['latest'] = []
  private counts: Report['counts'] = {}
  private ignored: Ignored[] = []
  private cancelQuiet?: Cancel

  constructor(private readonly node: Pick<RoomNode<never>, 'after'>) {}

  noteCall(name: string, data: Report['latest'][number]): void {
    this.latest = [...this.latest, data].slice(-CALLS_SHOWN)
    this.counts = { ...this.counts, [name]: (this.counts[name] ?? 0) + 1 }
    this.cancelQuiet?.()
    this.cancelQuiet = this.node.after(QUIET_MS, () => (this.cancelQuiet = undefined))
  }

  noteIgnored(latest: Ignored): void {
    const rest = this.ignored.filter(
      ({ from, type }) => from !== latest.from || type !== latest.type,
    )
    this.ignored = [...rest, latest].slice(-IGNORED_SHOWN)
  }

  report(): Pick<Report, 'outputs' | 'latest' | 'counts' | 'quiet' | 'ignored'> {
    const { outputs, latest, counts, ignored } = this
    return { outputs, latest, counts, quiet: !this.cancelQuiet, ignored }
  }
}
