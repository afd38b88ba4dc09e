import * as v from 'valibot'
import { Rules } from '../shared/protocol/breakout'
import { decode, type Schema } from '../shared/protocol/decode'
import { SavedState } from '../shared/protocol/saved-state'
import { Settings } from '../shared/protocol/watch'

/** Kept for one tab and one room, so that a reload comes back as the same student. */
const StoredSeat = v.object({
  version: v.literal(1),
  name: v.string(),
  ticket: v.string(),
  /** Set as the page closes. A duplicated tab copies the seat while this is still false. */
  vacated: v.boolean(),
})

/** A tab's share of the class's work, from the moment that it reloads until it is back. */
const SavedWork = v.object({
  version: v.literal(1),
  seat: v.string(),
  saved: SavedState,
  /** The group that it was done in, if any. */
  group: v.optional(v.string()),
})
export type SavedWork = v.InferOutput<typeof SavedWork>

/** Left for the next page load by a tab that must start again as a newcomer. */
const FreshStart = v.object({ version: v.literal(1), name: v.string(), reason: v.string() })

/** The classes that this browser has taught, the latest first. */
const TaughtClasses = v.object({
  version: v.literal(1),
  classes: v.array(
    v.object({ room: v.string(), name: v.string(), seat: v.string(), ticket: v.string() }),
  ),
})
export type TaughtClass = v.InferOutput<typeof TaughtClasses>['classes'][number]

const Preferences = v.object({
  version: v.literal(1),
  name: v.optional(v.string()),
  theme: v.optional(v.picklist(['light', 'dark'])),
  /** A random label, by which tabs of one browser know that they share a clock. */
  browser: v.optional(v.string()),
  /** The workshop's exercise that was open last. */
  exercise: v.optional(v.string()),
})
type Preferences = v.InferOutput<typeof Preferences>

export interface Slot<T> {
  read(): T | undefined
  /** False if it could not be stored. */
  write(value: T | undefined): boolean
}

/** Storage can be blocked or full. Cohort then still works, but remembers nothing. */
function slot<T>(area: 'localStorage' | 'sessionStorage', key: string, schema: Schema<T>): Slot<T> {
  return {
    read() {
      try {
        return decode(schema, window[area].getItem(key) ?? '')
      } catch {
        return undefined
      }
    },
    write(value) {
      try {
        if (value === undefined) window[area].removeItem(key)
        else window[area].setItem(key, JSON.stringify(value))
        return true
      } catch {
        return false
      }
    },
  }
}

export function storedSeat(room: string): Slot<v.InferOutput<typeof StoredSeat>> {
  return slot('sessionStorage', `cohort.seat.${room}`, StoredSeat)
}

export function savedWork(room: string): Slot<SavedWork> {
  return slot('sessionStorage', `cohort.work.${room}`, SavedWork)
}

/** The work of the whole class, while this tab is away in a group. */
export function workSetAside(room: string): Slot<SavedWork> {
  return slot('sessionStorage', `cohort.class-work.${room}`, SavedWork)
}

export function freshStart(room: string): Slot<v.InferOutput<typeof FreshStart>> {
  return slot('sessionStorage', `cohort.fresh-start.${room}`, FreshStart)
}

const Draft = v.object({ version: v.literal(1), source: v.string() })
type DraftSlot = Slot<v.InferOutput<typeof Draft>>

/** This tab's draft of an exercise, and the latest that was written under that student's name. */
export function draftSlots(exercise: string, student: string): [DraftSlot, DraftSlot] {
  return [
    slot('sessionStorage', `cohort.draft.${exercise}`, Draft),
    slot('localStorage', `cohort.draft.${exercise}.${student}`, Draft),
  ]
}

export const taughtClasses = slot('localStorage', 'cohort.teacher', TaughtClasses)

/** The settings of the class that this browser has in groups, and the number of their plan. */
export const classSettings = slot(
  'localStorage',
  'cohort.class-settings',
  v.object({ version: v.literal(1), plan: v.number(), settings: Settings }),
)

/** The teacher's latest rules for this tab's group, and the number of their plan. */
export const classRules = slot(
  'sessionStorage',
  'cohort.class-rules',
  v.object({ version: v.literal(1), plan: v.number(), rules: Rules }),
)

/** Set as a tab reloads, so that it takes its projector window back. */
export const projectorLeftOpen = slot(
  'sessionStorage',
  'cohort.projector',
  v.object({ version: v.literal(1) }),
)

const stored = slot('localStorage', 'cohort.preferences', Preferences)

export function preferences(): Preferences {
  return stored.read() ?? { version: 1 }
}

export function prefer(change: Partial<Preferences>): void {
  stored.write({ ...preferences(), ...change })
}
