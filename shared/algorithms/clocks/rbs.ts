// Reference broadcast synchronization.
//
// Idea:    a beacon carries no time. Receivers note when they heard it and swap notes. The mean
//          difference of two receivers' notes is their offset, and its slope over time their
//          drift. How long the sender dawdled is the same for both, so it drops out.
// Assumes: that a beacon reaches everyone at once. WebRTC has no broadcast, so the copies leave
//          in a new order each time, which turns the unfairness into noise. Unequal paths remain
//          as bias. A sender cannot hear itself, so the tabs take turns.
// Cost:    n − 1 messages a beacon, and n(n − 1) to swap notes. It takes three tabs.

import * as v from 'valibot'
import { Count, Finite, type PeerId } from '../../protocol/basics'
import { Line } from './clock-model'
import type { Estimate } from './estimators'
import { defineMethod } from './method'
import { averageOf, termsOf, NO_DIFFERENCE } from './difference'
import { mean, quantile, shuffled, trimmedMean } from './statistics'

export const RBS_LEAST_TABS = 3
const BEACONS = 120
/** A beacon gets this long for every listener, so that it does not queue behind the last. */
const GAP_MS_EACH = 1.5

/** When each beacon was heard. Null for one's own, and for one that never came. */
const Notes = v.pipe(v.array(v.nullable(Finite)), v.length(BEACONS))
type Notes = v.InferOutput<typeof Notes>

const Message = v.variant('type', [
  v.object({ type: v.literal('beacon'), number: v.pipe(Count, v.maxValue(BEACONS - 1)) }),
  v.object({ type: v.literal('notes'), heardAt: Notes, line: Line }),
])

/** The textbook takes the plain mean. The better filter averages only the middle half. */
export function compareNotes(
  mine: Notes,
  theirs: Notes,
  textbook: boolean,
): (Estimate & { atMs: number }) | undefined {
  const shared = mine.flatMap((atMs, number) => {
    const theirMs = theirs[number] ?? null
    return atMs === null || theirMs === null ? [] : { atMs, differenceMs: theirMs - atMs }
  })
  if (shared.length === 0) return undefined
  const differences = shared.map(({ differenceMs }) => differenceMs)
  const scatterMs = quantile(differences, 0.75) - quantile(differences, 0.25)
  return {
    atMs: mean(shared.map(({ atMs }) => atMs)),
    offsetMs: trimmedMean(differences, textbook ? 0 : Math.floor(shared.length / 4)),
    boundMs: (2 * scatterMs) / Math.sqrt(shared.length),
  }
}

export const rbs = defineMethod('rbs', Message, (round) => {
  const { members, wild } = round.plan
  const gapMs = GAP_MS_EACH * members.length
  const mine: Notes = Array.from({ length: BEACONS }, () => null)
  const theirs = new Map<PeerId, { heardAt: Notes; line: Line }>()
  const beaconsOver = new Set<number>()
  let stage: 'listening' | 'swapping' | 'decided' = 'listening'

  function beacon(number: number): void {
    if (number >= BEACONS) return
    round.after(members.length * gapMs, () => beacon(number + members.length))
    round.send(shuffled(round.others, round.node.random), { type: 'beacon', number })
    if (beaconsOver.add(number).size === BEACONS) swapNotes()
  }

  function swapNotes(): void {
    if (stage !== 'listening') return
    stage = 'swapping'
    round.send(round.others, { type: 'notes', heardAt: mine, line: round.line })
    if (theirs.size === round.others.length) decide()
    else round.after(4 * round.patienceMs(), decide)
  }

  function decide(): void {
    if (stage !== 'swapping') return
    stage = 'decided'
    const clocks = members.flatMap((id) => {
      if (id === round.me) return { id, ...NO_DIFFERENCE }
      const notes = theirs.get(id)
      const found = notes && compareNotes(mine, notes.heardAt, round.textbook)
      return found ? { id, ...round.difference(id, notes.line, found.atMs, found) } : []
    })
    const used = clocks.filter(({ id }) => !wild.includes(id))
    if (clocks.length < 2 || used.length === 0) {
      return round.fail(`${round.node.nameOf(round.me)} shared no beacon with another tab.`)
    }
    // RBS itself only tells offsets. To end on one time, every tab moves to their average.
    round.correct(averageOf(used), termsOf(clocks, used))
  }

  const turn = members.indexOf(round.me)
  round.after((turn + 1) * gapMs, () => beacon(turn))
  round.after(2 * BEACONS * gapMs + 2 * round.patienceMs(), swapNotes)
  return (from, message, arrivedAt) => {
    if (message.type === 'notes') {
      if (theirs.set(from, message).size === round.others.length) decide()
    } else if (stage === 'listening') {
      mine[message.number] = arrivedAt
      if (beaconsOver.add(message.number).size === BEACONS) swapNotes()
    }
  }
})
