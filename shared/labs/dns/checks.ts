import type { Check, Evidence, Finding } from '../../runtime/checks/check'
import { REPLICAS } from '../../formats/dns/records'
import { groupBy } from '../../helpers/collections'
import { closest, hashKey } from '../../helpers/key-ring'
import type { Note } from '../../protocol/trace'
import { describeHolders, DnsAnswered, DnsStored, NamesLost } from './notes'

const LISTED = 5

/** Majority views are numbered across the whole room. Within one, a name has a single owner. */
const precedes = (write: Note, answer: Note): boolean =>
  write.node === answer.node ? write.seq < answer.seq : write.view < answer.view

/**
 * An answer marked `sure` must reflect every write confirmed earlier in a majority view. A write
 * made in a minority may still be on its way, so it is judged only once all its holders have gone.
 * `leftRecords` chooses whether to judge the writes that left the name with records, or those that
 * left it with none.
 */
function judgeWrites({ notes, nameOf, goneBefore }: Evidence, leftRecords: boolean): Finding {
  const newestFirst = notes(DnsStored).sort((a, b) => b.data.stamp - a.data.stamp)
  const writes = groupBy(newestFirst, ({ data }) => data.name)
  let judged = 0
  for (const answer of notes(DnsAnswered)) {
    const { name, stamp, exists, sure } = answer.data
    const write = writes
      .get(name)
      // A new host gets old answers late, and a room that begins again may number its views afresh.
      ?.filter((note) => note.at <= answer.at)
      .find((note) =>
        note.data.majority
          ? precedes(note, answer)
          : note.data.holders.every((id) => goneBefore(id, answer)),
      )
    if (!sure || !write || write.data.exists !== leftRecords) continue
    judged++
    if (stamp >= write.data.stamp || (!leftRecords && !exists)) continue
    const said = !leftRecords ? 'with records' : exists ? 'with old records' : 'NXDOMAIN'
    const message =
      `${nameOf(answer.node)} answered ${said} for ${name}, after ${nameOf(write.node)} had ` +
      `confirmed ${leftRecords ? 'a write to it' : 'its deletion'}.` +
      (write.data.majority
        ? ''
        : ' That was without a majority, and every tab that had it has left.')
    return { judged, violation: { message, events: [write, answer] } }
  }
  return { judged }
}

/** Reports that the room stopped waiting for some holders. The trace may lack some lost names. */
function givenUp({ notes, nameOf }: Evidence): Finding['violation'] {
  const [loss] = notes(NamesLost)
  if (!loss) return undefined
  const { pastViews, holders } = loss.data
  const oldestFirst = notes(DnsStored).sort((a, b) => a.data.stamp - b.data.stamp)
  const writes = [...new Map(oldestFirst.map((note) => [note.data.name, note])).values()]
  const lost = writes.filter(
    ({ view, data }) =>
      data.exists &&
      pastViews.some(
        (past) =>
          view <= past.view &&
          past.members.length > 0 &&
          closest(hashKey(data.name), past.members, REPLICAS, hashKey).every((id) =>
            past.missing.includes(id),
          ),
      ),
  )
  const names = lost.slice(0, LISTED).map(({ data }) => data.name)
  const message =
    `Names were lost: any that only ${describeHolders(holders, nameOf)} held` +
    `${names.length > 0 ? `, such as ${names.join(', ')}` : ''}. Those tabs did not come back.`
  return { message, events: [...lost.slice(0, LISTED), loss] }
}

export const dnsNothingLost: Check = {
  id: 'dns-nothing-lost',
  lab: 'dns',
  title: 'A confirmed record is never denied',
  judge(evidence) {
    const { judged, violation } = judgeWrites(evidence, true)
    return { judged, violation: givenUp(evidence) ?? violation }
  },
}

export const dnsStaysDeleted: Check = {
  id: 'dns-stays-deleted',
  lab: 'dns',
  title: 'A deleted name stays deleted',
  judge: (evidence) => judgeWrites(evidence, false),
}

/** A note's clock lists the members of its view, so the right owner can be worked out afresh. */
export const dnsClosestOwner: Check = {
  id: 'dns-closest-owner',
  lab: 'dns',
  title: 'A lookup ends at the numerically closest tab',
  judge({ notes, nameOf }) {
    const answers = notes(DnsAnswered).filter(({ data }) => data.sure)
    for (const answer of answers) {
      const { name } = answer.data
      const [owner] = closest(hashKey(name), Object.keys(answer.clock), 1, hashKey)
      if (!owner || owner === answer.node) continue
      const message = `${nameOf(answer.node)} answered for ${name}, but ${nameOf(owner)} is closer to its key.`
      return { judged: answers.length, violation: { message, events: [answer] } }
    }
    return { judged: answers.length }
  },
}
