import { groupBy } from '../helpers/collections'
import { ClockCorrected } from '../protocol/notes/clocks'
import type { Check } from './check'

const AGREEMENT_MS = 1_000
const DRAGGED_MS = 60_000

/**
 * A round brings all clocks to one time, so clocks that got nearly the same correction had nearly
 * agreed before it. If those are the majority, nothing but a wild clock could have moved them far.
 */
export const clockMajority: Check = {
  id: 'clock-majority',
  lab: 'clocks',
  title: 'No wild clock drags a majority that agreed',
  judge({ notes, nameOf }) {
    const rounds = groupBy(notes(ClockCorrected), ({ data }) => data.round)
    for (const corrections of rounds.values()) {
      const far = corrections
        .filter(({ data }) => Math.abs(data.byMs) > DRAGGED_MS + data.slackMs)
        .sort((a, b) => a.data.byMs - b.data.byMs)
      for (const [index, { data }] of far.entries()) {
        const majority = Math.floor(data.clocks / 2) + 1
        const last = far[index + majority - 1]
        if (!last || last.data.byMs - data.byMs > AGREEMENT_MS) continue
        const events = far.slice(index, index + majority)
        const message =
          `${majority} of ${data.clocks} clocks agreed, ${nameOf(last.node)}’s among them, and ` +
          `were all moved by ${(Math.abs(data.byMs) / 60_000).toFixed(1)} minutes.`
        return { judged: rounds.size, violation: { message, events } }
      }
    }
    return { judged: rounds.size }
  },
}
