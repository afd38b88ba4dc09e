// A line for each process, its events as dots, and messages as arrows.

import type { Arrow, SpaceTime } from '../../../../shared/teaching/problems/picture'
import type { Point } from '../../kit/curves'
import { FIELD_HEIGHT, type Additions, type Figure, type Lane, type Place } from './figure'
import { tag } from './labels'
import { arrow, arrowHead, circle, cross, line, merged, rectangle, type Shape } from './shapes'
import {
  ARROW_TEXT,
  BAND,
  LABEL_GAP,
  layOutSpaceTime,
  NOTE,
  type Layout,
} from './space-time-layout'

const TARGET = 24
const REACH = 10
/** From the back row, a dot any closer to a cut would seem to be on it. */
const FRAMED_CUT_GAP = 55

/** Where the cut that ends with these dots crosses the lane. */
export const cutAt = ({ dots, start }: Lane, cut: readonly string[]): number =>
  dots.findLast(({ id }) => cut.includes(id))?.after ?? start

/** `isShaded` suits a crowded diagram, in which a dotted line would be lost among the arrows. */
function cutLine(lanes: Lane[], cut: string[], labelAt: Point, isShaded: boolean): Shape[] {
  const points = lanes.map((lane) => ({ x: cutAt(lane, cut), y: lane.y }))
  const { x = 0, y = 0 } = points.at(-1) ?? {}
  const label = { text: 'cut', x: x + labelAt.x, y: y + labelAt.y, size: ARROW_TEXT }
  if (isShaded) {
    const [start, top] = [lanes[0]?.start ?? 0, (points[0]?.y ?? 0) - BAND]
    // It runs straight from lane to lane, so as not to cross an arrow that has both ends inside.
    // Where it turns back to the left, it first goes round the last dot's labels.
    const corners = points.flatMap((point, index) => {
      const past = (side: number): number => {
        const next = points[index + side]
        return point.y + side * (!next ? BAND : next.x < point.x ? BAND - 6 : 0)
      }
      return [-1, 1].map((side) => ({ x: point.x, y: past(side) }))
    })
    const d = line(...corners)
    return [
      { d: `${d}H${start - 6}V${top}z`, fill: 'shade' },
      { d, stroke: 'cut', width: 3 },
      { ...label, tone: 'cut', bold: true },
    ]
  }
  const reach = BAND - 8
  const d = points
    .map(({ x, y }, index) => {
      const above = points[index - 1]
      if (!above) return `M${x} ${y - reach}V${y + reach}`
      const middle = (above.y + y) / 2
      return `C${above.x} ${middle} ${x} ${middle} ${x} ${y - reach}V${y + reach}`
    })
    .join('')
  const inside = lanes.map(({ start, y }, index) =>
    line({ x: start - 6, y }, points[index] ?? { x: start, y }),
  )
  return [
    { d: inside.join(''), stroke: 'accent', width: 3.5 },
    { d, stroke: 'accent', width: 2.5, dash: '2 6' },
    { ...label, tone: 'accent' },
  ]
}

/** A lane is a full line while its process lives, and dotted while it is dead. */
function lifeLine({ y, dots }: Layout['lanes'][number], left: number, right: number): Shape[] {
  const changes = dots.filter(({ style }) => style === 'crash' || style === 'recovery')
  const starts = [{ x: left, style: undefined }, ...changes]
  return starts.map(({ x, style }, index) => {
    const d = line({ x, y }, { x: changes[index]?.x ?? right, y })
    return style === 'crash'
      ? { d, stroke: 'bad', width: 1.4, dash: '2 8' }
      : { d, stroke: 'faint', width: 1.4 }
  })
}

function describe({ lanes, arrows }: SpaceTime): string {
  const names = new Map(
    lanes.flatMap(({ name, dots }) => dots.map(({ id, label }) => [id, label ?? name] as const)),
  )
  const events = lanes.map(
    ({ name, dots }) => `${name}: ${dots.flatMap(({ label }) => label ?? []).join(', ')}.`,
  )
  const messages = arrows.map(
    ({ from, to, label }) =>
      `${label ?? 'A message'} goes from ${names.get(from)} to ${names.get(to)}.`,
  )
  return ['A space-time diagram.', ...events, ...messages].join(' ')
}

