// Where the dots, arrows and labels of a space-time diagram go. Every dot owns the room just above
// and below it, so labels cannot overlap. Within that rule, they keep out of the arrows' way.

import { firstWhere, groupBy } from '../../../../shared/helpers/collections'
import type { Arrow, Dot, SpaceTime } from '../../../../shared/teaching/problems/picture'
import { between, towards, type Point } from '../../kit/curves'
import { roomAt } from './additions'
import { FIELD_HEIGHT, type Additions } from './figure'
import { boldWidth, cheapest, crosses, overlap, tagSize, textWidth, wrap } from './labels'
import { LINE_HEIGHT, ON_ITS_WAY, pointOn, type Box, type Curve } from './shapes'

export const ARROW_TEXT = 14
/** How far a dot's labels reach above and below its lane. */
export const BAND = 10 + FIELD_HEIGHT
export const LABEL_GAP = 12
export const NOTE = { width: 110, size: 13 }
const COLUMN = 46
/** In a frame, the lanes share its height and the columns its width. Few lanes are drawn larger. */
const FRAMED = { laneGap: [88, 150], heights: [300, 380], widestColumn: 130 } as const
/** The room after the last label, for the word "time". */
const END = 44
/** The height above the first lane and below the last. */
const EDGES = 2 * BAND + 22
const DOT = 16
const BENDS = [0, 26, -26, 52, -52]
const ALONG = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.45, 0.55, 0.35, 0.65, 0.25, 0.75, 0.15, 0.85]
/** Arrows are listed by stretches of this width, so that a label is tested against few of them. */
const STRETCH = 200

export interface PlacedDot extends Point {
  id: string
  label?: string
  style?: Dot['style']
  column: number
  lane: number
  /** The width of the room that it owns, of its label, and of what is written at it. */
  width: number
  nameWidth: number
  fieldWidth: number
  name?: Box
  field?: Box
}

export interface PlacedArrow {
  curve: Curve
  /** The same as straight pieces. */
  points: Point[]
  label?: Box
}

export interface Layout {
  width: number
  height: number
  margin: number
  /** Each with its dots from left to right. */
  lanes: { name: string; note: string[]; y: number; dots: PlacedDot[] }[]
  dots: Map<string, PlacedDot>
  arrows: Map<Arrow, PlacedArrow>
}

/** How many arrows come close to a box, twice if they go through it, or Infinity if it is off the diagram. */
type Cost = (box: Box) => number

export function layOutSpaceTime(picture: SpaceTime, additions: Additions): Layout {
  const { frameShape } = additions
  // In a frame the latest arrows have the first choice of room for their labels.
  const allArrows = [...picture.arrows, ...additions.arrows]
  if (frameShape) allArrows.reverse()
  const widestLabel = Math.max(0, ...allArrows.map(({ label }) => textWidth(label, ARROW_TEXT)))
  const gaps = Math.max(1, picture.lanes.length - 1)
  const leastHeight = FRAMED.heights[gaps > 1 ? 1 : 0]
  const laneGap = frameShape
    ? Math.max(FRAMED.laneGap[0], Math.min(FRAMED.laneGap[1], (leastHeight - EDGES) / gaps))
    : 2 * BAND + (widestLabel > 0 ? 36 : additions.texts.size > 0 ? 14 : 0)
  const added = groupBy(additions.dots, ({ lane }) => lane)
  const lanes = picture.lanes.map(({ name, note, dots }, lane) => {
    const y = BAND + 4 + lane * laneGap
    const sized = ({ id, label, style, column }: Dot): PlacedDot => {
      const [nameWidth, fieldWidth] = [boldWidth(label), roomAt(additions, id)]
      const width = Math.max(nameWidth, fieldWidth, DOT)
      return { id, label, style, column, lane, width, nameWidth, fieldWidth, x: 0, y }
    }
    const placed = [...dots, ...(added.get(name) ?? [])].map(sized).sort(byColumn)
    return { name, note: wrap(note, NOTE.width, NOTE.size), y, dots: placed }
  })
  const all = lanes.flatMap(({ dots }) => dots)
  const dots = new Map(all.map((dot) => [dot.id, dot]))
  const names = lanes.flatMap(({ name, note }) => [
    boldWidth(name),
    dots.has(name) ? 0 : roomAt(additions, name),
    ...note.map((text) => textWidth(text, NOTE.size)),
  ])
  const margin = Math.max(0, ...names) + 14
  const lowest = lanes.at(-1) ?? { y: 0, dots: [] }
  const room = Math.max(leastHeight, gaps * laneGap + EDGES) * (frameShape ?? 0) - END
  const columns = new Set(all.map(({ column }) => column)).size
  const step = frameShape
    ? Math.min(FRAMED.widestColumn, (room - margin) / (columns + 0.5))
    : Math.min(widestLabel * 0.7, 2 * COLUMN)
  const left = margin + (frameShape ? 30 : 10)
  const right = Math.max(room, spaceOut(all, left, Math.max(COLUMN, step)))

  const arrows = new Map<Arrow, PlacedArrow>()
  for (const arrow of allArrows) {
    const [from, to] = [dots.get(arrow.from), dots.get(arrow.to)]
    if (from && to) arrows.set(arrow, route(from, to, lanes))
  }
  const costOf = costAmong([...arrows.values()], margin, right)
  for (const lane of lanes) placeLabels(lane.dots, costOf, Boolean(frameShape))
  const depth = stackBelow(lowest.dots, costOf) ? BAND + LINE_HEIGHT : BAND
  if (widestLabel > 0) placeArrowLabels(arrows, lanes, costOf, frameShape ? onArrow : besideArrow)
  const height = lowest.y + depth + 18
  return { width: right + END, height, margin, lanes, dots, arrows }
}

