import type { PeerId } from '../../../protocol/basics'
import type { Schema } from '../../../protocol/decode'
import type { MessageHandler, Node } from '../../../runtime/node'
import type { Rule, Run } from '../calls'
import type { Call, Outputs, Setup } from '../machine'

export interface ExerciseNode<M> extends Node<M> {
  /** Calls one of the exercise's own methods, such as `deliver`. */
  output(name: string, value?: string, index?: number): void
  /** Where nodes restart: puts these fields on stable storage, beside those that are there. */
  store(fields: object): void
  /** What was there when this node started. */
  readonly stored: object
}

export interface Algorithm<M> extends MessageHandler<M> {
  calls: Record<string, (...args: string[]) => void>
  /** Why a message of the stated form is of no use now, if it is not. It is passed on all the same. */
  ignores?(from: PeerId, message: M): string | undefined
}

export interface CallKind {
  /** On its button in a live run. */
  label: string
  /** A text is made up by Cohort, and differs each time. A member is one of the others. */
  args?: ('member' | 'text')[]
  /** Whether it may be called, given the name of the node's last call. */
  allowed?(last: string | undefined): boolean
  /** Cohort always makes this call once it is allowed. */
  owed?: boolean
  /** The output that it must lead to. A class run goes by this to say who waits. */
  answer?: { output: string; due: 'here' | 'everywhere' | 'once everywhere' }
}

/** Who does what, as in "0 pay 1": node 0 calls `pay`, for node 1. A node may also "crash". */
export type Plan = string[]

export interface Exercise<M = unknown> {
  id: string
  title: string
  /** The lab whose topic it belongs to, if any. */
  lab?: string
  /** A few sentences. Code is between backticks. */
  task: string[]
  starter: string
  calls: Record<string, CallKind>
  outputs: Outputs
  /** The longest that a message takes in the tests. Without it, there is no limit. */
  delayBoundMs?: number
  /** What random schedules may crash: nobody, a node, or a node with what it has in flight. */
  crashes?: 'node' | 'node and messages'
  /**
   * Messages may be lost, repeated or reordered, and timers late. Nodes may crash, and restart with
   * what they have stored. Progress is due only once all that has stopped, and a majority is up.
   */
  unreliable?: boolean

  /** Safety rules that hold on any part of a run. These are also checked in a live room. */
  liveRules: Rule<Run>[]
  safety: Rule[]
  /** These must hold once the run has had time to end. */
  progress: Rule[]
  /** What three nodes do while every order of delivery is tried, in words and as a plan. */
  search?: { scene: string; plan: Plan }
  /** One operation among five nodes, whose messages are counted. */
  cost: { operation: string; plan: Plan; formula: string }

  /** The messages that all tabs agree on in a live run, for people and as a schema. */
  statedMessages: string[]
  messages: Schema<M>
  /** Which file a tab with no code runs. */
  textbookName: string
  textbook(node: ExerciseNode<M>): Algorithm<M>
}

export function defineExercise<M>(exercise: Exercise<M>): Exercise {
  return exercise
}

export function exerciseIn(exercises: readonly Exercise[], id: string): Exercise {
  const exercise = exercises.find((candidate) => candidate.id === id)
  if (exercise) return exercise
  throw new Error(`There is no exercise "${id}". Try ${exercises.map((one) => one.id).join(', ')}.`)
}

export function setupFor(
  { calls, outputs, unreliable }: Exercise,
  id: PeerId,
  members: readonly PeerId[],
  seed: number,
): Setup {
  return { id, members, seed, calls: Object.keys(calls), outputs, storage: unreliable }
}

/** Fills in a call's arguments. The third node's second text is "C2". */
export function callOf(
  exercise: Exercise,
  name: string,
  given: { index: number; count: number; member: PeerId },
): Call {
  const letters = (index: number): string =>
    index < 0 ? '' : letters(Math.floor(index / 26) - 1) + String.fromCharCode(65 + (index % 26))
  const text = `${letters(given.index)}${given.count}`
  const args = exercise.calls[name]?.args?.map((kind) => (kind === 'text' ? text : given.member))
  return { name, args: args ?? [] }
}
