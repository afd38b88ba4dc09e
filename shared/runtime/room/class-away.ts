import * as v from 'valibot'
import { defineOption } from '../algorithm'

/** True at the teacher's tab while the students are in groups. They will bring their work back. */
export const ClassAway = defineOption('room.class-away', v.boolean(), false)

/** Set when the teacher opens a new tab while the class is in groups. A reload keeps it. */
export const CameWithoutWork = defineOption('room.came-without-work', v.boolean(), false)

/** True at such a tab until the students are back. They may hold work that it knows nothing of. */
export const LacksClassWork = defineOption('room.lacks-class-work', v.boolean(), false)
