import * as v from 'valibot'
import { Count, Finite, Label } from '../../protocol/basics'
import { ClockModel } from './clock-model'
import { MethodName } from './options'
import { Plan } from './round-types'
import { Bearing } from './survey'

/** What a tab has to say once its own clock is corrected. */
export const Done = v.object({
  type: v.literal('done'),
  round: Label,
  boundMs: Finite,
  slewLeftMs: Finite,
  messages: Count,
  model: ClockModel,
  bearing: v.nullable(Bearing),
})
export type Done = v.InferOutput<typeof Done>

export const RoundMessage = v.variant('type', [
  // With `afresh`, each tab first forgets its corrections, so that methods meet the same faults.
  v.object({ type: v.literal('roll-call'), round: Label, afresh: v.boolean() }),
  v.object({ type: v.literal('present'), round: Label, timeMs: Finite }),
  v.object({ type: v.literal('begin'), round: Label, method: MethodName, plan: Plan }),
  Done,
  v.object({
    type: v.literal('failed'),
    round: Label,
    error: v.pipe(v.string(), v.maxLength(300)),
  }),
])
export type RoundMessage = v.InferOutput<typeof RoundMessage>
