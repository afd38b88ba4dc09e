// A beat's pictures come from another tab, so they have a shape and a size that is quick to lay out.

import * as v from 'valibot'
import { Count, Finite } from '../../protocol/basics'
import type { Schema } from '../../protocol/decode'
import type { Drawing, Picture } from '../problems/picture'

export const MOST_PLACES = 300

export const atMost = <T>(count: number, item: Schema<T>): Schema<T[]> =>
  v.pipe(v.array(item), v.maxLength(count))

export const Words = v.pipe(v.string(), v.maxLength(400))
const MaybeWords = v.optional(Words)
const Flag = v.optional(v.boolean())
const Turn = v.pipe(Finite, v.minValue(0), v.maxValue(1))
const At = { x: Finite, y: Finite }
const Places = v.optional(atMost(MOST_PLACES, Words))

const Arrows = atMost(
  MOST_PLACES,
  v.object({
    from: Words,
    to: Words,
    label: MaybeWords,
    style: v.optional(v.picklist(['marker', 'lost'])),
    waiting: Flag,
  }),
)

const Dot = v.object({
  id: Words,
  column: Count,
  label: MaybeWords,
  style: v.optional(v.picklist(['crash', 'recovery', 'unseen'])),
})

export const PictureSchema: Schema<Picture> = v.variant('type', [
  v.object({
    type: v.literal('space-time'),
    lanes: atMost(16, v.object({ name: Words, note: MaybeWords, dots: atMost(MOST_PLACES, Dot) })),
    arrows: Arrows,
  }),
  v.object({
    type: v.literal('ring'),
    nodes: atMost(MOST_PLACES, v.object({ id: Words, turn: Turn, dead: Flag, note: MaybeWords })),
    key: v.optional(v.object({ label: Words, turn: Turn })),
  }),
  v.object({
    type: v.literal('grid'),
    caption: Words,
    columns: atMost(20, Words),
    rows: atMost(20, atMost(20, v.object({ id: MaybeWords, text: Words }))),
  }),
  v.object({
    type: v.literal('clocks'),
    clocks: atMost(16, v.object({ id: Words, timeMs: Finite, reading: Words, note: MaybeWords })),
  }),
  v.object({
    type: v.literal('drift'),
    drift: Words,
    fastPpm: Finite,
    slowPpm: Finite,
    bound: MaybeWords,
  }),
  v.object({
    type: v.literal('plane'),
    caption: MaybeWords,
    points: atMost(
      16,
      v.object({
        id: Words,
        ...At,
        mark: v.optional(v.picklist(['dot', 'cross'])),
        dead: Flag,
        note: MaybeWords,
      }),
    ),
    links: v.optional(
      atMost(32, v.object({ from: Words, to: Words, label: MaybeWords, directed: Flag })),
    ),
    circles: v.optional(atMost(16, v.object({ ...At, radius: Finite, old: Flag }))),
    frame: v.optional(v.object({ ...At, width: Finite, height: Finite })),
  }),
])

export const DrawingSchema: Schema<Drawing> = v.object({
  writes: v.optional(atMost(MOST_PLACES, v.tuple([Words, Words]))),
  arrows: v.optional(Arrows),
  cut: Places,
  cutIsPartial: Flag,
  lit: Places,
})
