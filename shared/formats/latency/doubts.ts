// Warnings for tables that can be read, but perhaps not as their author meant.

import { quote } from '../input-error'
import type { Warnings } from '../warnings'
import { labelKey } from './cells'
import type { Measurements } from './measurements'
import type { Table } from './table'

const YEAR = /\b(19|20)\d\d\b/
const MOST_LABEL_WORDS = 3

/** Two labels that differ only in accents, or in punctuation at their ends, may be one site. */
export function doubtAlikeLabels({ labels, lines }: Measurements, warnings: Warnings): void {
  const firsts = new Map<string, string>()
  for (const [site, label] of labels.entries()) {
    const bare = labelKey(label)
      .normalize('NFD')
      .replace(/[\u0300-\u036f]/g, '')
      .match(/[\p{L}\p{N}](.*[\p{L}\p{N}]\p{M}*)?/u)?.[0]
    if (bare === undefined) continue
    const first = firsts.get(bare) ?? label
    firsts.set(bare, first)
    if (labelKey(first) === labelKey(label)) continue
    warnings.add(
      lines[site] ?? 1,
      `${quote(label)} and ${quote(first)} were taken as two sites. If they are one, spell them alike.`,
    )
  }
}

/**
 * With no row labels to match, a title that is cut into as many cells as there are columns passes
 * for the header. Prose gives itself away by a year, a long phrase, or spaces after its commas.
 */
export function doubtHeader(table: Table, lines: string[], warnings: Warnings): void {
  const { header, named, rows } = table
  if (!header || named) return
  const commasWithSpace = (line = 0): number => (lines[line - 1] ?? '').split(', ').length - 1
  const isSpacedUnlikeValues =
    commasWithSpace(header.line) === header.cells.length - 1 && commasWithSpace(rows[0]?.line) === 0
  const isPhrase = (cell: string): boolean =>
    YEAR.test(cell) || cell.split(/\s+/).length > MOST_LABEL_WORDS
  if (!isSpacedUnlikeValues && !header.cells.some(isPhrase)) return
  warnings.add(
    header.line,
    'This line was taken to name the sites. If it is a title, begin it with “# ”.',
  )
}
