import * as v from 'valibot'
import { defineOption } from '../algorithm'

/** True at the teacher's tab while the students are in groups. They will bring their work back. */
export const ClassAway = defineOption('room.class-away', v.boolean(), false)

/**
 * Set from when the teacher opens a new tab during groups until the students are back. They may hold
 * work that the room knows nothing of.
 */
export const LacksClassWork = defineOption('room.came-without-work', v.boolean(), false)
