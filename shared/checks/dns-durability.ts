import { groupBy } from '../helpers/collections'
import { DnsAnswered, DnsStored } from '../protocol/notes/dns'
import type { Note } from '../protocol/trace'
import type { Check, Evidence, Finding } from './check'

/** Majority views are numbered across the whole room. Within one, a name has a single owner. */
const precedes = (write: Note, answer: Note): boolean =>
  write.node === answer.node ? write.seq < answer.seq : write.view < answer.view

/**
 * An answer that its owner was sure of must reflect every write that a majority's replicas had
 * confirmed before. `leftRecords` picks the writes that left records, or those that left none.
 */
function judgeWrites({ notes, nameOf }: Evidence, leftRecords: boolean): Finding {
  const confirmed = notes(DnsStored).filter(({ data }) => data.majority)
  const newestFirst = confirmed.sort((a, b) => b.data.stamp - a.data.stamp)
  const writes = groupBy(newestFirst, ({ data }) => data.name)
  let judged = 0
  for (const answer of notes(DnsAnswered)) {
    const { name, stamp, exists, sure, since } = answer.data
    const write = writes.get(name)?.find((note) => precedes(note, answer))
    if (!sure || !write || write.view < since || write.data.exists !== leftRecords) continue
    judged++
    if (stamp >= write.data.stamp || (!leftRecords && !exists)) continue
    const message = leftRecords
      ? `${nameOf(answer.node)} answered ${exists ? 'with old records' : 'NXDOMAIN'} for ${name}, ` +
        `after ${nameOf(write.node)} had confirmed a write to it.`
      : `${nameOf(answer.node)} answered with records for ${name}, ` +
        `after ${nameOf(write.node)} had confirmed its deletion.`
    return { judged, violation: { message, events: [write, answer] } }
  }
  return { judged }
}

export const dnsNothingLost: Check = {
  id: 'dns-nothing-lost',
  lab: 'dns',
  title: 'A confirmed record is never denied',
  judge: (evidence) => judgeWrites(evidence, true),
}

export const dnsStaysDeleted: Check = {
  id: 'dns-stays-deleted',
  lab: 'dns',
  title: 'A deleted name stays deleted',
  judge: (evidence) => judgeWrites(evidence, false),
}
