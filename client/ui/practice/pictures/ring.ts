// Nodes round a circle. Crowded ones are moved apart in their order, and the circle grows until
// all their labels fit. A few are drawn as discs, and many as dots with their ids as spokes.

import { sum } from '../../../../shared/helpers/statistics'
import type { Arrow, Ring } from '../../../../shared/teaching/problems/picture'
import { between, onCircle, towards, type Point } from '../../kit/curves'
import { FIELD_HEIGHT, type Additions, type Figure, type Place, type Shown } from './figure'
import { boldWidth, cheapest, isInside, overlap, stacked, textWidth, wrap } from './labels'
import { arrow, circle, cross, line, LINE_HEIGHT, pointOn, rectangle } from './shapes'
import type { Box, Curve, Shape, Text } from './shapes'

const LEAST_RADIUS = 104
/** A lesson's ring has more arrows, whose labels need room inside it. */
const leastRadius = ({ frameShape }: Additions): number => (frameShape ? 135 : LEAST_RADIUS)
const MOST_DISCS = 24
/** In a lesson's frame, more than this would make the words too small. */
const FRAMED_DISCS_WIDTH = 800
const DISC = 36
const SPOKE = 22
const SHARES = Array.from({ length: 11 }, (_, tenths) => tenths / 10)
const NOTE = { width: 110, size: 14 }

interface Item {
  id: string
  turn: number
  isKey?: boolean
  dead?: boolean
  note?: string
}

/** `outside` is the room for its note, and for what is written there. */
type Placed = Item & { body: Box; outside: Box }

/** Keeps the order, and at least `gap` between neighbours. */
function spread(items: Item[], gap: number): Item[] {
  const moved = items.map((item) => ({ ...item })).sort((a, b) => a.turn - b.turn)
  let limit = -Infinity
  for (const item of moved) limit = (item.turn = Math.max(item.turn, limit)) + gap
  limit = (moved[0]?.turn ?? 0) + 1
  for (const item of moved.toReversed()) limit = item.turn = Math.min(item.turn, limit - gap)
  return moved
}

const linesOf = (text?: string): string[] => wrap(text, NOTE.width, NOTE.size)
const discWidth = ({ id, isKey }: Item): number => (isKey ? 18 : Math.max(DISC, boldWidth(id) + 14))

function asDiscs(items: Item[], additions: Additions): [number, Placed[]] {
  const { texts, fields } = additions
  const sizes = new Map(
    items.map(({ id, note }) => {
      const written = [...new Set(texts.get(id))].map(linesOf)
      const widths = [...linesOf(note), ...written.flat()].map((text) => textWidth(text, NOTE.size))
      const rows = Math.max(fields.has(id) ? 2 : 0, ...written.map(({ length }) => length))
      const width = Math.max(fields.get(id) ?? 0, ...widths)
      return [id, { width, height: (linesOf(note).length + rows) * LINE_HEIGHT }]
    }),
  )
  const widest = Math.max(...items.map(discWidth))
  for (let radius = leastRadius(additions); ; radius *= 1.06) {
    // The gap shrinks more slowly than the circle grows, so that crowded labels part in the end.
    const gap = (widest + 16) / (2 * Math.PI * Math.sqrt(radius * LEAST_RADIUS))
    const placed = spread(items, Math.min(gap, 1 / items.length)).map((item): Placed => {
      const body = { ...onCircle(item.turn, radius), width: discWidth(item), height: DISC }
      const size = sizes.get(item.id) ?? { width: 0, height: 0 }
      const { x, y } = onCircle(item.turn, 1)
      const clear = Math.min(
        ((body.width + size.width) / 2 + 5) / Math.abs(x),
        ((body.height + size.height) / 2 + 2) / Math.abs(y),
      )
      return { ...item, body, outside: { ...onCircle(item.turn, radius + clear), ...size } }
    })
    const boxes = placed.flatMap(({ body, outside }) => [
      { ...body, width: body.width + 4 },
      ...(outside.width > 0 ? [outside] : []),
    ])
    if (!boxes.some((box, index) => boxes.slice(0, index).some((other) => overlap(box, other))))
      return [radius, placed]
  }
}

