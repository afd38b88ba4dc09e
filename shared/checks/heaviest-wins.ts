import { CoordinatorAccepted } from '../protocol/notes/election'
import { byNode, type Check } from './check'

/**
 * If every tab follows the same coordinator and none follows one lighter than itself, the heaviest
 * has won. Agreement takes time, so what can be judged at any moment is that no tab steps away
 * from it: within one election, a tab changes its mind only for a heavier winner.
 */
export const heaviestWins: Check = {
  id: 'heaviest-wins',
  lab: 'election',
  title: 'No tab accepts a coordinator lighter than itself',
  judge({ notes, nameOf }) {
    const all = notes(CoordinatorAccepted)
    for (const [node, log] of byNode(all)) {
      for (const [index, note] of log.entries()) {
        const { coordinator, weight, ownWeight, round } = note.data
        const accepted = `${nameOf(node)} accepted ${nameOf(coordinator)}, of weight ${weight},`
        if (coordinator !== node && weight < ownWeight) {
          const message = `${accepted} though its own weight is ${ownWeight}.`
          return { judged: all.length, violation: { message, events: [note] } }
        }
        const before = log[index - 1]
        if (before?.view !== note.view || before.data.round !== round) continue
        if (weight < before.data.weight) {
          const message = `${accepted} after the heavier ${nameOf(before.data.coordinator)} had won.`
          return { judged: all.length, violation: { message, events: [before, note] } }
        }
      }
    }
    return { judged: all.length }
  },
}
