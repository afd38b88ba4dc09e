// Pastry nodes whose ids are a few digits long, and what each knows. Problems and lessons show these.

import { stepsBetween, type Base, type Key } from '../../../helpers/key-ring'
import type { Grid } from '../../../teaching/problems/picture'
import type { RoutingState } from '../textbook/pastry-state'

export interface Overlay {
  base: Base
  leafSetSize: number
  /** From the lowest id to the highest. */
  nodes: string[]
  from: string
  /** As it was typed, and as a place on the ring. */
  keyText: string
  key: Key
  keyOf(digits: string): Key
  stateOf(node: string): RoutingState
}

/** A node's distance from the key, the shorter way round. */
export const stepsToKey = ({ base, keyText }: Overlay, node: string): bigint =>
  stepsBetween(node, keyText, base)

/** The digits that every node in this cell of a node's table begins with. */
function prefixOf(
  { base, nodes, keyText }: Overlay,
  node: string,
  row: number,
  column: number,
): string {
  const prefix = node.slice(0, row) + column.toString(base)
  const isUpperCase = [...nodes, keyText].some((id) => /[A-F]/.test(id))
  return isUpperCase ? prefix.toUpperCase() : prefix
}

export function cellOf(
  overlay: Overlay,
  node: string,
): { prefix: string; shared: string; entry?: string } {
  const { row, column, entry } = overlay.stateOf(node).cellFor(overlay.key)
  const shared = `${node} and ${overlay.keyText} ${row === 0 ? 'differ in their first digit' : `share the prefix ${node.slice(0, row)}`}`
  return { prefix: prefixOf(overlay, node, row, column), shared, entry: entry?.id }
}

/** From the furthest before the node to the furthest after it. */
export function leavesOf({ stateOf }: Overlay, node: string): string[] {
  const ids = stateOf(node).leaves.map(({ id }) => id)
  const half = Math.ceil(ids.length / 2)
  return [...ids.slice(half), ...ids.slice(0, half)]
}

/** The first node's table. A cell's id is its prefix. */
export function tableOf(overlay: Overlay): Grid {
  const { base, from, key, stateOf } = overlay
  const state = stateOf(from)
  const rowCount = Math.min(from.length, Math.max(state.table.length, state.cellFor(key).row + 1))
  const digits = Array.from({ length: base }, (_, digit) => digit)
  const rows = Array.from({ length: rowCount }, (_, row) => [
    { text: `${from.slice(0, row)}…` },
    ...digits.map((column) =>
      column === parseInt(from.charAt(row), base)
        ? { text: 'own' }
        : { id: prefixOf(overlay, from, row, column), text: state.table[row]?.[column]?.id ?? '–' },
    ),
  ])
  const columns = ['Shared', ...digits.map((digit) => prefixOf(overlay, from, 0, digit))]
  return { type: 'grid', caption: `The routing table of ${from}`, columns, rows }
}
