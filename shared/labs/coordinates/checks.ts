import type { Check } from '../../runtime/checks/check'
import { distance } from '../../helpers/geometry'
import { TabPlaced } from './notes'

/** A place fails the check if a step of STEP × the shortest round trip gains more than GAIN. */
const STEP = 0.25
const GAIN = { share: 0.05, least: 0.002 }

export const placeFits: Check = {
  id: 'place-fits',
  lab: 'coordinates',
  title: 'No tab could lower its relative error to the landmarks by a small step',
  judge({ notes, nameOf }) {
    const places = notes(TabPlaced)
    const misplaced = places.flatMap((note) => {
      const { at, landmarks } = note.data
      const errorAt = (point: number[]): number =>
        landmarks.reduce((sum, l) => sum + (distance(l.at, point) / l.tripMs - 1) ** 2, 0)
      const stepMs = STEP * Math.min(...landmarks.map(({ tripMs }) => tripMs))
      const steps = at.flatMap((_, axis) =>
        [-stepMs, stepMs].map((byMs) => at.map((x, i) => (i === axis ? x + byMs : x))),
      )
      const [here, nearby] = [errorAt(at), Math.min(...steps.map(errorAt))]
      return here - nearby <= GAIN.share * here + GAIN.least ? [] : { note, gain: here - nearby }
    })
    const [worst] = misplaced.sort((a, b) => b.gain - a.gain)
    if (!worst) return { judged: places.length }
    const message = `${nameOf(worst.note.node)} is badly placed: a point nearby has smaller errors, as shares of its round trips.`
    return { judged: places.length, violation: { message, events: [worst.note] } }
  },
}
