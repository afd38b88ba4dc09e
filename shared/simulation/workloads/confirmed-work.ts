import type { PeerId } from '../../protocol/basics'
import { match } from '../../protocol/decode'
import type { Note, NoteType } from '../../protocol/trace'
import type { SimulatedRoom } from '../simulated-room'
import { hostOf, type Truth } from './workload'

export function onNote<Data>(
  room: SimulatedRoom,
  lab: string,
  { type, schema }: NoteType<Data>,
  listener: (note: Note<Data>) => void,
): void {
  room.observe((event) => {
    if (event.kind !== 'note' || event.lab !== lab || event.type !== type) return
    const data = match(schema, event.data)
    if (data !== undefined) listener({ ...event, data })
  })
}

/** Follows which tabs have a fully replicated lab's latest work, in each run of that lab. */
export class Holders {
  /** The lab has gone on in a view that had none of them. */
  bypassed = false
  private readonly byEpoch = new Map<number, { view: number; ids: Set<PeerId> }>()

  /** The work is at every member of the note's view. */
  onConfirmed({ epoch, view, clock }: Note): void {
    if (view < (this.byEpoch.get(epoch)?.view ?? 0)) return
    this.byEpoch.set(epoch, { view, ids: new Set(Object.keys(clock)) })
  }

  /** The note's tab has taken the best state of its view. */
  onCaughtUp({ epoch, node, view, clock }: Note): void {
    const holders = this.byEpoch.get(epoch)
    if (!holders) return
    this.bypassed ||= !Object.keys(clock).some((id) => holders.ids.has(id))
    // A tab that wakes may first catch up with a view that is long over.
    if (view >= holders.view) holders.ids.add(node)
  }
}

/**
 * Throws unless the room was told that work was lost. It cannot have been if the only tabs that
 * knew of the work have died, and their notes never reached the present host.
 */
export async function requireReport(
  room: SimulatedRoom,
  { referee }: Truth,
  { what, notes, check }: { what: string; notes: Note[]; check: string },
): Promise<void> {
  const { feed } = (await hostOf(room)).member.room
  const timeline = await room.time.settle(feed.collect())
  await room.time.elapse(1_000)
  const known = notes.some(({ node, seq }) => timeline.knownUpTo(node) >= seq)
  const told = referee.reported.some(
    (failure) => failure.check === check && failure.epoch === notes[0]?.epoch,
  )
  if (known && !told) throw new Error(`${what} is gone, and no check said so.`)
}

export function epochOf(room: SimulatedRoom, lab: string): number {
  return room.tab(0).member.room.settings.epochOf(lab)
}
