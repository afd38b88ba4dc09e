import { GpsFixed, TabPlaced } from '../protocol/notes/position'
import type { Check } from './check'

const ROUNDING_KM = 0.001
/** A step of this share of the shortest round trip must not lower the error by more than… */
const STEP = 0.25
const GAIN = { share: 0.05, least: 0.002 }

const apart = (a: number[], b: number[]): number =>
  Math.hypot(...a.map((x, axis) => x - (b[axis] ?? 0)))

/** Noise may pull a fix off the truth, but a least-squares fix never fits worse than the truth. */
export const gpsFits: Check = {
  id: 'gps-fits',
  lab: 'gps',
  title: 'A fix fits the beacons at least as well as the true position does',
  judge({ notes, nameOf }) {
    const fixes = notes(GpsFixed)
    for (const note of fixes) {
      const { satellites, fix, truth } = note.data
      const misfitKm = ({ at, biasKm }: typeof fix): number =>
        Math.hypot(...satellites.map((s) => s.rangeKm - biasKm - apart(s.at, at)))
      if (misfitKm(fix) <= misfitKm(truth) + ROUNDING_KM) continue
      const message =
        `${nameOf(note.node)}’s fix is ${apart(fix.at, truth.at).toFixed(1)} km from the truth, ` +
        `and misses its beacons by ${misfitKm(fix).toFixed(1)} km where the truth misses by ` +
        `${misfitKm(truth).toFixed(1)} km.`
      return { judged: fixes.length, violation: { message, events: [note] } }
    }
    return { judged: fixes.length }
  },
}

export const placeFits: Check = {
  id: 'place-fits',
  lab: 'coordinates',
  title: 'No tab could lower its relative error to the landmarks by a small step',
  judge({ notes, nameOf }) {
    const places = notes(TabPlaced)
    for (const note of places) {
      const { at, landmarks } = note.data
      const errorAt = (point: number[]): number =>
        landmarks.reduce((sum, l) => sum + (apart(l.at, point) / l.tripMs - 1) ** 2, 0)
      const stepMs = STEP * Math.min(...landmarks.map(({ tripMs }) => tripMs))
      const steps = at.flatMap((_, axis) =>
        [-stepMs, stepMs].map((byMs) => at.map((x, i) => (i === axis ? x + byMs : x))),
      )
      const [here, nearby] = [errorAt(at), Math.min(...steps.map(errorAt))]
      if (here - nearby <= GAIN.share * here + GAIN.least) continue
      const message =
        `A step of ${stepMs.toFixed(1)} ms would lower ${nameOf(note.node)}’s squared relative ` +
        `errors from ${here.toFixed(3)} to ${nearby.toFixed(3)}.`
      return { judged: places.length, violation: { message, events: [note] } }
    }
    return { judged: places.length }
  },
}
