import type { Check, Evidence, Finding } from '../../runtime/checks/check'
import type { PeerId } from '../../protocol/basics'
import type { Note } from '../../protocol/trace'
import { MasterFollowed, UpdateConfirmed, UpdateMissed } from './notes'

type Counted = Note<{ round: number; seq: number }>

const compareTerms = (a: Counted, b: Counted): number =>
  a.view - b.view || a.data.round - b.data.round

/**
 * Update numbers continue from one master to the next. So a replica that was present when update n
 * was confirmed, and has stayed in the majority, must have at least n under any later master.
 */
export const directoryNothingLost: Check = {
  id: 'directory-nothing-lost',
  lab: 'directory',
  title: 'A confirmed update outlives its master',
  judge(evidence) {
    const { notes, nameOf } = evidence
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
        `${nameOf(last.node)} confirmed an update, but under the next master ` +
        `it is missing from ${nameOf(start.node)}’s copy.`
      return { judged, violation: { message, events: [last, start] } }
    }
    return { judged, violation: lostBetweenParts(evidence) ?? lostOnReturn(evidence) }
  },
}

/**
 * A part that was told to go on numbers its updates separately, so here they are identified by
 * request. One is lost if a tab that had it follows a master without it, or if all who had it left.
 */
function lostBetweenParts({ notes, nameOf, isGone }: Evidence): Finding['violation'] {
  const starts = notes(MasterFollowed)
    .filter(({ data }) => data.applied)
    .sort(compareTerms)
  const confirmations = notes(UpdateConfirmed).sort(compareTerms)
  const latest = new Map<PeerId, (typeof confirmations)[number]>()
  let next = 0
  for (const start of starts) {
    for (let note; (note = confirmations[next]) && compareTerms(note, start) < 0; next++) {
      if (note.data.asked?.request) latest.set(note.data.asked.origin, note)
    }
    const applied = new Map(start.data.applied)
    for (const [origin, confirmed] of latest) {
      const { request = 0, dn = '' } = confirmed.data.asked ?? {}
      if (request <= (applied.get(origin) ?? 0)) continue
      const holders = Object.keys(confirmed.clock)
      const givenUp = holders.some((id) => id in start.clock)
      if (!givenUp && !(start === starts.at(-1) && holders.every(isGone))) continue
      const cause = givenUp
        ? 'Two parts of the room both changed it, and only one copy could be kept.'
        : 'Every tab that had it is gone.'
      const message = `The directory went on without ${nameOf(origin)}’s confirmed update to ${dn || 'an entry'}. ${cause}`
      return { message, events: [confirmed, start] }
    }
  }
  return undefined
}

function lostOnReturn({ notes, nameOf }: Evidence): Finding['violation'] {
  const [missed] = notes(UpdateMissed)
  if (!missed) return undefined
  const message =
    `The directory went on without the update to ${missed.data.dn || 'an entry'} ` +
    `that was confirmed to ${nameOf(missed.node)} earlier.`
  return { message, events: [missed] }
}
