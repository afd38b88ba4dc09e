// Three of the properties in the paper's Figure 3.

import { groupBy } from '../../helpers/collections'
import type { Note } from '../../protocol/trace'
import { happenedBefore, type Check, type Evidence, type Finding } from '../../runtime/checks/check'
import { Appended, Committed, Elected, Erased, type AboutEntry } from './notes'

type EntryNote = Note<AboutEntry>

/** Two notes of one group that disagree. */
function disagreement<N>(
  groups: Iterable<N[]>,
  opinionOf: (note: N) => string,
): [N, N] | undefined {
  for (const [first, ...rest] of groups) {
    const other = first && rest.find((note) => opinionOf(note) !== opinionOf(first))
    if (other) return [first, other]
  }
  return undefined
}

export const oneLeader: Check = {
  id: 'one-leader-a-term',
  lab: 'raft',
  title: 'A term has at most one leader',
  judge({ notes, nameOf }) {
    const byTerm = groupBy(notes(Elected), ({ data }) => data.term)
    const events = disagreement(byTerm.values(), ({ data }) => data.server)
    if (!events) return { judged: byTerm.size }
    const [a, b] = events
    const message = `${nameOf(a.node)} and ${nameOf(b.node)} were both elected in term ${a.data.term}.`
    return { judged: byTerm.size, violation: { message, events } }
  },
}

export const logsMatch: Check = {
  id: 'logs-match',
  lab: 'raft',
  title: 'Logs with the same term at one index agree up to there',
  judge({ notes, nameOf }) {
    const byEntry = groupBy(notes(Appended), ({ data }) => `${data.index} ${data.term}`)
    const judged = [...byEntry.values()].filter(({ length }) => length > 1).length
    const events = disagreement(byEntry.values(), ({ data }) => data.digest)
    if (!events) return { judged }
    const [a, b] = events
    const message = `${nameOf(a.node)} and ${nameOf(b.node)} both have an entry ${a.data.index} of term ${a.data.term}, but their logs up to there differ.`
    return { judged, violation: { message, events } }
  },
}

function lossOf(
  byIndex: Map<number, EntryNote[]>,
  { notes, nameOf }: Evidence,
): Finding['violation'] {
  const lost = (commit: EntryNote, loss: Note, how: string): Finding['violation'] => ({
    message: `${nameOf(commit.node)} committed entry ${commit.data.index} of term ${commit.data.term}, but ${nameOf(loss.node)} ${how}.`,
    events: [commit, loss],
  })

  const earliestCommits = [...byIndex.values()].map((commits) =>
    commits.reduce((a, b) => (b.data.inTerm < a.data.inTerm ? b : a)),
  )
  for (const elected of notes(Elected)) {
    const { term, log } = elected.data
    const termAt = (index: number): number | undefined => log.find(([, last]) => last >= index)?.[0]
    const lacked = earliestCommits.find(
      ({ data }) => data.inTerm < term && termAt(data.index) !== data.term,
    )
    if (lacked) return lost(lacked, elected, `was elected in term ${term} without it`)
  }

  // A copy may rightly be erased, and the entry be committed later from another copy.
  for (const erased of notes(Erased)) {
    const { index, digest, inTerm } = erased.data
    const isBefore = (note: EntryNote): boolean =>
      note.data.inTerm < inTerm || happenedBefore(note, erased)
    const commit = byIndex.get(index)?.find((note) => note.data.digest === digest && isBefore(note))
    if (commit) return lost(commit, erased, 'erased it afterwards')
  }

  const rivals = disagreement(byIndex.values(), ({ data }) => data.digest)
  return rivals && lost(...rivals, 'committed a different log up to there')
}

export const committedKept: Check = {
  id: 'committed-kept',
  lab: 'raft',
  title: 'No committed entry is lost',
  judge(evidence) {
    const byIndex = groupBy(evidence.notes(Committed), ({ data }) => data.index)
    return { judged: byIndex.size, violation: lossOf(byIndex, evidence) }
  },
}
