// A table of round trips. Its text is cut into rows, which are read as a list of pairs or as a grid.

import { shorten } from '../../helpers/wording'
import { linesOf } from '../decode-text'
import { quote } from '../input-error'
import { Warnings } from '../warnings'
import type { TripUnit } from './cells'
import { doubtAlikeLabels, doubtHeader } from './doubts'
import { readGrid } from './grid'
import { wordColumnsOf } from './label-columns'
import type { Measurements } from './measurements'
import { readPairList } from './pair-list'
import { rowsOf } from './rows'
import { findTable } from './table'
import { readTrips, unitNamedIn } from './trips'

export const MOST_MATRIX_CHARS = 5_000_000
const LABEL_CHARS = 40

export interface LatencyMatrix {
  labels: string[]
  /** Round trips. Null where there is no measurement, and on the diagonal. */
  tripsMs: (number | null)[][]
}

/**
 * Reads a table of round trips. `warnings` names what was left out or guessed, and a refusal the
 * line at fault. Without `unit`, it is the one that the table names, or else milliseconds.
 */
export function readLatencyMatrix(
  text: string,
  unit?: TripUnit,
): LatencyMatrix & { warnings: string[] } {
  if (text.length > MOST_MATRIX_CHARS) throw new Error('A matrix file may be 5 MB at most.')
  const warnings = new Warnings()
  const measurements = measurementsIn(text, warnings)
  doubtAlikeLabels(measurements, warnings)
  const heading = linesOf(text).slice(0, (measurements.lines[0] ?? 1) - 1)
  const tripsMs = readTrips(measurements, unit ?? unitNamedIn(heading, warnings), warnings)
  const labels = measurements.labels.map(
    (label, site) => shorten(label, LABEL_CHARS) || `Site ${site + 1}`,
  )
  const measured = tripsMs.map(
    (row, site) => row.some(Boolean) || tripsMs.some((other) => other[site]),
  )
  if (!measured.includes(true)) {
    warnings.refuse()
    throw new Error('The matrix has no round trips.')
  }
  for (const [site, label] of labels.entries()) {
    if (measured[site]) continue
    const line = measurements.lines[site] ?? 1
    warnings.add(line, `${quote(label)} has no round trip to any other site, and was left out.`)
  }
  const kept = <T>(bySite: T[]): T[] => bySite.filter((_, site) => measured[site])
  return { labels: kept(labels), tripsMs: kept(tripsMs).map(kept), warnings: warnings.list() }
}

function measurementsIn(text: string, warnings: Warnings): Measurements {
  const rows = rowsOf(text)
  if (rows.length === 0) throw new Error('The file is empty.')
  const wordColumns = wordColumnsOf(rows)
  const pairs = readPairList(rows, wordColumns, warnings)
  if (pairs) return pairs
  const table = findTable(rows, wordColumns, warnings)
  doubtHeader(table, linesOf(text), warnings)
  return readGrid(table, warnings)
}
