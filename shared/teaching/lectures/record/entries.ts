// The record as it is stored in the teacher's browser.

import * as v from 'valibot'
import { Count, Label } from '../../../protocol/basics'

const Answer = v.object({
  text: v.string(),
  /** Null if the question has no right answer. */
  right: v.nullable(v.boolean()),
  /** The vote before the discussion, if it was another. */
  first: v.optional(v.string()),
})
export type Answer = v.InferOutput<typeof Answer>

const Question = v.object({
  /** A vote has one for each round. All the questions of a problem have the same. */
  ballots: v.array(Count),
  at: Count,
  title: v.string(),
  /** By person. */
  answers: v.record(Label, Answer),
})
export type Question = v.InferOutput<typeof Question>

const Student = v.object({
  name: Label,
  /** When they were first seen on each day. */
  came: v.array(Count),
  decisions: v.object({ right: Count, wrong: Count, latestAt: Count }),
  /** What they did wrongly by hand, each once. */
  mistakes: v.array(v.string()),
  passed: v.array(Label),
})
export type Student = v.InferOutput<typeof Student>

export const Entries = v.object({
  version: v.literal(1),
  /** By person. */
  students: v.record(Label, Student),
  questions: v.array(Question),
  /** The time of each person's last answer from before they were told. Those stay anonymous. */
  untold: v.record(Label, Count),
})
export type Entries = v.InferOutput<typeof Entries>

export const noEntries = (): Entries => ({ version: 1, students: {}, questions: [], untold: {} })

const twoDigits = (number: number): string => String(number).padStart(2, '0')

/** In this machine's time zone, as 2026-03-09. */
export function dayOf(ms: number): string {
  const date = new Date(ms)
  return [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(twoDigits).join('-')
}

export function hourOf(ms: number): string {
  const date = new Date(ms)
  return [date.getHours(), date.getMinutes()].map(twoDigits).join(':')
}
