import { ViewInstalled } from '../protocol/notes/group'
import type { Check } from './check'

/** Each majority view must know of the one before it. If not, the two ran side by side. */
export const oneMajority: Check = {
  id: 'one-majority',
  lab: 'room',
  title: 'At most one part of the room acts as the majority',
  judge({ notes, nameOf }) {
    const installs = notes(ViewInstalled).filter((note) => note.data.primary)
    const views = [...new Map(installs.map((note) => [note.data.key, note])).values()]
    views.sort((a, b) => a.view - b.view)
    for (const [index, later] of views.entries()) {
      const earlier = views[index - 1]
      // The room may begin again: at the host's word, or when every earlier voter has died.
      const begunAgain = later.data.forced || later.data.follows === 0
      if (!earlier || begunAgain || later.data.follows >= earlier.view) continue
      const parts = [earlier, later].map(({ data }) => data.members.map(nameOf).join(', '))
      const message = `Two parts both went on as the majority: ${parts.join(' and, apart from them, ')}.`
      return { judged: views.length, violation: { message, events: [earlier, later] } }
    }
    return { judged: views.length }
  },
}
