import * as v from 'valibot'
import { defineOption } from '../algorithm'

/** True at the teacher's tab while the students are in groups. They will bring their work back. */
export const ClassAway = defineOption('room.class-away', v.boolean(), false)

/** Set from when the teacher opens a new tab during groups until the students are back. A reload keeps it. */
export const CameWithoutWork = defineOption('room.came-without-work', v.boolean(), false)

/** True meanwhile at that tab alone. The students may hold work that it knows nothing of. */
export const LacksClassWork = defineOption('room.lacks-class-work', v.boolean(), false)
