import type { Check } from '../checks/check'
import type { AnyAlgorithm } from '../runtime/algorithm'
import type { Member } from '../runtime/member'

/** One chapter of the course: where its algorithms, checks and commands are registered. */
export interface Topic<Commands> {
  /** They hear of a view in this order, so list one after any that it uses. */
  algorithms: readonly AnyAlgorithm[]
  checks: readonly Check[]
  /** Its part of `window.cohort`. */
  commands(member: Member): Commands
}
