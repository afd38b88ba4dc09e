import { byNode, type Check } from '../../runtime/checks/check'
import { groupBy } from '../../helpers/collections'
import type { Note } from '../../protocol/trace'
import { ClockCorrected, ClockRead, ClockSet } from './notes'

/** A time since 1970 is precise to 0.25 µs as a float, and a reading sums a few such errors. */
const ROUNDING_MS = 0.002

type Reading = Note<{ timeMs: number; what: string; byHand?: true }>

/** A tab's clock readings never decrease, unless an injected fault set the clock in between. */
export const clockForward: Check = {
  id: 'clock-forward',
  lab: 'clocks',
  title: 'No correction sets a clock back',
  judge({ notes, nameOf }) {
    const readings: Reading[] = [
      ...notes(ClockSet).map((note): Reading => {
        return { ...note, data: { ...note.data, what: 'being set', byHand: true } }
      }),
      ...notes(ClockRead).map((note) => {
        return { ...note, data: { ...note.data, what: `“${note.data.label}”` } }
      }),
      ...notes(ClockCorrected).flatMap((note) => [
        { ...note, data: { timeMs: note.data.beforeMs, what: 'the moment before a correction' } },
        { ...note, data: { timeMs: note.data.afterMs, what: 'the moment after a correction' } },
      ]),
    ]
    const judged = readings.filter(({ data }) => !data.byHand).length
    for (const [node, own] of byNode(readings)) {
      let earlier: Reading | undefined
      for (const later of own.sort((a, b) => a.seq - b.seq)) {
        const backMs = earlier ? earlier.data.timeMs - later.data.timeMs : 0
        if (earlier && !later.data.byHand && backMs > ROUNDING_MS) {
          const amount =
            backMs < 1_000
              ? `${backMs.toFixed(backMs < 1 ? 3 : 1)} ms`
              : `${(backMs / 1_000).toFixed(1)} s`
          const message =
            `${nameOf(node)}’s clock went back ${amount}` +
            (earlier.seq === later.seq
              ? ' when it was corrected.'
              : `: ${later.data.what} got an earlier time than ${earlier.data.what}.`)
          const events = earlier.seq === later.seq ? [later] : [earlier, later]
          return { judged, violation: { message, events } }
        }
        earlier = later
      }
    }
    return { judged }
  },
}

const AGREEMENT_MS = 1_000
const DRAGGED_MS = 60_000

/**
 * A round brings all clocks to one time, so clocks that got nearly the same correction must have
 * nearly agreed before. If they are a majority and were moved far, a wild clock dragged them.
 */
export const clockMajority: Check = {
  id: 'clock-majority',
  lab: 'clocks',
  title: 'No wild clock drags a majority that agreed',
  judge({ notes, nameOf }) {
    const rounds = groupBy(notes(ClockCorrected), ({ data }) => data.round)
    for (const corrections of rounds.values()) {
      const far = corrections
        .filter(({ data }) => !data.external && Math.abs(data.byMs) > DRAGGED_MS + data.slackMs)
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
