import type { Member } from '../../runtime/member'
import type { Exercise } from './exercises/exercise'
import { resultsOf, student } from './live/student'
import { testsOf } from './testing/verdict'

/** The exercises of which this tab's latest code has passed every test. */
export function passedExercises(member: Member, exercises: readonly Exercise[]): string[] {
  const passed = resultsOf(member.read(student).work)
  return exercises
    .filter((one) => passed[one.id]?.length === testsOf(one).length)
    .map(({ id }) => id)
}
