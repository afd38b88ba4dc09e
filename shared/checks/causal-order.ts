import { ChatDelivered } from '../protocol/notes/chat'
import type { Note } from '../protocol/trace'
import { byNode, type Check } from './check'

type Delivery = Note<{ id: string; author: string; text: string }>

/**
 * An author delivers its own message as it writes it, so what it had delivered by then is that
 * message's past. No tab may deliver the two the other way round. The chat's vectors are not used.
 */
export const causalOrder: Check = {
  id: 'causal-order',
  lab: 'chat',
  title: 'No message is shown before one that led to it',
  judge({ notes, nameOf }) {
    const all = notes(ChatDelivered)
    const logs = [...byNode(all)]
    for (const [reader, readerLog] of logs) {
      const read = new Map(readerLog.map((note) => [note.data.id, note]))
      for (const [author, authorLog] of logs) {
        if (author === reader) continue
        // Of all that the author has seen so far, the message that this reader got last.
        let cause: Delivery | undefined
        for (const { data } of authorLog) {
          const effect = read.get(data.id)
          if (!effect) continue
          if (!cause || effect.seq > cause.seq) cause = effect
          else if (data.author === author) {
            const message =
              `${nameOf(reader)} was shown “${data.text}” before “${cause.data.text}”, ` +
              `which ${nameOf(author)} had seen when writing it.`
            return { judged: all.length, violation: { message, events: [effect, cause] } }
          }
        }
      }
    }
    return { judged: all.length }
  },
}
