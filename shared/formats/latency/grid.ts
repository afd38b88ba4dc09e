// Puts each row's values under their columns, in a whole table or in a triangle.

import { median } from '../../helpers/statistics'
import type { Warnings } from '../warnings'
import { isNothing, isZero } from './cells'
import { matchLabels, type Grid } from './columns'
import type { Measurement, Measurements } from './measurements'
import { unpadded } from './rows'
import type { Table } from './table'

export function readGrid(table: Table, warnings: Warnings): Measurements {
  const grid = matchLabels(withMissingCorner(table, warnings), warnings)
  const { labels, rows, columns } = grid
  const starts = upperStarts(grid, warnings)
  const fits = starts ? rows.map(() => true) : fitting(grid)
  if (!table.header) checkSquare(grid, fits)
  const cells: Measurement[] = []
  rows.forEach(({ line, cells: values }, from) => {
    if (!fits[from]) {
      const width = widthOf(values, columns.length)
      const problem = `This row has ${width} values, where the table has ${columns.length} columns.`
      return warnings.mistake(line, problem, 'It was left out.')
    }
    values.forEach((cell, at) => {
      const to = columns[at + (starts?.[from] ?? 0)]
      if (to !== undefined) cells.push({ from, to, cell, line, place: at + 1 })
    })
  })
  if (2 * fits.filter(Boolean).length < rows.length) warnings.refuse()
  const lines = labels.map((_, site) => (rows[site] ?? table.header)?.line ?? 1)
  return { labels, lines, cells }
}

/** How many values a row has. Empty cells at its end count only up to the table's `size`. */
const widthOf = (cells: string[], size: number): number =>
  Math.max(unpadded(cells).length, Math.min(cells.length, size))

/** A bare triangle with no diagonal has no line for the site that would have no values. */
function withMissingCorner(table: Table, warnings: Warnings): Table {
  const { rows, named, header } = table
  const start = rows[0]?.line ?? 1
  if (named || (header && header.cells.length !== rows.length + 1) || rows.length < 2) return table
  const values = rows.map(({ cells }) => unpadded(cells))
  const lower = values.every((row, at) => row.length === at + 1 && !isNothing(row[at]))
  const upper = values.every((row, at) => row.length === rows.length - at && !isNothing(row[0]))
  const padded = values.every(
    (row, at) =>
      row.length === rows.length + 1 && row.slice(0, at + 1).every((cell) => cell === ''),
  )
  if (!lower && !upper && !padded) return table
  if (lower) warnings.add(start, 'The table was read as a lower triangle with no diagonal.')
  const empty = { line: start, cells: padded ? Array<string>(rows.length + 1).fill('') : [] }
  return { ...table, rows: lower ? [empty, ...rows] : [...rows, empty] }
}

/** For an upper triangle whose rows are pushed to the left, the column in which each begins. */
function upperStarts({ rows, columns }: Grid, warnings: Warnings): number[] | undefined {
  const values = rows.map(({ cells }) => unpadded(cells))
  const startsAt = (skip: number): number[] | undefined => {
    const starts = rows.map((_, site) => columns.indexOf(site) + skip)
    const fit = values.every((row, site) => {
      const start = starts[site] ?? 0
      return (
        start >= skip &&
        row.length === columns.length - start &&
        (row.length === 0 || isNothing(row[0]) === (skip === 0))
      )
    })
    return fit ? starts : undefined
  }
  const bare = startsAt(1)
  if (bare)
    warnings.add(rows[0]?.line ?? 1, 'The table was read as an upper triangle with no diagonal.')
  return bare ?? startsAt(0)
}

/** A short row is safe to read only in a lower triangle. Elsewhere any cell may be missing. */
function fitting({ rows, columns }: Grid): boolean[] {
  const size = columns.length
  const shapes = rows.map(({ cells }, site) => ({
    cells,
    width: unpadded(cells).length,
    own: columns.indexOf(site),
  }))
  const upperRows = shapes.filter(({ own }) => own >= 0 && own < size - 1)
  const lower = 2 * upperRows.filter(({ width, own }) => width <= own + 1).length > upperRows.length
  return shapes.map(({ cells, width, own }) => {
    if (width > size) return false
    if (cells.length >= size || width === 0) return true
    if (cells.length === own + 1) return lower
    return cells.length === own && (lower || own === size - 1) && !isZero(cells[own - 1])
  })
}

/** With no column labels, only its shape says which site a column is. */
function checkSquare({ rows }: Grid, fits: boolean[]): void {
  const widths = rows.map(({ cells }) => widthOf(cells, rows.length))
  const usual = median(widths)
  const even = 2 * widths.filter((width) => width === usual).length > rows.length
  if (usual === rows.length || !even || fits.every(Boolean)) return
  const line = rows[Math.min(usual, rows.length - 1)]?.line
  throw new Error(
    `Line ${line}: the matrix must be square, but has ${rows.length} rows of ${usual} values. ` +
      'Or give its rows and its columns labels.',
  )
}
