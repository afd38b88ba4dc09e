// Points at given places, with lines between them and circles round them: a map, a tree or a chain.

import type { Plane } from '../../../../shared/teaching/problems/picture'
import { between, onCircle, towards, type Point } from '../../kit/curves'
import type { Additions, Figure, Place, Shown } from './figure'
import { boldWidth, cheapest, isInside, overlap, stacked, textWidth, wrap } from './labels'
import { edgeOf } from './ring'
import { arrow, circle, cross, line, LINE_HEIGHT, pointOn, rectangle } from './shapes'
import type { Box, Curve, Shape, Text } from './shapes'

const ROOM = { width: 340, height: 250 }
const DISC = 36
const DOT = 14
const SMALL = 14
/** How far two links that point at each other bend apart. */
const BEND = 24
const SHARES = Array.from({ length: 21 }, (_, step) => step / 20)
const CIRCLE_STEPS = 1_440

type Line = Omit<Text, 'x' | 'y'>
type Placed = Plane['points'][number] & { body: Box }

function boxAround(boxes: Box[]): Box {
  const left = Math.min(...boxes.map(({ x, width }) => x - width / 2))
  const right = Math.max(...boxes.map(({ x, width }) => x + width / 2))
  const top = Math.min(...boxes.map(({ y, height }) => y - height / 2))
  const bottom = Math.max(...boxes.map(({ y, height }) => y + height / 2))
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top }
}

const sizeOf = (lines: Line[]): Pick<Box, 'width' | 'height'> => ({
  width: Math.max(
    0,
    ...lines.map(({ text, size, bold }) => (bold ? boldWidth : textWidth)(text, size)),
  ),
  height: lines.length * LINE_HEIGHT,
})

/** The scale at which the frame fills the room, or a larger one if discs would then touch. */
function scaleFor({ points }: Plane, frame: Box): number {
  const discs = points.filter(({ mark }) => !mark)
  const apart = discs.flatMap((a, index) =>
    discs.slice(0, index).map((b) => {
      const across = (boldWidth(a.id) + boldWidth(b.id)) / 2 + 28
      return Math.min(across / Math.abs(a.x - b.x), (2 * DISC) / Math.abs(a.y - b.y))
    }),
  )
  const filling = Math.min(ROOM.width / frame.width, ROOM.height / frame.height)
  return Math.max(...[filling, ...apart].filter(Number.isFinite), 0) || 1
}

function curveOf(from: Box, to: Box, bend: number): Curve {
  const middle = between(from, to, 0.5)
  const via = towards(middle, { x: middle.x + to.y - from.y, y: middle.y + from.x - to.x }, bend)
  return { from: edgeOf(from, via), via, to: edgeOf(to, via) }
}

/** The points of a circle that lie within the frame, in unbroken runs. */
function arcsOf(centre: Point, radius: number, frame: Box): Point[][] {
  const arcs: Point[][] = [[]]
  for (let step = 0; step <= CIRCLE_STEPS; step++) {
    const { x, y } = onCircle(step / CIRCLE_STEPS, radius)
    const point = { x: centre.x + x, y: centre.y + y }
    if (isInside(point, frame)) arcs.at(-1)?.push(point)
    else if (arcs.at(-1)?.length) arcs.push([])
  }
  return arcs.filter(({ length }) => length > 1)
}

/** Boxes of this size that touch the body, from straight below it round to straight above. */
function beside(body: Box, size: Pick<Box, 'width' | 'height'>): Box[] {
  const [dx, dy] = [(body.width + size.width) / 2 + 5, (body.height + size.height) / 2 + 2]
  return [0, 1, -1].flatMap((across) =>
    [1, -1, 0].flatMap((down) =>
      across || down ? { x: body.x + across * dx, y: body.y + down * dy, ...size } : [],
    ),
  )
}

function drawBody({ id, mark, dead, body }: Placed, isLit: boolean): Shape[] {
  if (mark === 'dot') return [{ d: circle(body, 6), fill: isLit ? 'accent' : 'ink' }]
  if (mark === 'cross') return [{ d: cross(body, 7), stroke: 'accent', width: 3.5 }]
  return [
    {
      d: rectangle(body, DISC / 2),
      ...{ fill: isLit ? 'lit' : 'paper', stroke: isLit ? 'accent' : dead ? 'faint' : 'ink' },
      ...{ width: isLit ? 3 : 1.5, dash: dead ? '4 3' : undefined },
    },
    { d: dead ? cross(body, DISC / 2) : '', stroke: 'pale', width: 2.5 },
    { ...body, text: id, bold: !dead },
  ]
}

