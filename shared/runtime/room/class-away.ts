import * as v from 'valibot'
import { defineOption } from '../algorithm'

/** True at the teacher's tab while the students are in groups. They will bring their work back. */
export const ClassAway = defineOption('room.class-away', v.boolean(), false)
