import * as v from 'valibot'
import { Count, Label, PeerId } from './basics'
import { defineNote } from './trace'

/**
 * `name` is a call such as "request", an output such as "enter", "crash" or "restart". `value` is its
 * last text, and `to` is the one before that. `index` is an output's place in a log.
 */
export const Called = defineNote(
  'act',
  v.object({
    exercise: Label,
    name: Label,
    value: v.optional(Label),
    to: v.optional(PeerId),
    index: v.optional(Count),
  }),
)

export const CRASH = 'crash'
export const RESTART = 'restart'
