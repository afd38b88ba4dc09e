import * as v from 'valibot'
import { Finite } from '../basics'
import { defineNote } from '../trace'

const Point = v.array(Finite)
/** The clock bias is given as the distance that light goes in that time. */
const Answer = v.object({ at: Point, biasKm: Finite })

export const GpsFixed = defineNote(
  'gps-fix',
  v.object({
    satellites: v.array(v.object({ at: Point, rangeKm: Finite })),
    fix: Answer,
    truth: Answer,
  }),
)

export const TabPlaced = defineNote(
  'placed',
  v.object({ at: Point, landmarks: v.array(v.object({ at: Point, tripMs: Finite })) }),
)
