import type { PeerId } from '../protocol/basics'
import type { NoteType, TraceEvent } from '../protocol/trace'
import type { View } from './algorithm'
import { appendBounded, setBounded } from '../helpers/collections'
import type { Environment } from './environment'
import { Signal } from './signal'

const OWN_EVENTS = 10_000
const REMEMBERED_NODES = 512

type Body<E = TraceEvent> = E extends TraceEvent ? Omit<E, 'node' | 'seq' | 'at' | 'view'> : never

/** This node's own events, and the trace's vector clock. No algorithm can read either. */
export class Tracer {
  readonly events: TraceEvent[] = []
  readonly recorded = new Signal<[TraceEvent]>()
  private seq = 0
  private readonly seen = new Map<PeerId, number>()

  constructor(
    private readonly me: PeerId,
    private readonly env: Environment,
    private readonly view: () => View,
  ) {}

  record(body: Body): number {
    const stamp = { node: this.me, seq: ++this.seq, at: this.env.now(), view: this.view().number }
    const event: TraceEvent = Object.assign(stamp, body)
    appendBounded(this.events, event, OWN_EVENTS)
    this.recorded.emit(event)
    return this.seq
  }

  note<Data>(lab: string, epoch: number, { type }: NoteType<Data>, data: Data): void {
    const clock: Record<PeerId, number> = {}
    for (const id of this.view().members) clock[id] = this.seen.get(id) ?? 0
    clock[this.me] = this.seq + 1
    this.record({ kind: 'note', lab, epoch, type, data, clock })
  }

  /** Only members' entries travel, so the clock does not grow as tabs come and go. */
  clock(): number[] {
    return this.view().members.map((id) => (id === this.me ? this.seq : (this.seen.get(id) ?? 0)))
  }

  merge(members: readonly PeerId[], clock: number[]): void {
    members.forEach((id, index) => {
      const seq = clock[index] ?? 0
      if (seq > (this.seen.get(id) ?? 0)) setBounded(this.seen, id, seq, REMEMBERED_NODES)
    })
  }

  since(seq: number): TraceEvent[] {
    return this.seq > seq ? this.events.slice(seq - this.seq) : []
  }
}