const byColumn = (a: Dot, b: Dot): number => a.column - b.column

/** Sets each column as far left as its dots' labels allow. Returns the right edge. */
function spaceOut(dots: PlacedDot[], left: number, step: number): number {
  const edges = new Map<number, number>()
  let x = left - step
  for (const column of groupBy(dots.toSorted(byColumn), ({ column }) => column).values()) {
    const least = column.map(({ lane, width }) => (edges.get(lane) ?? left) + width / 2)
    x = Math.max(x + step, ...least)
    for (const dot of column) {
      // Two dots of one lane may have been given the same column.
      dot.x = Math.max(x, (edges.get(dot.lane) ?? left) + dot.width / 2)
      edges.set(dot.lane, dot.x + dot.width / 2 + LABEL_GAP)
    }
  }
  return Math.max(left + 2 * step, ...edges.values())
}

function hits({ points }: PlacedArrow, box: Box): boolean {
  for (let index = 1; index < points.length; index++)
    if (crosses(points[index - 1] as Point, points[index] as Point, box)) return true
  return false
}

function costAmong(arrows: PlacedArrow[], left: number, right: number): Cost {
  const stretchAt = (x: number): number => Math.floor(x / STRETCH)
  const near = Array.from({ length: stretchAt(right) + 1 }, (): PlacedArrow[] => [])
  for (const arrow of arrows) {
    const last = stretchAt(arrow.curve.to.x + STRETCH / 2)
    for (let at = stretchAt(arrow.curve.from.x - STRETCH / 2); at <= last; at++)
      near[at]?.push(arrow)
  }
  return ({ x, y, width, height }) => {
    if (x - width / 2 < left || x + width / 2 > right) return Infinity
    const [box, padded] = [
      { x, y, width, height },
      { x, y, width: width + 10, height },
    ]
    const close = near[stretchAt(x)]?.filter((arrow) => hits(arrow, padded)) ?? []
    return close.length + close.filter((arrow) => hits(arrow, box)).length
  }
}

function bent(from: Point, to: Point, by: number): PlacedArrow {
  const middle = between(from, to, 0.5)
  const via = towards(middle, { x: middle.x + to.y - from.y, y: middle.y + from.x - to.x }, by)
  const curve = { from: towards(from, via, 5), via, to: towards(to, via, 6) }
  const shares = by === 0 ? [0, 1] : [0, 0.25, 0.5, 0.75, 1]
  return { curve, points: shares.map((share) => pointOn(curve, share)) }
}

/** Straight, unless that would pass through a dot and so seem to stop there. */
function route(from: PlacedDot, to: PlacedDot, lanes: Layout['lanes']): PlacedArrow {
  if (from.lane === to.lane) return bent(from, to, BAND * 1.6)
  const crossed = lanes.slice(Math.min(from.lane, to.lane) + 1, Math.max(from.lane, to.lane))
  const passed: Box[] = []
  for (const { y, dots } of crossed) {
    const x = from.x + ((to.x - from.x) * (y - from.y)) / (to.y - from.y)
    const next = firstWhere(dots, (dot) => dot.x > x)
    for (const dot of [dots[next - 1], dots[next]])
      if (dot) passed.push({ x: dot.x, y, width: DOT, height: DOT })
  }
  const by = cheapest(BENDS, (by) => {
    const arrow = bent(from, to, by)
    return passed.filter((box) => hits(arrow, box)).length
  })
  return bent(from, to, by ?? 0)
}

/** Centred or else to one side, on the wanted side of the lane (−1 is above) or else on the other. */
function around({ x, y }: Point, width: number, height: number, side: number): Box[] {
  const [aside, away] = [width / 2 + (height === LINE_HEIGHT ? 3 : -3), side * (height / 2 + 10)]
  const boxes: Box[] = []
  for (const across of [x, x - aside, x + aside])
    for (const down of [y + away, y - away]) boxes.push({ x: across, y: down, width, height })
  return boxes
}

