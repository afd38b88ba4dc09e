import { MasterFollowed, UpdateConfirmed } from '../protocol/notes/directory'
import type { Note } from '../protocol/trace'
import type { Check } from './check'

type Counted = Note<{ round: number; seq: number }>

const compareTerms = (a: Counted, b: Counted): number =>
  a.view - b.view || a.data.round - b.data.round

/**
 * Updates are numbered across masters. So a replica that was there when the nth was confirmed,
 * and has been in the majority ever since, must never start under a later master with fewer.
 */
export const directoryNothingLost: Check = {
  id: 'directory-nothing-lost',
  lab: 'directory',
  title: 'A confirmed update outlives its master',
  judge({ notes, nameOf }) {
    const starts = notes(MasterFollowed).sort(compareTerms)
    const confirmations = notes(UpdateConfirmed).sort(compareTerms)
    let before = 0
    let judged = confirmations.length
    for (const start of starts) {
      while (compareTerms(confirmations[before] ?? start, start) < 0) before++
      const last = confirmations[before - 1]
      if (!last || last.view < start.data.since) continue
      judged++
      if (start.data.seq >= last.data.seq) continue
      const message =
        `${nameOf(last.node)} confirmed update ${last.data.seq}, but under the next master ` +
        `${nameOf(start.node)} went on with only ${start.data.seq}.`
      return { judged, violation: { message, events: [last, start] } }
    }
    return { judged }
  },
}
