import type { Check } from '../../runtime/checks/check'
import { distance } from '../../helpers/geometry'
import { GpsFixed } from './notes'

const ROUNDING_KM = 0.001
/** Noise may move a fix, but a least-squares fix never fits worse than the true position. */
export const gpsFits: Check = {
  id: 'gps-fits',
  lab: 'gps',
  title: 'An answer fits the signals as well as the true place and time do',
  judge({ notes, nameOf }) {
    const fixes = notes(GpsFixed)
    for (const note of fixes) {
      const { satellites, fix, truth } = note.data
      const misfitKm = ({ at, biasKm }: typeof fix): number =>
        Math.hypot(...satellites.map((s) => s.rangeKm - biasKm - distance(s.at, at)))
      if (misfitKm(fix) <= misfitKm(truth) + ROUNDING_KM) continue
      const message =
        `${nameOf(note.node)}’s answer is ${distance(fix.at, truth.at).toFixed(1)} km off. ` +
        'Its true place, with its clock’s true error, would fit the signals better.'
      return { judged: fixes.length, violation: { message, events: [note] } }
    }
    return { judged: fixes.length }
  },
}
