// What passes through the server while a class works in groups.

import * as v from 'valibot'
import { Count, Label, Placement, Profile } from './basics'
import { Typed, Want } from './lecture'
import { LIMITS } from './limits'
import { Answer, Settings } from './watch'

const atMost = <T extends v.GenericSchema>(
  most: number,
  item: T,
): v.GenericSchema<unknown, v.InferOutput<T>[]> => v.pipe(v.array(item), v.maxLength(most))

const Sentence = v.pipe(v.string(), v.maxLength(LIMITS.sentenceChars))

/** How the teacher has divided the class. */
export const Plan = v.object({
  /** When the class was last broken out or called back. Each plan has groups of its own. */
  number: Count,
  /** Rises each time that a student is moved. */
  revision: Count,
  /** How many students a group should have. Null when the class is together. */
  size: v.nullable(Placement.entries.size),
  /** The groups that the teacher has chosen, by person. The server places everyone else. */
  places: v.pipe(
    v.record(Label, Placement.entries.name),
    v.maxEntries(4 * LIMITS.studentsInGroups),
  ),
  /** The labs' resets before the break-out. The work that waits in the tabs belongs to these. */
  epochs: v.optional(Settings.entries.epochs),
})
export type Plan = v.InferOutput<typeof Plan>

export const NO_PLAN: Plan = { number: 0, revision: 0, size: null, places: {} }

export function newerPlan(a: Plan, b: Plan): Plan {
  return (b.number - a.number || b.revision - a.revision) > 0 ? b : a
}

/** A command of the teacher's, which the host of every group carries out. */
export const ClassOrder = v.object({
  number: Count,
  command: v.picklist([
    'host.show',
    'host.liftFaults',
    'host.resetLab',
    'lessons.play',
    'lessons.present',
    'lessons.next',
    'lessons.back',
    'lessons.stop',
  ]),
  args: atMost(2, Label),
})
export type ClassOrder = v.InferOutput<typeof ClassOrder>

export const ORDERS_KEPT = 50

/** What the teacher says to every group. It is sent whole, so one that is lost does no harm. */
export const Rules = v.object({
  revision: Count,
  /** Options and class state that hold in every group, whatever its own settings say. */
  options: v.record(Label, v.unknown()),
  orders: atMost(ORDERS_KEPT, ClassOrder),
})
export type Rules = v.InferOutput<typeof Rules>

export const NO_RULES: Rules = { revision: 0, options: {}, orders: [] }

export const Teaching = v.object({
  plan: Plan,
  rules: Rules,
  /** The class's own settings. No student is in that room, so the teacher's next tab needs these. */
  settings: v.optional(Settings),
})
export type Teaching = v.InferOutput<typeof Teaching>

/** A student has taken the algorithm's place, and decided what to do with a message. */
const HandDecision = v.object({
  lab: Label,
  lesson: Label,
  /** By the student's clock. It rises with each of their decisions. */
  at: Count,
  right: v.boolean(),
  mistake: v.optional(Sentence),
})
export type HandDecision = v.InferOutput<typeof HandDecision>

export const DECISIONS_TOLD = 64
export const HandDecisions = atMost(DECISIONS_TOLD, HandDecision)

/** What a student's tab tells the teacher. */
export const Progress = v.object({
  /** The revision of the rules that it follows. */
  heard: Count,
  lab: v.nullable(Label),
  hand: v.boolean(),
  /** Its phone is about to lock. */
  asleep: v.optional(v.boolean()),
  /** The workshop's exercises whose tests have all passed. */
  passed: atMost(20, Label),
  vote: v.optional(Answer),
  /** Those of the latest lesson. */
  decisions: v.optional(HandDecisions),
  /** Its answers to the lecture's problem, and what it lacks of the lecture. */
  typed: v.optional(Typed),
  want: v.optional(Want),
  /** Only a group's host sends this. */
  summary: v.optional(
    v.object({
      failingChecks: atMost(64, Label),
      /** The sentence of the lesson that is on, and why the last order failed. */
      beat: v.optional(Sentence),
      problem: v.optional(Sentence),
      lesson: v.optional(v.object({ lab: Label, id: Label, awaitsPhones: v.boolean() })),
    }),
  ),
})
export type Progress = v.InferOutput<typeof Progress>

/** Everyone in a group, for the teacher. */
export const Students = v.array(v.object({ profile: Profile, progress: v.optional(Progress) }))
export type Students = v.InferOutput<typeof Students>