export function spaceTime(picture: SpaceTime, additions: Additions): Figure {
  const { width, height, margin, dots, arrows, ...layout } = layOutSpaceTime(picture, additions)
  const isFramed = additions.frameShape !== undefined
  const given = new Set(picture.lanes.flatMap((lane) => lane.dots.map(({ id }) => id)))
  const lanes = layout.lanes.map(({ name, y, dots }): Lane => ({
    name,
    y,
    start: margin + 6,
    dots: dots.map(({ id, x, width }, index) => {
      const halfway = ((dots[index + 1]?.x ?? Infinity) - x) / 2
      const clear = isFramed ? Math.min(FRAMED_CUT_GAP, halfway) : 0
      return { id, x, after: x + Math.max(20, clear, (width + LABEL_GAP) / 2) }
    }),
  }))
  const places = new Map<string, Place>()
  for (const { name, y } of lanes) {
    const target = { x: margin / 2, y, width: margin - 4, height: FIELD_HEIGHT }
    places.set(name, { target, field: { ...target, y: y + FIELD_HEIGHT - 2 } })
  }
  for (const { id, x, y, field } of dots.values()) {
    const target = { x, y, width: TARGET, height: TARGET }
    places.set(id, { target, reach: REACH, field: field ?? target })
  }

  const draw: Figure['draw'] = ({ writes, lit, cut, cutIsPartial, ...shown }) => {
    const drawn = [...dots.values()].filter(
      ({ id, style }) => style !== 'unseen' && (given.has(id) || shown.dots.has(id)),
    )
    const crashes = drawn.filter(({ style }) => style === 'crash')
    const isCut = ({ dots }: Lane): boolean => dots.some(({ id }) => cut?.includes(id))
    // A frame has many arrows, so all but the latest step back.
    const unlit = isFramed ? 'faint' : 'ink'
    const isLit = (one: Arrow): boolean =>
      shown.newArrows.includes(one) || (lit.has(one.from) && lit.has(one.to))
    const messages = [...picture.arrows, ...shown.arrows].flatMap((one) => {
      const placed = arrows.get(one)
      return placed
        ? {
            curve: placed.curve,
            label: placed.label,
            look: one,
            text: one.label,
            lit: isLit(one),
          }
        : []
    })
    const ends = lanes.map(
      ({ y }) =>
        [
          { x: margin, y },
          { x: width - 4, y },
        ] as const,
    )
    const litNames = lanes.filter(({ name }) => lit.has(name) && !dots.has(name))
    const rings = [
      ...drawn.filter(({ id }) => lit.has(id)).map((dot) => circle(dot, 10)),
      ...litNames.map(({ y }) => rectangle({ x: margin / 2, y, width: margin - 6, height: 26 }, 6)),
    ]
    // Between the lanes, the word would be taken for an arrow's label.
    const labelAt = cutIsPartial
      ? { x: 20, y: 10 - BAND }
      : { x: 0, y: height - 10 - (lanes.at(-1)?.y ?? 0) }
    const crossed = cutIsPartial ? lanes.filter(isCut).map((lane) => [lane]) : [lanes]
    const cutShapes = cut ? crossed.flatMap((some) => cutLine(some, cut, labelAt, isFramed)) : []
    return [
      ...(isFramed ? cutShapes : []),
      { d: rings.join(''), fill: 'lit', stroke: 'accent', width: 2 },
      ...layout.lanes.flatMap((lane) => lifeLine(lane, margin, width - 4)),
      { d: ends.map((pair) => arrowHead(...pair)).join(''), fill: 'faint' },
      { text: 'time', x: width - 22, y: (lanes.at(-1)?.y ?? 0) + 16, tone: 'faint', size: 13 },
      ...(isFramed ? [] : cutShapes),
      ...merged(
        messages.flatMap(({ curve, lit, look }) => arrow(curve, lit ? 'accent' : unlit, look)),
      ),
      { d: drawn.map((dot) => circle(dot, 5)).join(''), fill: 'ink' },
      { d: crashes.map((dot) => cross(dot, 9)).join(''), stroke: 'bad', width: 4 },
      ...layout.lanes.flatMap(({ name, note, y }): Shape[] => [
        { text: name, x: margin / 2, y, bold: true },
        ...note.map((text, row): Shape => {
          return { text, x: margin / 2, y: y + 18 + 14 * row, size: NOTE.size, tone: 'faint' }
        }),
      ]),
      ...drawn.flatMap(({ label, name }) =>
        label && name ? { x: name.x, y: name.y, text: label, bold: true } : [],
      ),
      ...messages.flatMap(({ text, label, lit }): Shape[] => {
        if (!text || !label) return []
        if (isFramed) return tag(text, label, lit ? 'accent' : unlit)
        return [{ ...label, text, size: ARROW_TEXT }]
      }),
      ...[...writes].flatMap(([id, text]): Shape[] => {
        const place = places.get(id)
        return place ? [{ ...place.field, text, tone: 'accent' }] : []
      }),
    ]
  }
  return { width, height, margin, description: describe(picture), places, lanes, draw }
}
