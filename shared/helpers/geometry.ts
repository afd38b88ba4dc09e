import * as v from 'valibot'
import { Finite } from '../protocol/basics'

export const MOST_DIMENSIONS = 8

export type Point = readonly number[]
export const Point = v.pipe(v.array(Finite), v.maxLength(MOST_DIMENSIONS))

export const minus = (a: Point, b: Point): number[] => a.map((x, axis) => x - (b[axis] ?? 0))

export function dot(a: Point, b: Point): number {
  let total = 0
  for (let axis = 0; axis < a.length; axis++) total += (a[axis] ?? 0) * (b[axis] ?? 0)
  return total
}

export const length = (a: Point): number => Math.sqrt(dot(a, a))

/** A fit asks for thousands of these, so it makes no array. */
export function distance(a: Point, b: Point): number {
  let squares = 0
  for (let axis = 0; axis < a.length; axis++) {
    const gap = (a[axis] ?? 0) - (b[axis] ?? 0)
    squares += gap * gap
  }
  return Math.sqrt(squares)
}

/** The unit vector from `from` towards `to`: how their distance changes as `to` moves. */
export function direction(from: Point, to: Point): number[] {
  const span = distance(from, to) || 1
  return to.map((x, axis) => (x - (from[axis] ?? 0)) / span)
}

/** Gauss–Jordan elimination. Undefined for a matrix that is singular, or as good as. */
export function inverse(matrix: readonly Point[]): number[][] | undefined {
  const size = matrix.length
  let rows = matrix.map((row, i) => [...row, ...row.map((_, j) => (i === j ? 1 : 0))])
  for (let column = 0; column < size; column++) {
    const weight = (row: Point): number => Math.abs(row[column] ?? 0)
    const [best = [], ...rest] = rows.slice(column).sort((a, b) => weight(b) - weight(a))
    if (!(weight(best) > 1e-10)) return undefined
    const pivot = best.map((x) => x / (best[column] ?? 1))
    const clear = (row: Point): number[] =>
      row.map((x, j) => x - (row[column] ?? 0) * (pivot[j] ?? 0))
    rows = [...rows.slice(0, column).map(clear), pivot, ...rest.map(clear)]
  }
  return rows.map((row) => row.slice(size))
}