export function plane(picture: Plane, additions: Additions): Figure {
  const { caption, links = [], circles = [] } = picture
  const given =
    picture.frame ?? boxAround(picture.points.map((at) => ({ ...at, width: 0, height: 0 })))
  const scale = scaleFor(picture, given)
  const onPage = ({ x, y }: Point): Point => ({
    x: (x - given.x) * scale,
    y: (given.y - y) * scale,
  })
  const frame = { x: 0, y: 0, width: given.width * scale, height: given.height * scale }
  const points = picture.points.map((point): Placed => {
    const width = point.mark ? DOT : Math.max(DISC, boldWidth(point.id) + 14)
    return { ...point, body: { ...onPage(point), width, height: point.mark ? DOT : DISC } }
  })
  const bodies = new Map(points.map(({ id, body }) => [id, body]))
  const joins = links.flatMap((link) => {
    const [from, to] = [bodies.get(link.from), bodies.get(link.to)]
    const isMutual = links.some((other) => other.from === link.to && other.to === link.from)
    return from && to ? { ...link, curve: curveOf(from, to, isMutual ? BEND : 0) } : []
  })
  const arcs = circles.map(({ radius, ...centre }) => arcsOf(onPage(centre), radius * scale, frame))

  // Each label goes where it covers no other, and as little as possible of any line.
  const taken = [...bodies.values()]
  const onLines = joins
    .flatMap(({ curve }) => SHARES.map((share) => pointOn(curve, share)))
    .concat(arcs.flat(2))
  function settle(candidates: Box[]): Box {
    const costOf = (box: Box): number =>
      1_000 * taken.filter((other) => overlap(box, other)).length +
      onLines.filter((point) => isInside(point, box)).length
    const box = cheapest(candidates, costOf) ?? frame
    taken.push(box)
    return box
  }
  const linesAt = ({ id, mark, note, dead }: Placed, written?: string): Line[] => [
    ...(mark ? [{ text: id, bold: true, tone: mark === 'cross' ? 'accent' : 'ink' } as const] : []),
    ...wrap(note ?? (dead ? 'dead' : undefined), 130, SMALL).map((text) => ({ text, size: SMALL })),
    ...wrap(written, 130, SMALL).map((text) => ({ text, size: SMALL, tone: 'accent' as const })),
  ]
  const outsides = points.map((point) => {
    const sizes = [undefined, ...(additions.texts.get(point.id) ?? [])].map((written) => ({
      ...{ x: 0, y: 0 },
      ...sizeOf(linesAt(point, written)),
    }))
    const { width, height } = boxAround(sizes)
    return settle(beside(point.body, { width, height }))
  })
  const labels = joins.flatMap(({ label, curve }): Text[] => {
    if (!label) return []
    const words = { text: label, size: SMALL }
    const middle = { ...pointOn(curve, 0.5), width: 0, height: 0 }
    return [{ ...words, ...settle(beside(middle, sizeOf([words]))) }]
  })

  const all = boxAround([frame, ...taken])
  const heading = wrap(caption, Math.max(all.width, 300), SMALL).map((text) => ({
    text,
    size: SMALL,
  }))
  const top = sizeOf(heading).height + 6
  const width = Math.max(all.width, sizeOf(heading).width) + 12
  const shift = { x: width / 2 - all.x, y: top + all.height / 2 - all.y }
  const moved = <T extends Point>(at: T): T => ({ ...at, x: at.x + shift.x, y: at.y + shift.y })

  const draw = ({ writes, lit }: Shown): Shape[] => [
    ...stacked(heading, { x: width / 2, y: top / 2 }),
    { d: picture.frame ? rectangle(moved(frame), 6) : '', stroke: 'pale', width: 1 },
    ...arcs.map((runs, index): Shape => ({
      d: runs.map((run) => line(...run.map(moved))).join(''),
      ...(circles[index]?.old ? { stroke: 'pale', width: 1.2 } : { stroke: 'faint', width: 1.8 }),
    })),
    ...joins.flatMap(({ directed, curve }): Shape[] => {
      const [from, via, to] = [moved(curve.from), moved(curve.via), moved(curve.to)]
      return directed
        ? arrow({ from, via, to }, 'ink', {})
        : [{ d: line(from, to), stroke: 'ink', width: 1.4 }]
    }),
    ...labels.map(moved),
    ...points.flatMap((point, index) => [
      ...drawBody({ ...point, body: moved(point.body) }, lit.has(point.id)),
      ...stacked(linesAt(point, writes.get(point.id)), moved(outsides[index] ?? point.body)),
    ]),
  ]
  const spoken = [
    ...points.map(({ id, note }) => (note ? `${id} (${note})` : id)),
    ...links.map(({ from, to, label }) => `${from} to ${to}${label ? `: ${label}` : ''}`),
  ]
  return {
    width,
    height: top + all.height + 6,
    description: `${caption ?? 'A map'}. ${spoken.join('. ')}.`,
    places: new Map(
      points.map(({ id, body }, index): [string, Place] => [
        id,
        { target: moved(body), field: moved(outsides[index] ?? body) },
      ]),
    ),
    draw,
  }
}
