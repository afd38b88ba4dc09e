import type { Check, Evidence } from '../../checks/check'
import type { PeerId } from '../../protocol/basics'
import { match, type Schema } from '../../protocol/decode'
import { Rewound } from '../../protocol/notes/group'
import type { Note, NoteType, TraceEvent, Verdict } from '../../protocol/trace'
import type { Digest } from '../../protocol/watch'
import { appendBounded, setBounded } from '../../helpers/collections'

const REMEMBERED_NODES = 512
/** For each lab. */
export const NOTES_KEPT = 4_000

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
  private readonly knownUpTo = new Map<PeerId, number>()
  private readonly parsed = new WeakMap<Note, Note | null>()

  constructor(
    private readonly checks: readonly Check[],
    private readonly epochOf: (lab: string) => number,
    private readonly world: Pick<Evidence, 'nameOf' | 'sharedClock'>,
    private readonly notesKept = NOTES_KEPT,
  ) {}

  /** False for an event that it already has. */
  observe(event: TraceEvent): boolean {
    if (event.seq <= (this.knownUpTo.get(event.node) ?? 0)) return false
    setBounded(this.knownUpTo, event.node, event.seq, REMEMBERED_NODES)
    const lab = this.lab(event.lab)
    if (!lab || event.epoch !== lab.epoch) return true
    lab.dirty = true
    // That tab will use its numbers again, so what came before proves nothing now.
    if (event.kind === 'note' && event.type === Rewound.type) lab.notes = []
    if (event.kind === 'note') appendBounded(lab.notes, event, this.notesKept)
    if (event.kind === 'send') {
      const byType = lab.counts.get(event.algorithm) ?? new Map<string, number>()
      setBounded(byType, event.type, (byType.get(event.type) ?? 0) + event.to.length, 64)
      setBounded(lab.counts, event.algorithm, byType, 64)
    }
    return true
  }

  /** A violation stands until its lab is reset, even when its events have been forgotten. */
  verdicts(): Verdict[] {
    const verdicts = this.checks.map((check) => {
      const lab = this.lab(check.lab)
      const before = lab?.verdicts.get(check.id) ?? { check: check.id, judged: 0 }
      if (!lab?.dirty || before.violation) return before
      const { judged, violation } = check.judge(this.evidence(lab.notes))
      const events = violation?.events.map(({ node, seq, type }) => ({ node, seq, type })) ?? []
      const verdict: Verdict = { check: check.id, judged }
      if (violation) verdict.violation = { message: violation.message, events }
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
    const lab = { epoch, notes: [], counts: new Map(), verdicts: new Map(), dirty: false }
    this.labs.set(name, lab)
    return lab
  }

  private evidence(notes: Note[]): Evidence {
    return {
      ...this.world,
      knownUpTo: (node) => this.knownUpTo.get(node) ?? 0,
      notes: <Data>({ type, schema }: NoteType<Data>) =>
        notes
          .filter((note) => note.type === type)
          .map((note) => this.parse(note, schema))
          .filter((note) => note !== null),
    }
  }

  /** Null for a note that does not fit. */
  private parse<Data>(note: Note, schema: Schema<Data>): Note<Data> | null {
    const known = this.parsed.get(note)
    if (known !== undefined) return known as Note<Data> | null
    const data = match(schema, note.data)
    const parsed = data === undefined ? null : { ...note, data }
    this.parsed.set(note, parsed)
    return parsed
  }
}