const spokeText = ({ id, isKey, dead, note }: Item, written?: string): string =>
  [isKey ? '' : id, dead ? '✕' : '', note, written].filter(Boolean).join(' ')

function asSpokes(items: Item[], additions: Additions): [number, Placed[]] {
  const { texts } = additions
  const radius = Math.max(leastRadius(additions), (items.length * SPOKE) / (2 * Math.PI))
  const placed = spread(items, SPOKE / (2 * Math.PI * radius)).map((item): Placed => {
    const written = ['', ...(texts.get(item.id) ?? [])]
    const width = Math.max(...written.map((text) => boldWidth(spokeText(item, text))))
    const body = { ...onCircle(item.turn, radius), width: SPOKE, height: SPOKE }
    const outside = { ...onCircle(item.turn, radius + 14 + width / 2), width, height: width }
    return { ...item, body, outside }
  })
  return [radius, placed]
}

function drawDisc({ id, isKey, dead, note, body, outside }: Placed, shown: Shown): Shape[] {
  const isLit = shown.lit.has(id)
  const notes = stacked(
    [
      ...linesOf(note).map((text) => ({ text, size: NOTE.size })),
      ...linesOf(shown.writes.get(id)).map((text) => ({
        text,
        size: NOTE.size,
        tone: 'accent' as const,
      })),
    ],
    outside,
  )
  if (isKey) return [keyMark(body), ...notes]
  const struck: Shape[] = dead ? [{ d: cross(body, DISC / 2), stroke: 'pale', width: 2.5 }] : []
  return [
    {
      d: rectangle(body, DISC / 2),
      ...{ fill: isLit ? 'lit' : 'paper', stroke: isLit ? 'accent' : dead ? 'faint' : 'ink' },
      ...{ width: isLit ? 3 : 1.5, dash: dead ? '4 3' : undefined },
    },
    ...struck,
    { ...body, text: id, bold: !dead },
    ...notes,
  ]
}

function drawSpoke(item: Placed, shown: Shown): Shape[] {
  const { id, isKey, turn, body, outside } = item
  const isLit = shown.lit.has(id)
  const text = spokeText(item, shown.writes.get(id))
  const degrees = turn * 360 + (turn % 1 < 0.5 ? -90 : 90)
  return [
    isKey ? keyMark(body) : { d: circle(body, isLit ? 8 : 4.5), fill: isLit ? 'accent' : 'ink' },
    { ...towards(body, outside, 14 + boldWidth(text) / 2), text, degrees, bold: isLit || isKey },
  ]
}

const keyMark = ({ x, y }: Point): Shape => ({
  d: `${line({ x, y: y - 9 }, { x: x + 9, y }, { x, y: y + 9 }, { x: x - 9, y })}z`,
  fill: 'accent',
})

