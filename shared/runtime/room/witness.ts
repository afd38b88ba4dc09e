import type { Evidence, Span } from '../checks/check'
import { setBounded } from '../../helpers/collections'
import type { PeerId } from '../../protocol/basics'
import { match, type Schema } from '../../protocol/decode'
import type { Note, NoteType, TraceEvent } from '../../protocol/trace'

const REMEMBERED_NODES = 512
const ANY_TIME: Span = { earliest: -Infinity, latest: Infinity }

export type World = Pick<Evidence, 'nameOf' | 'sharedClock'>

/** Tracks how much of each tab's trace has arrived and which tabs have gone, for the checks. */
export class Witness {
  private readonly knownUpTo = new Map<PeerId, number>()
  private readonly parsed = new WeakMap<Note, Note | null>()
  /** Departures are numbered. Each note is marked with how many there had been when it came. */
  private departures = 0
  private readonly goneAs = new Map<PeerId, number>()
  /** The departure count for each note, keyed by its clock, which all copies of it share. */
  private readonly cameAfter = new WeakMap<Note['clock'], number>()
  private readonly spans = new WeakMap<Note['clock'], Span>()

  constructor(private readonly world: World) {}

  /** False for an event that it has seen already. */
  see(event: TraceEvent, span?: Span): boolean {
    if (event.seq <= (this.knownUpTo.get(event.node) ?? 0)) return false
    setBounded(this.knownUpTo, event.node, event.seq, REMEMBERED_NODES)
    if (event.kind !== 'note') return true
    this.cameAfter.set(event.clock, this.departures)
    if (span) this.spans.set(event.clock, span)
    return true
  }

  setGone(node: PeerId, gone: boolean): void {
    setBounded(this.goneAs, node, gone ? ++this.departures : Infinity, REMEMBERED_NODES)
  }

  evidence(notes: readonly Note[]): Evidence {
    // A tab that we never heard from is taken to have left before this one joined.
    const goneAs = (node: PeerId): number =>
      this.goneAs.get(node) ?? (this.knownUpTo.has(node) ? Infinity : 0)
    return {
      ...this.world,
      knownUpTo: (node) => this.knownUpTo.get(node) ?? 0,
      isGone: (node) => goneAs(node) < Infinity,
      goneBefore: (node, { clock }) => goneAs(node) <= (this.cameAfter.get(clock) ?? 0),
      when: ({ at, clock }) =>
        this.world.sharedClock ? { earliest: at, latest: at } : (this.spans.get(clock) ?? ANY_TIME),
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
