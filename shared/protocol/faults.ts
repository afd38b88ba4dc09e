import * as v from 'valibot'
import { PeerId } from './basics'
import { numberBetween } from './decode'
import { LIMITS } from './limits'

/** How one outgoing link misbehaves; without `to`, all of them. */
export const Shape = v.object(
  {
    to: v.optional(v.message(PeerId, '`to` must be the id of a tab.')),
    delayMs: v.optional(numberBetween('The delay (delayMs)', 0, LIMITS.injectedDelayMs), 0),
    jitterMs: v.optional(numberBetween('The jitter (jitterMs)', 0, LIMITS.injectedDelayMs), 0),
    lossRate: v.optional(numberBetween('The loss (lossRate)', 0, 1), 0),
  },
  'A link shape is an object such as { delayMs: 500 }.',
)
export type Shape = v.InferOutput<typeof Shape>
export type ShapeInput = v.InferInput<typeof Shape>
export const Shapes = v.pipe(v.array(Shape), v.maxLength(4 * LIMITS.tabsPerRoom))

/** A crashed tab is silent and knows it. A paused one is frozen, and wakes with stale beliefs. */
export const Condition = v.picklist(['running', 'crashed', 'paused'])
export type Condition = v.InferOutput<typeof Condition>

export const FaultState = v.object({ condition: Condition, shapes: Shapes })
export type FaultState = v.InferOutput<typeof FaultState>
