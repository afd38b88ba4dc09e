import type { Check, Span } from '../checks/check'
import type { PeerId } from '../../protocol/basics'
import type { Note, TraceEvent, Verdict } from '../../protocol/trace'
import type { Digest } from '../../protocol/watch'
import { appendBounded, setBounded } from '../../helpers/collections'

import { Witness, type World } from './witness'

/** How many notes are kept for each lab. */
export const NOTES_KEPT = 4_000
const MOST_SET_ASIDE = 4

interface LabTrace {
  epoch: number
  notes: Note[]
  counts: Map<string, Map<string, number>>
  verdicts: Map<string, Verdict>
  dirty: boolean
}

/** Collects the tabs' traces and runs the checks on them. */
export class Judge {
  private readonly labs = new Map<string, LabTrace>()
  /** What came before the latest resets, by lab and epoch, in case one is undone. */
  private readonly setAside = new Map<string, LabTrace>()
  private readonly witness: Witness

  constructor(
    private readonly checks: () => readonly Check[],
    private readonly epochOf: (lab: string) => number,
    world: World,
    private readonly notesKept = NOTES_KEPT,
  ) {
    this.witness = new Witness(world)
  }

  /** False for an event that it already has. */
  observe(event: TraceEvent, span?: Span): boolean {
    if (!this.witness.see(event, span)) return false
    const { lab: name, epoch } = event
    const current = this.lab(name)
    const lab = current?.epoch === epoch ? current : this.setAside.get(`${name} ${epoch}`)
    if (!lab) return true
    if (event.kind === 'note') {
      lab.dirty = true
      appendBounded(lab.notes, event, this.notesKept)
    }
    if (event.kind === 'send') {
      const byType = lab.counts.get(event.algorithm) ?? new Map<string, number>()
      setBounded(byType, event.type, (byType.get(event.type) ?? 0) + event.to.length, 64)
      setBounded(lab.counts, event.algorithm, byType, 64)
    }
    return true
  }

  /** Whether work is lost depends on who is still there, so everything is judged again. */
  setGone(node: PeerId, gone: boolean): void {
    this.witness.setGone(node, gone)
    for (const lab of this.labs.values()) lab.dirty = true
  }

  /** Keeps the violations that an earlier host found, even if the tabs involved have left. */
  inherit(broken: readonly Verdict[]): void {
    for (const verdict of broken) {
      const check = this.checks().find(({ id }) => id === verdict.check)
      const lab = check && this.lab(check.lab)
      if (!lab || lab.epoch !== verdict.violation?.epoch) continue
      if (!lab.verdicts.get(verdict.check)?.violation) lab.verdicts.set(verdict.check, verdict)
    }
  }

  /** A violation is reported until its lab is reset, even if its events have been forgotten. */
  verdicts(): Verdict[] {
    const verdicts = this.checks().map((check) => {
      const lab = this.lab(check.lab)
      const before = lab?.verdicts.get(check.id) ?? { check: check.id, judged: 0 }
      if (!lab?.dirty || before.violation) return before
      const { judged, violation, gaveUp } = check.judge(this.witness.evidence(lab.notes))
      const events = violation?.events.map(({ node, seq, type }) => ({ node, seq, type })) ?? []
      const verdict: Verdict = { check: check.id, judged, ...(gaveUp && { gaveUp }) }
      if (violation) verdict.violation = { ...violation, epoch: lab.epoch, events }
      lab.verdicts.set(check.id, verdict)
      return verdict
    })
    for (const lab of this.labs.values()) lab.dirty = false
    return verdicts
  }

  counts(): Digest['counts'] {
    const all = [...this.labs.keys()].flatMap((name) => [...(this.lab(name)?.counts ?? [])])
    return Object.fromEntries(all.map(([name, byType]) => [name, Object.fromEntries(byType)]))
  }

  private lab(name: string): LabTrace | undefined {
    const epoch = this.epochOf(name)
    const known = this.labs.get(name)
    if (known?.epoch === epoch) return known
    if (!known && this.labs.size >= 64) return undefined
    const earlier = this.setAside.get(`${name} ${epoch}`)
    this.setAside.delete(`${name} ${epoch}`)
    if (known) setBounded(this.setAside, `${name} ${known.epoch}`, known, MOST_SET_ASIDE)
    const lab = earlier
      ? { ...earlier, dirty: true }
      : { epoch, notes: [], counts: new Map(), verdicts: new Map(), dirty: false }
    this.labs.set(name, lab)
    return lab
  }
}
