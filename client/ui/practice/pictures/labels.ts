// How much room a text takes, and where it fits. Text is never measured, so that a picture is laid
// out alike on every screen, on paper and in a file. The widths are those of a wide typeface.

import type { Point } from '../../kit/curves'
import {
  LINE_HEIGHT,
  rectangle,
  TEXT_SIZE,
  type Box,
  type Shape,
  type Text,
  type Tone,
} from './shapes'

function emsOf(character: string): number {
  if (" ,.:;()[]ijlI|'’".includes(character)) return 0.38
  if ('mwMW@%'.includes(character)) return 1.02
  if (character > '\u2e7f') return 1.25
  return /[a-z\d]/.test(character) ? 0.65 : 0.82
}

export function textWidth(text = '', size = TEXT_SIZE): number {
  let ems = 0
  for (const character of text) ems += emsOf(character)
  return Math.ceil(ems * size)
}

export const boldWidth = (text = '', size = TEXT_SIZE): number => textWidth(text, size * 1.1)

/** Breaks at spaces. A word that is wider than `width` has a line to itself. */
export function wrap(text: string | undefined, width: number, size = TEXT_SIZE): string[] {
  const lines: string[] = []
  for (const word of text?.split(' ') ?? []) {
    const longer = `${lines.at(-1)} ${word}`
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer
    else lines.push(word)
  }
  return lines
}

/** Lines of text, centred together on a point. */
export const stacked = (lines: Omit<Text, 'x' | 'y'>[], { x, y }: Point): Text[] =>
  lines.map((text, row) => ({ ...text, x, y: y + (row - (lines.length - 1) / 2) * LINE_HEIGHT }))

const TAG_TEXT = 15

export const tagSize = (text: string): Pick<Box, 'width' | 'height'> => ({
  width: textWidth(text, TAG_TEXT) * 0.92 + 12,
  height: LINE_HEIGHT + 2,
})

/** A label with an outline, which hides the arrow that it sits on. */
export const tag = (text: string, box: Box, tone: Tone): Shape[] => [
  { d: rectangle(box, 8), fill: 'paper', stroke: tone, width: tone === 'accent' ? 1.6 : 0.8 },
  { x: box.x, y: box.y, text, size: TAG_TEXT, tone },
]

export const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2

export const isInside = (point: Point, box: Box): boolean =>
  Math.abs(point.x - box.x) < box.width / 2 && Math.abs(point.y - box.y) < box.height / 2

/** Whether the straight line from `a` to `b` goes through the box. */
export function crosses(a: Point, b: Point, box: Box): boolean {
  const dx = b.x - a.x
  const dy = b.y - a.y
  const reach = (Math.abs(dy) * box.width + Math.abs(dx) * box.height) / 2
  if (Math.abs(dy * (box.x - a.x) - dx * (box.y - a.y)) > reach) return false
  return overlap(
    { x: a.x + dx / 2, y: a.y + dy / 2, width: Math.abs(dx), height: Math.abs(dy) },
    box,
  )
}

/** The first of those that cost least. One that costs Infinity is never taken. */
export function cheapest<T>(candidates: readonly T[], costOf: (one: T) => number): T | undefined {
  let best: { one?: T; cost: number } = { cost: Infinity }
  for (const one of candidates) {
    const cost = costOf(one)
    if (cost === 0) return one
    if (cost < best.cost) best = { one, cost }
  }
  return best.one
}
