// Tables for a spreadsheet, in which people's text stays text.

export type Cell = string | number | null | undefined
/** A spreadsheet that writes a half as 0,5 expects semicolons. */
export type Separator = ',' | ';'

/** A spreadsheet runs a cell that begins with one of these signs as a formula, even inside quotes. */
const FORMULA = /^[\s"]*[=+\-@＝＋－＠]/
/** One that expects another separator does not see the quotes, and begins a cell at each of these. */
const OTHER_BREAKS: Record<Separator, RegExp> = { ',': /[;\t\r\n]/g, ';': /[,\t\r\n]/g }

function written(cell: Cell, separator: Separator): string {
  if (typeof cell === 'string') {
    const guardAt = (at: number): string => (FORMULA.test(cell.slice(at)) ? "'" : '')
    const text = cell.replace(OTHER_BREAKS[separator], (char, at: number) => char + guardAt(at + 1))
    return `"${guardAt(0)}${text.replaceAll('"', '""')}"`
  }
  const number = String(cell ?? '')
  return separator === ';' ? number.replace('.', ',') : number
}

/** With semicolons, numbers have a decimal comma. The byte order mark makes Excel read UTF-8. */
export function toCsv(rows: readonly (readonly Cell[])[], separator: Separator = ','): string {
  const lines = rows.map((row) => row.map((cell) => written(cell, separator)).join(separator))
  return `\ufeff${lines.map((line) => `${line}\r\n`).join('')}`
}
