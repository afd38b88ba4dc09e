import type { Check } from '../../runtime/checks/check'
import { groupBy } from '../../helpers/collections'
import type { Note } from '../../protocol/trace'
import { ReplicaResumed, UpdateApplied, UpdatesDiscarded, UpdatesKept } from './notes'
import { describe, dollars, idOf, type Entry } from './updates'

/** The first note that has the same key as an earlier one and yet differs from it. */
function clash<Data>(
  notes: Note<Data>[],
  keyOf: (data: Data) => string,
  valueOf: (data: Data) => string | number,
): [Note<Data>, Note<Data>] | undefined {
  const firsts = new Map<string, Note<Data>>()
  for (const note of notes) {
    const first = firsts.get(keyOf(note.data))
    if (!first) firsts.set(keyOf(note.data), note)
    else if (valueOf(first.data) !== valueOf(note.data)) return [first, note]
  }
  return undefined
}

/** This also covers tabs that later crashed or were cut off. It does not use Lamport stamps. */
export const totalOrder: Check = {
  id: 'total-order',
  lab: 'account',
  title: 'Every replica applies the same updates in the same order, each once',
  judge({ notes, nameOf }) {
    const all = notes(UpdateApplied)
    const events =
      clash(
        all,
        ({ entry }) => `${entry.index}`,
        ({ entry }) => `${idOf(entry.update)} ${entry.cents}`,
      ) ??
      clash(
        all,
        ({ entry }) => idOf(entry.update),
        ({ entry }) => entry.index,
      )
    if (!events) return { judged: all.length }
    const tell = ({ node, data: { entry } }: Note<{ entry: Entry }>): string =>
      `${nameOf(node)} applied ${describe(entry.update.operation)} ` +
      `as update ${entry.index} and had ${dollars(entry.cents)}`
    const message = `${tell(events[0])}, but ${tell(events[1])}.`
    return { judged: all.length, violation: { message, events } }
  },
}

export const survivorsAgree: Check = {
  id: 'survivors-agree',
  lab: 'account',
  title: 'All members enter a view with the same updates',
  judge({ notes, nameOf }) {
    const all = notes(ReplicaResumed)
    const judged = all.filter(({ data }) => data.updates > 0).length
    const events = clash(
      all,
      ({ view }) => view,
      ({ updates }) => updates,
    )
    if (!events) return { judged }
    const [a, b] = events
    const message =
      `${nameOf(a.node)} and ${nameOf(b.node)} went into the same view with different ` +
      `numbers of updates: ${a.data.updates} and ${b.data.updates}.`
    return { judged, violation: { message, events } }
  },
}

const LISTED = 5

/** An update is lost if a tab discards it, or if the room goes on after all its holders left. */
export const accountNothingLost: Check = {
  id: 'account-nothing-lost',
  lab: 'account',
  title: 'An applied update stays in the account',
  judge({ notes, nameOf, isGone }) {
    const copies = [
      ...groupBy(notes(UpdateApplied), ({ data }) => idOf(data.entry.update)).values(),
    ]
    const judged = copies.length
    const list = (entries: Entry[]): string => {
      const told = entries.map(
        ({ update }) => `${describe(update.operation)} by ${nameOf(update.node)}`,
      )
      return (told.length > LISTED ? ['earlier updates', ...told.slice(-LISTED)] : told).join(', ')
    }

    const [discard] = notes(UpdatesDiscarded)
    if (discard) {
      const message =
        `Two copies of the account were both changed while out of touch, and only one could be kept. ` +
        `Discarded from ${nameOf(discard.node)}’s part: ${list(discard.data.latest)}.`
      return { judged, violation: { message, events: [discard] } }
    }

    const [kept] = notes(UpdatesKept).sort((a, b) => b.view - a.view)
    if (!kept) return { judged }
    const lastKept = new Map(kept.data)
    const lost = copies
      .filter((all) => all.every(({ node, view }) => view < kept.view && isGone(node)))
      .flatMap((all) => all.slice(0, 1))
      .filter(({ data: { entry } }) => entry.update.seq > (lastKept.get(entry.update.node) ?? 0))
    if (lost.length === 0) return { judged }
    const message =
      `The account went on without ${list(lost.map(({ data }) => data.entry))}. ` +
      'Every tab that had applied that is gone.'
    return { judged, violation: { message, events: [...lost.slice(-LISTED), kept] } }
  },
}
