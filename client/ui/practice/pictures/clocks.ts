// Clock faces in rows, each with its name above, and its reading below.

import type { ClockFaces } from '../../../../shared/teaching/problems/picture'
import { onCircle, type Point } from '../../kit/curves'
import { roomAt } from './additions'
import { FIELD_HEIGHT, type Additions, type Figure, type Place } from './figure'
import { boldWidth, textWidth } from './labels'
import { circle, line, LINE_HEIGHT, type Shape } from './shapes'

const RADIUS = 40
const NOTE_SIZE = 14
const HOUR_MS = 3_600_000

function face(centre: Point, timeMs: number, isLit: boolean): Shape[] {
  const at = (turn: number, share: number): Point => {
    const { x, y } = onCircle(turn, RADIUS * share)
    return { x: centre.x + x, y: centre.y + y }
  }
  const hours = Array.from({ length: 12 }, (_, hour) =>
    line(at(hour / 12, hour % 3 === 0 ? 0.78 : 0.88), at(hour / 12, 1)),
  )
  const seconds: Shape[] =
    timeMs % 60_000 === 0
      ? []
      : [{ d: line(centre, at(timeMs / 60_000, 0.85)), stroke: 'faint', width: 1 }]
  return [
    {
      d: circle(centre, RADIUS),
      fill: isLit ? 'lit' : 'paper',
      stroke: isLit ? 'accent' : 'ink',
      width: isLit ? 3 : 1.5,
    },
    { d: hours.join(''), stroke: 'ink', width: 1.2 },
    ...seconds,
    { d: line(centre, at(timeMs / (12 * HOUR_MS), 0.48)), stroke: 'ink', width: 4 },
    { d: line(centre, at(timeMs / HOUR_MS, 0.74)), stroke: 'ink', width: 2.2 },
  ]
}

export function clockFaces({ clocks }: ClockFaces, additions: Additions): Figure {
  const needs = clocks.flatMap(({ id, reading, note }) => [
    ...[boldWidth(id), textWidth(reading), textWidth(note, NOTE_SIZE), roomAt(additions, id)],
  ])
  const width = Math.max(2 * RADIUS, ...needs) + 14
  const top = LINE_HEIGHT * (clocks.some(({ note }) => note) ? 2 : 1) + 8
  const height = top + 2 * RADIUS + LINE_HEIGHT + FIELD_HEIGHT + 16
  const mostInRow = clocks.length > 9 ? 4 : clocks.length <= 6 && width > 150 ? 2 : 3
  // One row that is a little too wide for a lesson's frame still comes out larger than two.
  const fitsFrame = (clocks.length * width) / height <= 1.5 * (additions.frameShape ?? 0)
  const rows = fitsFrame ? 1 : Math.ceil(clocks.length / mostInRow)
  const perRow = Math.ceil(clocks.length / rows)
  const placed = clocks.map((clock, index) => {
    const x = ((index % perRow) + 0.5) * width
    const y = Math.floor(index / perRow) * height + top + RADIUS
    const target = { x, y, width: 2 * RADIUS, height: 2 * RADIUS }
    const below = y + RADIUS + LINE_HEIGHT + 8 + FIELD_HEIGHT / 2
    return {
      ...clock,
      x,
      y,
      target,
      field: { x, y: below, width: width - 12, height: FIELD_HEIGHT },
    }
  })
  const spoken = clocks.map(
    ({ id, note, reading }) => `${id}${note ? ` (${note})` : ''} reads ${reading}.`,
  )
  return {
    width: perRow * width,
    height: rows * height,
    description: `Clocks. ${spoken.join(' ')}`,
    places: new Map<string, Place>(placed.map((clock) => [clock.id, clock])),
    draw: ({ writes, lit }) =>
      placed.flatMap(({ id, x, y, timeMs, reading, note = '', field }): Shape[] => [
        ...face({ x, y }, timeMs, lit.has(id)),
        { text: id, x, y: y - RADIUS - 14, bold: true },
        { text: note, x, y: y - RADIUS - 14 - LINE_HEIGHT, size: NOTE_SIZE },
        { text: reading, x, y: y + RADIUS + 15 },
        { ...field, text: writes.get(id) ?? '', tone: 'accent' },
      ]),
  }
}
