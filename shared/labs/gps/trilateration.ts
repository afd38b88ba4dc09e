// Checks the observations, and runs the textbook's solver from several first guesses.

import { length, type Point } from '../../helpers/geometry'
import { mean } from '../../helpers/statistics'
import { solvePosition, type Fix, type Observation } from './textbook/gps'

export const EARTH_RADIUS_KM = 6_371
/** A fix with a higher dilution is rejected: a metre of noise would be ten kilometres of error. */
const WORST_DILUTION = 10_000

const groundBeneath = (point: Point): number[] =>
  point.map((x) => (x * EARTH_RADIUS_KM) / (length(point) || 1))

/** The Earth's centre, and the ground beneath the satellites, their middle, and halfway to it. */
function firstGuesses(observations: readonly Observation[], dimensions: number): number[][] {
  const centre = Array<number>(dimensions).fill(0)
  const beneath = observations.map(({ positionKm }) => groundBeneath(positionKm))
  const middle = centre.map((_, axis) => mean(beneath.map((point) => point[axis] ?? 0)))
  const halfway = beneath.map((point) => point.map((x, axis) => (x + (middle[axis] ?? 0)) / 2))
  return [centre, ...beneath, ...[middle, ...halfway].map(groundBeneath)]
}

/** Without `solveBias`, the receiver trusts its own clock. */
export function trilaterate(observations: readonly Observation[], solveBias = true): Fix {
  const dimensions = observations[0]?.positionKm.length ?? 3
  if (observations.some(({ positionKm }) => positionKm.length !== dimensions)) {
    throw new Error('Every satellite needs the same number of coordinates.')
  }
  const needed = dimensions + (solveBias ? 1 : 0)
  if (observations.length < needed) {
    const unknowns = `${dimensions} coordinates${solveBias ? ' and the clock bias' : ''}`
    throw new Error(
      `It takes ${needed} satellites to find ${unknowns}, not ${observations.length}.`,
    )
  }
  // The equations can have two answers. Of equally good ones, keep the one nearest the ground.
  const fixes = firstGuesses(observations, dimensions)
    .flatMap((start) => solvePosition(observations, start, solveBias) ?? [])
    .filter(({ dilution }) => dilution < WORST_DILUTION)
  const leastKm = Math.min(...fixes.map(({ residualsKm }) => length(residualsKm)))
  const height = (fix: Fix): number => Math.abs(length(fix.positionKm) - EARTH_RADIUS_KM)
  const [fix] = fixes
    .filter(({ residualsKm }) => length(residualsKm) <= leastKm + 1e-4)
    .sort((a, b) => height(a) - height(b))
  if (fix) return fix
  throw new Error(
    'These satellites fix no one position: they share a place, a line or a cone, ' +
      'or their distances contradict each other. Spread them out.',
  )
}
