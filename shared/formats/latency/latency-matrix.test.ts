import { expect, test } from 'vitest'
import { readLatencyMatrix } from './latency-matrix'

const TRIPS = [
  [null, 12.5, 80],
  [12.5, null, null],
  [81, 7, null],
]
const UNNAMED = ['Site 1', 'Site 2', 'Site 3']
const NAMED = ['Oslo', 'Rome', 'Lima']

test.each([
  ['tabs', '0\t12.5\t80\n12.5\t0\t\n81\t7\t0\n', UNNAMED],
  ['a blank diagonal', ',12.5,80\n12.5,,0\n81,7,', UNNAMED],
  ['spaces', '0  12.5 80\n12.5 0 -\n81 7 0', UNNAMED],
  ['semicolons and decimal commas', '0;12,5;80\r\n12,5;0;0\r\n81;7;0\r\n;;\r\n', UNNAMED],
  ['padding', '0,12.5,80,,\n\n12.5,0,NA,,\n81,7 ms,0,,', UNNAMED],
  ['both labels', '\uFEFFfrom,Oslo,Rome,Lima\nOslo,0,12.5,80\nRome,12.5,0,\nLima,81,7,0', NAMED],
  ['no corner', 'Oslo,Rome,Lima\nOslo,0,12.5,80\nRome,12.5,0,\nLima,81,7,0', NAMED],
  ['column labels under a title', 'Trips\nOslo;Rome;Lima\n0;12.5;80\n12.5;0;\n81;7;0', NAMED],
  ['quoted row labels', '"Oslo",0,"12,5",80\n"Rome","12,5",0,""\n"Lima",81,7,0', NAMED],
  ['numbered sites', ',1,2,3\n1,0,12.5,80\n2,12.5,0,\n3,81,7,0', ['1', '2', '3']],
])('reads %s', (_, text, labels) => {
  expect(readLatencyMatrix(text)).toEqual({ labels, tripsMs: TRIPS, warnings: [] })
})

test('reads thousands where another value settles the decimal mark', () => {
  expect(readLatencyMatrix('0\t1,200\n7.5\t0').tripsMs[0]).toEqual([null, 1_200])
  expect(readLatencyMatrix('0;1\u00a0200\n7,5;0').tripsMs[0]).toEqual([null, 1_200])
  expect(readLatencyMatrix('0;1.200\n7,5;0').tripsMs[0]).toEqual([null, 1_200])
})

test.each([
  ['0,1,2\n1,0,3', 'Line 2: the matrix must be square, but has 2 rows of 3 values.'],
  ['0;1,234\n5;0', 'Line 1: the comma in "1,234" may mark decimals or thousands.'],
  [',a,b\na,0,-1\nb,-1,0', 'Line 2: Value 2, “-1”, is not a round trip'],
  [',a,b\na,0,1,5\nb,1,0,5', 'Line 2: This row has 3 values, where the table has 2 columns.'],
  ['a,b,c\n0,1,2\n1,0,3', 'Line 1 names 3 sites, but 2 rows follow.'],
  ['Dear all,\nsee you soon', 'at least two rows'],
  ['0,0\n0,0', 'no round trips'],
  ['\n', 'empty'],
])('refuses %j', (text, message) => {
  expect(() => readLatencyMatrix(text)).toThrow(message)
})

test('past a limit comes a refusal', () => {
  expect(() => readLatencyMatrix('0,1\n'.repeat(501))).toThrow('500 sites, not 501')
  expect(() => readLatencyMatrix('1,'.repeat(2_001))).toThrow('Line 1 has too many cells')
  expect(() => readLatencyMatrix('1\n'.repeat(251_000))).toThrow('too many rows')
  const pairs = Array.from({ length: 500 }, (_, n) => `hub,s${n},5`)
  expect(() => readLatencyMatrix(pairs.join('\n'))).toThrow('500 sites, not 501')
})
