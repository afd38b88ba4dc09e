import type { PeerId } from '../protocol/basics'
import { BoardWritten, formatFence, LockEntered } from '../protocol/notes/lock'
import type { Note } from '../protocol/trace'
import { happenedBefore, type Check } from './check'

/** Two notes of which the one with the higher fencing number happened first. */
function findFall<N extends Note<{ fence: number }>>(notes: N[]): [N, N] | undefined {
  // For each node, its first note among those with a higher number than the one in hand.
  const firstHigher = new Map<PeerId, N>()
  for (const note of notes.toSorted((a, b) => b.data.fence - a.data.fence)) {
    for (const higher of firstHigher.values()) {
      if (higher.data.fence > note.data.fence && happenedBefore(higher, note)) return [higher, note]
    }
    if (note.seq < (firstHigher.get(note.node)?.seq ?? Infinity)) firstHigher.set(note.node, note)
  }
  return undefined
}

export const fencesRise: Check = {
  id: 'fences-rise',
  lab: 'lock',
  title: 'Fencing numbers rise',
  judge({ notes, nameOf }) {
    const grants = notes(LockEntered)
    const byFence = new Map(grants.map((note) => [note.data.fence, note]))
    const twin = grants.find((note) => byFence.get(note.data.fence) !== note)
    const [first, second] = twin ? [twin, byFence.get(twin.data.fence)] : (findFall(grants) ?? [])
    if (!first || !second) return { judged: grants.length }
    const message =
      `${nameOf(first.node)} was granted number ${formatFence(first.data.fence)}, ` +
      `and ${nameOf(second.node)} ${twin ? 'the same' : `then ${formatFence(second.data.fence)}`}.`
    return { judged: grants.length, violation: { message, events: [first, second] } }
  },
}

export const noStaleWrite: Check = {
  id: 'no-stale-write',
  lab: 'lock',
  title: 'The board takes no stale write',
  judge({ notes, nameOf }) {
    const writes = notes(BoardWritten)
    const events = findFall(writes)
    if (!events) return { judged: writes.length }
    const [newer, stale] = events.map(
      ({ data }) => `${nameOf(data.author)}’s write with number ${formatFence(data.fence)}`,
    )
    const message = `The board took ${stale} after ${newer}.`
    return { judged: writes.length, violation: { message, events } }
  },
}
