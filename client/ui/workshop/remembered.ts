// What the workshop's page keeps while the student looks at another page.

import { SvelteMap } from 'svelte/reactivity'
import * as v from 'valibot'
import { nameKey } from '../../../shared/protocol/text'
import type { TestResult } from '../../../shared/teaching/workshop/testing/result'
import { slot, type Slot } from '../../storage'

/** Each exercise's latest test. */
export const tested = new SvelteMap<string, { source: string; result: TestResult }>()

/** The open exercise, and the host's last "Bring everyone" that this page has followed. */
export const remembered: { exercise?: string; call?: string } = {}

const Place = v.object({
  version: v.literal(1),
  exercise: v.string(),
  call: v.optional(v.string()),
})

/** The same for a person, so that a reload does not follow that call again. */
export const placeOf = (name: string): Slot<v.InferOutput<typeof Place>> =>
  slot('localStorage', `cohort.workshop.${nameKey(name)}`, Place)