function placeLabels(lane: PlacedDot[], costOf: Cost, keepsSide: boolean): void {
  const places = (dot: Point, width: number, height: number, side: number): Box[] => {
    const boxes = around(dot, width, height, side)
    if (!keepsSide) return boxes
    const wellAside = [-1, 1].map((way) => ({
      x: dot.x + way * (width / 2 + 7),
      y: dot.y + side * (height / 2 + 10),
      width,
      height,
    }))
    return [...boxes, ...wellAside].sort((a, b) => side * Math.sign(b.y - a.y))
  }
  for (const [index, dot] of lane.entries()) {
    const [before, after] = [lane[index - 1], lane[index + 1]]
    const left = before ? before.x + before.width / 2 + 4 : -Infinity
    const right = after ? after.x - after.width / 2 - 4 : Infinity
    const costIfFree: Cost = (box) =>
      box.x - box.width / 2 < left ||
      box.x + box.width / 2 > right ||
      [dot.field, before?.field, before?.name].some((taken) => taken && overlap(box, taken))
        ? Infinity
        : costOf(box)
    if (dot.fieldWidth)
      dot.field = cheapest(places(dot, dot.fieldWidth, FIELD_HEIGHT, 1), costIfFree)
    if (dot.nameWidth) dot.name = cheapest(places(dot, dot.nameWidth, LINE_HEIGHT, -1), costIfFree)
  }
}

/** Below the last lane there is room for both labels of a dot, if an arrow goes through the upper. */
function stackBelow(lane: PlacedDot[], costOf: Cost): boolean {
  const crossed = lane.filter(({ name, field }) => name && field && costOf(name) > 0)
  for (const dot of crossed) {
    const y = dot.y + 10 + LINE_HEIGHT / 2
    dot.name = { x: dot.x, y, width: dot.nameWidth, height: LINE_HEIGHT }
    dot.field = {
      x: dot.x,
      y: y + (LINE_HEIGHT + FIELD_HEIGHT) / 2,
      width: dot.fieldWidth,
      height: FIELD_HEIGHT,
    }
  }
  return crossed.length > 0
}

/** Where a label might go, for some points of its arrow. */
type Candidates = (text: string, points: Point[], curve: Curve) => Box[]

const besideArrow: Candidates = (text, points, { from, to }) => {
  const [width, height] = [textWidth(text, ARROW_TEXT), LINE_HEIGHT - 2]
  const aside =
    width / 2 + 7 + Math.min(20, (height / 2) * Math.abs((to.x - from.x) / (to.y - from.y)))
  return points.flatMap(({ x, y }) =>
    [x + aside, x - aside, x].map((x) => ({ x, y, width, height })),
  )
}

/** Among many arrows, only a label that sits on its own cannot be taken for another's. */
const onArrow: Candidates = (text, points) => {
  const { width, height } = tagSize(text)
  return [0, 0.35, -0.35].flatMap((shift) =>
    points.map(({ x, y }) => ({ x: x + shift * width, y, width, height })),
  )
}

/** Each goes where it covers no other label, and the fewest lines. */
function placeArrowLabels(
  arrows: Layout['arrows'],
  lanes: Layout['lanes'],
  costOf: Cost,
  candidatesFor: Candidates,
): void {
  const taken = lanes
    .flatMap(({ dots }) => dots)
    .flatMap(({ x, y, name, field }) => [
      { x, y, width: DOT, height: DOT },
      name ?? [],
      field ?? [],
    ])
    .flat()
  for (const [{ style }, { curve }] of arrows)
    if (style === 'lost') taken.push({ ...towards(curve.to, curve.via, 8), width: 10, height: 10 })
  // The copies of one message share a label, which may sit on any of them.
  const messages = groupBy(
    [...arrows].filter(([{ label }]) => label),
    ([{ from, label }]) => `${from} ${label}`,
  )
  for (const copies of messages.values()) {
    const candidates = copies.flatMap(([{ label = '', waiting }, placed]) => {
      const drawn = waiting ? ON_ITS_WAY * 0.85 : 1
      const points = ALONG.map((share) => pointOn(placed.curve, share * drawn))
      return candidatesFor(label, points, placed.curve).map((box) => ({ box, placed }))
    })
    const reach = (candidates[0]?.box.width ?? 0) + 60
    const left = Math.min(...copies.map(([, { curve }]) => curve.from.x)) - reach
    const right = Math.max(...copies.map(([, { curve }]) => curve.to.x)) + reach
    const near = taken.filter(({ x, width }) => x + width > left && x - width < right)
    const best = cheapest(candidates, ({ box }) => {
      if (near.some((other) => overlap(box, other))) return Infinity
      const padded = { ...box, width: box.width + LABEL_GAP, height: box.height + 4 }
      const touched = near.filter((other) => overlap(padded, other))
      const covered = lanes.filter(({ y }) => Math.abs(y - box.y) < box.height / 2)
      return costOf(box) + touched.length + covered.length
    })
    if (!best) continue
    best.placed.label = best.box
    taken.push(best.box)
  }
}
