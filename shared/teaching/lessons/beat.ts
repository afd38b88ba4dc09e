// What the class sees of a lesson. The host keeps every beat, and shares the one on the wall.

import * as v from 'valibot'
import { PollResult } from '../votes/poll'
import { Count, Label, PeerId, PeerIds } from '../../protocol/basics'
import { defineClassState } from '../../runtime/room/class-state'
import { Code } from './code'
import { atMost, DrawingSchema, PictureSchema, Words } from './picture-schema'

export const MOST_ARROWS = 130

/** The messages of one type and fate that went from one tab to another, or to all the rest. */
const Arrow = v.object({
  from: PeerId,
  to: PeerId,
  type: Label,
  label: Words,
  count: Count,
  /** Its place among the beat's messages in the order of sending, from 0. */
  step: Count,
  sentEarlier: v.boolean(),
  fate: v.picklist(['arrived', 'waiting', 'lost']),
})
export type Arrow = v.InferOutput<typeof Arrow>

export const Scene = v.object({
  pictures: atMost(3, PictureSchema),
  /** What earlier beats drew on the pictures, and what this one does. */
  drawings: v.tuple([DrawingSchema, DrawingSchema]),
  working: atMost(3, Words),
  code: v.optional(Code),
  cast: atMost(
    64,
    v.object({
      id: PeerId,
      role: Label,
      state: atMost(8, v.object({ name: Label, value: Words, changed: v.boolean() })),
    }),
  ),
  tabs: PeerIds,
  ring: v.boolean(),
  down: PeerIds,
  /** This beat's messages, for those who cannot see the pictures. */
  arrows: atMost(MOST_ARROWS, Arrow),
  /** Every message since the act began, drawn or not. */
  totals: atMost(32, v.object({ type: Label, count: Count })),
  /** How many of those are not drawn. */
  undrawn: Count,
  /** The checks that the script has come to. No other's failure is shown. */
  checks: atMost(8, Label),
  decisions: v.object({ right: Count, wrong: Count }),
})
export type Scene = v.InferOutput<typeof Scene>

const Beat = v.object({
  heading: v.string(),
  sentence: v.string(),
  scene: v.optional(Scene),
  vote: v.optional(PollResult),
  /** With a vote: why each answer is wrong, and null for the right one. */
  wrong: v.optional(v.array(v.nullable(v.string()))),
  /** The room changed, so the act was run again from its start, unseen, up to this beat. */
  rerun: v.optional(v.boolean()),
})
export type Beat = v.InferOutput<typeof Beat>

const Turn = v.object({ number: Count, tab: PeerId, role: Label, button: Label })
export type Turn = v.InferOutput<typeof Turn>

/** How far a lesson has got, which is all that another host needs to go on with it. */
const Place = v.object({
  /** How many roles had been dealt before this lesson. */
  dealt: Count,
  variant: v.optional(Count),
  /** Its question was put to the class from outside, so the lesson does not ask it. */
  asked: v.optional(v.boolean()),
  vote: v.optional(PollResult),
  /** The index of the act, once the vote is over. */
  act: v.optional(Count),
  /** How many beats, turns and rounds of decisions of that act the class has had. */
  seen: Count,
  /** The act has come to its first round of decisions. */
  deciding: v.optional(v.boolean()),
  /** Only the act's explanation is left. */
  played: v.optional(v.boolean()),
})
export type Place = v.InferOutput<typeof Place>

const Shown = v.object({
  lab: Label,
  lesson: Label,
  /** Differs each time that a lesson is started. */
  run: Count,
  beat: Beat,
  /** Which of the beats so far this is, from 1. */
  number: Count,
  recorded: Count,
  /** What the latest beat waits for. At the `end`, Next closes the lesson. */
  awaits: v.picklist(['teacher', 'tabs', 'phones', 'vote', 'turn', 'decisions', 'end']),
  turn: v.optional(Turn),
  /** Only in a group, where the next host takes the lesson up. Elsewhere it is called off. */
  place: v.optional(Place),
})
export type Shown = v.InferOutput<typeof Shown>

export const ShownBeat = defineClassState<Shown | null>('lesson.shown', v.nullable(Shown), null)
