import * as v from 'valibot'
import { defineOption, type Option } from '../algorithm'

/** True at the teacher's tab while the students are in groups. They will bring their work back. */
export const ClassAway = defineOption('room.class-away', v.boolean(), false)

/** Set when the teacher opens a new tab while the class is in groups. A reload keeps it. */
export const CameWithoutWork = defineOption('room.came-without-work', v.boolean(), false)

/** Whether the students may hold work that this tab knows nothing of. */
export function lacksClassWork(tab: { option<T>(option: Option<T>): T }): boolean {
  return tab.option(ClassAway) && tab.option(CameWithoutWork)
}
