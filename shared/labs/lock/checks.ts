import { happenedBefore, type Check, type Evidence, type Finding } from '../../runtime/checks/check'
import type { PeerId } from '../../protocol/basics'
import type { Note } from '../../protocol/trace'
import { BoardWritten, formatFence, LockEntered, LockKept, LockLeft, type Hold } from './notes'

interface Stay {
  entry: Note<Hold>
  exit?: Note
}

const inOrderOfGrant = (a: Note<Hold>, b: Note<Hold>): number =>
  a.view - b.view || a.data.fence - b.data.fence

/**
 * Tabs share no clock, so two of them hold the lock "at once" if nothing orders their turns. Within
 * a view, a chain of messages must lead from one's release to the other's entry. Between views, the
 * later view must have known of the earlier one.
 */
export const mutualExclusion: Check = {
  id: 'mutual-exclusion',
  lab: 'lock',
  title: 'No two tabs hold the lock at once',
  judge(evidence) {
    const entries = evidence.notes(LockEntered)
    return { judged: entries.length, violation: inOneView(evidence) ?? inRivalViews(evidence) }
  },
}

function inOneView({ notes, knownUpTo, nameOf }: Evidence): Finding['violation'] {
  const keyOf = ({ node, data }: Note<{ fence: number }>): string => `${node}:${data.fence}`
  const exits = new Map(notes(LockLeft).map((note) => [keyOf(note), note]))
  const mayPrecede = ({ entry, exit }: Stay, later: Note): boolean =>
    exit
      ? exit.view < later.view || happenedBefore(exit, later)
      : (later.clock[entry.node] ?? 0) > knownUpTo(entry.node)

  const latest = new Map<PeerId, Stay>()
  const entries = notes(LockEntered).sort(inOrderOfGrant)
  for (const entry of entries) {
    const stay = { entry, exit: exits.get(keyOf(entry)) }
    for (const [node, other] of latest) {
      if (node === entry.node || !(node in entry.clock) || mayPrecede(other, entry)) continue
      if (other.entry.view === entry.view && mayPrecede(stay, other.entry)) continue
      const message = `${nameOf(entry.node)} took the lock without waiting for ${nameOf(node)} to leave it.`
      return { message, events: [other.entry, entry] }
    }
    latest.set(entry.node, stay)
  }
  return undefined
}

function inRivalViews({ notes, nameOf, isGone }: Evidence): Finding['violation'] {
  const held = [...notes(LockEntered), ...notes(LockKept)].sort(inOrderOfGrant)
  for (const [index, later] of held.entries()) {
    const earlier = held[index - 1]
    if (!earlier || earlier.node in later.clock || later.node in earlier.clock) continue
    if (later.data.follows >= earlier.view) continue
    // The room may begin again without knowing of a holder only if that holder has gone.
    if (isGone(earlier.node)) continue
    const message =
      `${nameOf(earlier.node)} and ${nameOf(later.node)} each held the lock, ` +
      'in two parts of the room that knew nothing of each other.'
    return { message, events: [earlier, later] }
  }
  return undefined
}

/** Two notes of which the one with the higher fencing number happened first. */
function findFall<N extends Note<{ fence: number }>>(notes: N[]): [N, N] | undefined {
  // For each node, its earliest note with a higher fencing number than the current note's.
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
