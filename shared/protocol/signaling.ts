import * as v from 'valibot'
import { Count, Label, PeerId, Placement, Profile } from './basics'
import { NO_PLAN, NO_RULES, Teaching } from './breakout'
import { LIMITS } from './limits'
import { Name, RoomCode } from './text'

const Ticket = v.pipe(v.string(), v.maxLength(LIMITS.ticketChars))

export const JoinRequest = v.object({
  protocol: Count,
  room: RoomCode,
  name: Name,
  /** The tab's id is a hash of this, so no other tab can claim it, even at a restarted server. */
  secret: v.pipe(v.string(), v.minLength(16), v.maxLength(64)),
  /**
   * `start` wants a new room, and `join` an existing one. `resume` wants the seat of its `ticket`,
   * whoever has it, even if that class has ended. `return` is a running tab reconnecting.
   */
  intent: v.picklist(['start', 'join', 'either', 'resume', 'return']),
  /** From this tab's earlier welcome: it proves a seat. */
  ticket: v.optional(Ticket),
  /** True if the tab that was given that ticket has closed, or may be replaced. */
  vacated: v.optional(v.boolean()),
  /** The same for the seats that this person has had under this code, in any tab. */
  remembered: v.optional(
    v.pipe(
      v.array(v.object({ ticket: Ticket, vacated: v.boolean() })),
      v.maxLength(LIMITS.rememberedTickets),
    ),
  ),
  /** The ticket in the teacher's private link. It takes the seat from any tab that has it. */
  teacherLink: v.optional(Ticket),
  /** How many tabs a returning one still reaches, itself included. One that slept does not say. */
  inTouch: v.optional(v.pipe(Count, v.maxValue(LIMITS.tabsPerRoom))),
  browser: v.optional(Label),
  /** Joins that group as the projector's guest. The ticket must be the teacher's. */
  visit: v.optional(v.object({ group: Placement.entries.name, ticket: Ticket })),
})
export type JoinRequest = v.InferOutput<typeof JoinRequest>

export const IceServer = v.object({
  urls: v.string(),
  username: v.optional(v.string()),
  credential: v.optional(v.string()),
})
export type IceServer = v.InferOutput<typeof IceServer>

export const Welcome = v.object({
  ok: v.literal(true),
  self: Profile,
  ticket: v.string(),
  peers: v.array(Profile),
  /** The server's LAN addresses, likeliest first, for a tab that knows it only as localhost. */
  addresses: v.array(v.string()),
  /** The interface that has each of them. */
  interfaceNames: v.optional(v.array(v.string()), []),
  stunPort: v.nullable(Count),
  iceServers: v.array(IceServer),
  /** It opens the lecture of `--lecture`. Only a teacher on the server's machine is told it. */
  lectureKey: v.optional(Label),
  teaching: v.optional(Teaching, { plan: NO_PLAN, rules: NO_RULES }),
})
export type Welcome = v.InferOutput<typeof Welcome>

export const Refusal = v.object({
  ok: v.literal(false),
  code: v.picklist([
    'protocol',
    'invalid',
    'missing',
    'taken',
    'closed',
    'removed',
    'full',
    'busy',
    'superseded',
    'link',
  ]),
  message: v.string(),
})
export type Refusal = v.InferOutput<typeof Refusal>

export const JoinReply = v.variant('ok', [Welcome, Refusal])

export const Frame = v.pipe(v.string(), v.maxLength(LIMITS.frameChars))

/** The id is the receiver's on the way to the server, which replaces it with the sender's. */
export const Parcel = v.tuple([PeerId, v.picklist(['signal', 'frame']), Frame])
export type Parcel = v.InferOutput<typeof Parcel>
export const BATCH_PARCELS = 256
export const BATCH_CHARS = 200_000
export const Parcels = v.pipe(v.array(Parcel), v.maxLength(BATCH_PARCELS))

/** Whom the host wants kept out. */
export const Admission = v.object({
  closed: v.boolean(),
  removedSeats: v.pipe(v.array(Label), v.maxLength(256)),
})
export type Admission = v.InferOutput<typeof Admission>

/** One step in setting up a data channel. `dial` numbers the attempt that it belongs to. */
export const DialSignal = v.object({
  dial: Count,
  data: v.variant('type', [
    v.object({ type: v.picklist(['offer', 'answer']), sdp: v.pipe(v.string(), v.nonEmpty()) }),
    v.object({
      type: v.literal('candidate'),
      candidate: v.object({
        candidate: v.string(),
        sdpMLineIndex: Count,
        sdpMid: v.nullish(v.string()),
      }),
    }),
  ]),
})
export type DialSignal = v.InferOutput<typeof DialSignal>
