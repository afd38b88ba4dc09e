import { closest, hashKey } from '../naming/ring'
import { DnsAnswered } from '../protocol/notes/dns'
import type { Check } from './check'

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