/** Earlier arrows are pale and have no labels. Arrows with the same label share one. */
function drawArrows(places: Map<string, Place>, centre: Point, shown: Shown): Shape[] {
  const taken = [...places.values()].map(({ target }) => target)
  const paths = new Map<string, Shape[]>()
  const labels = new Map<string, Text[]>()
  const curves = new Map<Arrow, Curve>()
  for (const one of shown.arrows) {
    const [from, to] = [places.get(one.from)?.target, places.get(one.to)?.target]
    if (!from || !to) continue
    // Each bends to its own right as well as inwards, so that a reply does not hide its request.
    const inwards = between(between(from, to, 0.5), centre, from === to ? 0.7 : 0.3)
    const via = towards(inwards, { x: inwards.x + from.y - to.y, y: inwards.y + to.x - from.x }, 12)
    const curve = { from: edgeOf(from, via), via, to: edgeOf(to, via) }
    const isNew = shown.newArrows.includes(one)
    // The latest is drawn last, and so on top.
    paths.delete(`${one.from} ${one.to}`)
    paths.set(`${one.from} ${one.to}`, arrow(curve, isNew ? 'accent' : 'pale', one))
    if (isNew) curves.set(one, curve)
  }
  const points = [...curves.values()].flatMap((curve) =>
    SHARES.map((share) => pointOn(curve, share)),
  )
  for (const [one, curve] of curves) {
    if (!one.label || labels.has(one.label)) continue
    const lines = wrap(one.label, 1.3 * NOTE.width, NOTE.size)
    const width = Math.max(...lines.map((text) => textWidth(text, NOTE.size)))
    const candidates = [0, 0.25, 0.5, 0.75, 1, 1.4].flatMap((pull) =>
      [0.5, 0.3, 0.7].map((share) => ({
        ...between(pointOn(curve, share), centre, pull),
        ...{ width, height: lines.length * LINE_HEIGHT },
      })),
    )
    const box = cheapest(candidates, (box) =>
      taken.some((other) => overlap(box, other))
        ? Infinity
        : points.filter((point) => isInside(point, box)).length,
    )
    if (!box) continue
    taken.push(box)
    labels.set(
      one.label,
      stacked(
        lines.map((text) => ({ text, size: NOTE.size, tone: 'accent' })),
        box,
      ),
    )
  }
  return [...paths.values(), ...labels.values()].flat()
}

/** Just outside a disc with round ends, on the way to a point. */
export function edgeOf(disc: Box, point: Point): Point {
  const half = (disc.width - disc.height) / 2
  const x = Math.min(Math.max(point.x, disc.x - half), disc.x + half)
  return towards({ x, y: disc.y }, point, disc.height / 2 + 2)
}

export function ring({ nodes, key }: Ring, additions: Additions): Figure {
  const items: Item[] = nodes.map((node) => ({
    ...node,
    note: node.note ?? (node.dead ? 'dead' : undefined),
  }))
  if (key)
    items.push({
      id: 'the key',
      turn: key.turn,
      isKey: true,
      note: /^key/i.test(key.label) ? key.label : `key ${key.label}`,
    })
  const isCrowded =
    nodes.length > MOST_DISCS ||
    (additions.frameShape !== undefined && sum(items.map(discWidth)) > FRAMED_DISCS_WIDTH)
  const [radius, around] = (isCrowded ? asSpokes : asDiscs)(items, additions)

  const boxes = [
    { x: 0, y: 0, width: 2 * radius, height: 2 * radius },
    ...around.flatMap(({ body, outside }) => [body, outside]),
  ]
  const reach = (edge: (box: Box) => number): number => Math.max(...boxes.map(edge)) + 6
  const centre = {
    x: reach(({ x, width }) => width / 2 - x),
    y: reach(({ y, height }) => height / 2 - y),
  }
  const moved = (box: Box): Box => ({ ...box, x: box.x + centre.x, y: box.y + centre.y })
  const placed = around.map((item) => ({
    ...item,
    body: moved(item.body),
    outside: moved(item.outside),
  }))
  const places = new Map(
    placed.map(({ id, body, outside }): [string, Place] => {
      const y = isCrowded ? outside.y : outside.y + (outside.height - FIELD_HEIGHT) / 2
      return [id, { target: body, field: { ...outside, y, height: FIELD_HEIGHT } }]
    }),
  )
  const names = placed.map(({ id, isKey, note }) => (isKey ? note : note ? `${id} (${note})` : id))
  return {
    width: centre.x + reach(({ x, width }) => x + width / 2),
    height: centre.y + reach(({ y, height }) => y + height / 2),
    description: `A ring. Clockwise from the top: ${names.join(', ')}.`,
    places,
    draw: (shown) => [
      { d: circle(centre, radius), stroke: 'faint', width: 1.4 },
      ...drawArrows(places, centre, shown),
      ...placed.flatMap((item) => (isCrowded ? drawSpoke : drawDisc)(item, shown)),
    ],
  }
}
