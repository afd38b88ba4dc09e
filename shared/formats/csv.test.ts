import fc from 'fast-check'
import { expect, test } from 'vitest'
import { toCsv } from './csv'

/** As a spreadsheet reads: a quote counts only at the start of a cell. */
function cellsOf(csv: string, separator: string): string[] {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)")?([^${separator}\\r\\n]*)[${separator}\\r\\n]`, 'g')
  return [...csv.slice(1).matchAll(cell)].map(
    ([, quoted = '', rest]) => quoted.replaceAll('""', '"') + rest,
  )
}

test('quotes text, and leaves numbers and gaps bare', () => {
  const rows = [['Zoë "Z", Jr; a-b', 0.5, undefined, -2], [null]]
  expect(toCsv(rows)).toBe('\ufeff"Zoë ""Z"", Jr; a-b",0.5,,-2\r\n\r\n')
  expect(toCsv(rows, ';')).toBe('\ufeff"Zoë ""Z"", Jr; a-b";0,5;;-2\r\n\r\n')
})

test('a sign after the file’s own separator is inside quotes, and is left alone', () => {
  expect(toCsv([['1, -1']])).toBe('\ufeff"1, -1"\r\n')
  expect(toCsv([['1;=2']])).toBe(`\ufeff"1;'=2"\r\n`)
})

test('no cell is a formula, whichever separator the spreadsheet splits on', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@＝,;"\t\r\n a'), maxLength: 6 })
  const separator = fc.constantFrom(',' as const, ';' as const)
  const splitOn = fc.constantFrom(',', ';', '\t')
  fc.assert(
    fc.property(fc.array(text), separator, splitOn, (row, written, read) => {
      const cells = cellsOf(toCsv([[1, ...row], row], written), read)
      expect(cells.filter((cell) => /^\s*[=+\-@＝]/.test(cell))).toEqual([])
    }),
    { numRuns: 3_000, seed: 1 },
  )
})
