// How many runs a test has, and among how many nodes.

import type { Exercise } from '../exercises/exercise'
import { situationFor } from './situations'

export interface Effort {
  schedules: number
  longRuns: number
  /** Small clusters come first, since their failures are the easiest to follow. */
  sizeFor(seed: number): number
  longSizeFor(run: number): number
  /** One short run in so many is given time to end, and is judged for progress too. */
  runsToAnEnding: number
  /** Once the nodes have had so many inputs in the runs, no more are begun. */
  mostInputs: number
  /** Shrinking can get stuck on a long run, so more failing runs are tried until one is short. */
  mostShrinks: number
  shortRunSteps: number
  /** Shrinking is costly, so it waits until the failing runs with the fewest causes are known. */
  shrinksLast: boolean
  beside: { schedules: number; longRuns: number }
}

const RELIABLE: Effort = {
  schedules: 300,
  longRuns: 40,
  sizeFor: (seed) => (seed <= 120 ? 2 : seed <= 210 ? 3 : seed <= 265 ? 4 : 5),
  longSizeFor: (run) => (run <= 16 ? 2 : run <= 36 ? 3 : 4),
  runsToAnEnding: 1,
  mostInputs: Infinity,
  mostShrinks: 5,
  shortRunSteps: 10,
  shrinksLast: false,
  beside: { schedules: 60, longRuns: 4 },
}

/** These runs are far longer, and it takes three nodes for a majority to leave one out. */
const UNRELIABLE: Effort = {
  schedules: 200,
  longRuns: 4,
  sizeFor: (seed) => situationFor(seed)?.size ?? (seed <= 160 ? 3 : seed <= 180 ? 4 : 5),
  longSizeFor: () => 3,
  runsToAnEnding: 4,
  mostInputs: 300_000,
  mostShrinks: 2,
  shortRunSteps: 30,
  shrinksLast: true,
  beside: { schedules: 15, longRuns: 0 },
}

export const effortFor = ({ unreliable }: Exercise): Effort => (unreliable ? UNRELIABLE : RELIABLE)
