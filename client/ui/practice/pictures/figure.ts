// A picture that has been laid out. It has room for all that any step draws, so that nothing moves
// as the solution is stepped through.

import type { Arrow, Drawing } from '../../../../shared/teaching/problems/picture'
import type { Box, Shape } from './shapes'

/** All that the steps and questions of a problem may add to its pictures. */
export interface Additions {
  /** By place, each text that is written there at some time. */
  texts: Map<string, string[]>
  /** The places at which an answer is typed, each with the width of its field. */
  fields: Map<string, number>
  dots: NonNullable<Drawing['dots']>
  arrows: Arrow[]
  /** For a lesson: the width over the height of the frame that a space-time diagram is to fill. */
  frameShape?: number
}

/** What is on the pictures at one moment. */
export interface Shown {
  writes: Map<string, string>
  dots: Set<string>
  arrows: Arrow[]
  /** The arrows of the last step. */
  newArrows: Arrow[]
  cut?: string[]
  cutIsPartial?: boolean
  lit: Set<string>
}

export interface Place {
  /** Where it is tapped. */
  target: Box
  /** How far beyond that a tap still counts. */
  reach?: number
  /** Where a step writes, and an answer is typed. */
  field: Box
}

/** A line of a space-time diagram, for cutting it and drawing on it. */
export interface Lane {
  name: string
  y: number
  /** Where a cut crosses if it has none of this lane. */
  start: number
  /** `after` is where a cut crosses if this is its last dot. */
  dots: { id: string; x: number; after: number }[]
}

export interface Figure {
  width: number
  height: number
  /** For those who cannot see it. */
  description: string
  places: Map<string, Place>
  lanes?: Lane[]
  /** The width of the names at the left, which stay in view when the rest scrolls. */
  margin?: number
  draw(shown: Shown): Shape[]
}

export const FIELD_HEIGHT = 28

/** The drawings one over the other. Only the last one's places are lit. */
export function shownAfter(drawings: readonly Drawing[]): Shown {
  const last = drawings.at(-1)
  const { cut, cutIsPartial } = drawings.findLast(({ cut }) => cut) ?? {}
  return {
    writes: new Map(drawings.flatMap(({ writes }) => writes ?? [])),
    dots: new Set(drawings.flatMap(({ dots }) => dots?.map(({ id }) => id) ?? [])),
    arrows: drawings.flatMap(({ arrows }) => arrows ?? []),
    newArrows: last?.arrows ?? [],
    cut,
    cutIsPartial,
    lit: new Set(last?.lit),
  }
}
