import { KINDS } from '../../../shared/labs/problems'
import { solve, type Worked } from '../../../shared/teaching/problems/solve'

/** A step's problem. It was checked when the lecture was read, and as a picture it need ask nothing. */
export const workedOf = (source: string): Worked => solve(KINDS, source, { needsNoAsk: true })
