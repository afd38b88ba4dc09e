import * as v from 'valibot'
import { Count, Finite, Label, Path, PeerId, PeerIds } from './basics'
import { PREVIEW_CHARS, Verdict } from './trace'

const Values = v.record(Label, v.unknown())

const SettingsFields = v.object({
  /** The stamp of the latest change: its time, but always above the stamp of the change before. */
  revision: Count,
  /** The stamp of the latest change to each option and piece of class state, to `parts` and to `closed`. */
  stamps: v.optional(v.record(Label, Count), {}),
  /** Rises each time that a host takes charge with a majority following it. */
  term: v.optional(Count, 0),
  /** When the room last began again from one tab's stored settings, and the term that those had. */
  resumed: v.optional(v.object({ at: Count, fromTerm: Count })),
  /** The switches and choices of the labs and of the room. */
  options: Values,
  /** Where the class is: its votes, its lesson. Earlier releases had no such field. */
  classState: v.optional(Values),
  /** For each lab, a number that rises when it is reset. */
  epochs: v.record(Label, Count),
  /** Each lab's latest reset: its epoch, its view if that had the majority, and each seat's share. */
  starts: v.optional(
    v.record(
      Label,
      v.object({
        epoch: Count,
        view: v.optional(Count),
        bySeat: v.record(Label, v.unknown()),
        /** For the seats that have no share, latecomers included. */
        forAll: v.optional(v.unknown()),
      }),
    ),
    {},
  ),
  /** Seats, by part, so that a reload does not cross the split. Empty when the room is whole. */
  parts: v.array(v.array(Label)),
  closed: v.boolean(),
  removedSeats: v.array(Label),
})

const ONCE_AMONG_OPTIONS =
  /^(lesson\.(shown|performances)|room\.(poll|past-polls|summons|troupe|order-done|faults-lifted|came-without-work))$/

/** What the host has decided for the whole room. */
export const Settings = v.pipe(
  SettingsFields,
  v.transform(({ classState, ...settings }) => {
    if (classState) return { ...settings, classState }
    const all = Object.entries(settings.options)
    return {
      ...settings,
      options: Object.fromEntries(all.filter(([key]) => !ONCE_AMONG_OPTIONS.test(key))),
      classState: Object.fromEntries(all.filter(([key]) => ONCE_AMONG_OPTIONS.test(key))),
    }
  }),
)
export type Settings = v.InferOutput<typeof Settings>

export const LinkRow = v.object({
  to: PeerId,
  path: Path,
  roundTripMs: v.nullable(Finite),
  /** Why it is not direct. */
  reason: v.optional(v.pipe(v.string(), v.maxLength(300))),
})
export type LinkRow = v.InferOutput<typeof LinkRow>

/** One tab's links that share a path and a reason. Grouping keeps a large room's list short. */
export const LinkGroup = v.object({ ...LinkRow.entries, to: PeerIds })
export type LinkGroup = v.InferOutput<typeof LinkGroup>

/** What the host makes of the room's trace. */
export const Digest = v.object({
  /** Leaves out the checks that have had nothing to judge. */
  verdicts: v.array(Verdict),
  /** Messages sent since the lab was last reset, by algorithm and then by type. */
  counts: v.record(Label, v.record(Label, Count)),
  /** Who sent to whom since the last digest. */
  traffic: v.array(v.object({ from: PeerId, to: PeerIds, lab: Label })),
})
export type Digest = v.InferOutput<typeof Digest>

/** An algorithm's message that is held at its receiver until the host releases it. */
export const HeldMessage = v.object({
  id: Count,
  from: PeerId,
  /** The number of its send event in the sender's trace. */
  sendSeq: Count,
  lab: Label,
  type: Label,
  preview: v.pipe(v.string(), v.maxLength(PREVIEW_CHARS)),
  blocked: v.boolean(),
})
export type HeldMessage = v.InferOutput<typeof HeldMessage>

/** A student's vote, or a press of their button in a lesson. `to` numbers what was asked. */
export const Answer = v.object({
  kind: v.picklist(['vote', 'turn']),
  to: Count,
  value: Count,
  /** When it was given, by the clock that all tabs of that person share. */
  at: Count,
})
export type Answer = v.InferOutput<typeof Answer>

export const PersonsAnswers = v.tuple([Label, v.array(Answer)])
export type PersonsAnswers = v.InferOutput<typeof PersonsAnswers>
