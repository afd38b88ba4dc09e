import * as v from 'valibot'
import { Count, Finite, Label, messageType, PeerId, PeerIds } from './basics'

/** A view that held, or tried to hold, the majority. */
const Primary = v.object({
  number: Count,
  members: PeerIds,
  /** The members that have a vote. Left out when all do. */
  voters: v.optional(PeerIds),
  /** The last view up to this one that was told to go on, or began the room. */
  start: v.optional(Count),
})
export type Primary = v.InferOutput<typeof Primary>

/** What a tab knows of past majorities. */
export const History = v.object({
  formed: v.nullable(Primary),
  /** Later than `formed`. Any of them may have formed without this tab hearing of it. */
  attempts: v.pipe(v.array(Primary), v.maxLength(256)),
  /** The highest number of a view that these have overruled, if it is above theirs. */
  overruled: v.optional(Count),
  /** Tabs that said goodbye. They count neither for nor against a majority. */
  departed: v.pipe(v.array(PeerId), v.maxLength(4_096)),
  /** Tabs that stood down, each with the last view number in which that cancels its vote. */
  stoodDown: v.record(PeerId, Count),
})
export type History = v.InferOutput<typeof History>

const LeaseMs = v.pipe(v.number(), v.minValue(0), v.maxValue(60_000))

/** Leases that a tab has given and that have yet to end, with the hub that was to pass them on. */
const GivenLeases = v.array(
  v.object({
    hub: v.optional(PeerId),
    leftMs: v.record(PeerId, v.pipe(Finite, v.maxValue(60_000))),
  }),
)
export type GivenLeases = v.InferOutput<typeof GivenLeases>

/** A leaving tab's vote stops counting, so the others take over what it knew and what it promised. */
export const Goodbye = v.object({ history: History, leases: GivenLeases })
export type Goodbye = v.InferOutput<typeof Goodbye>

/** The goodbye of a seat's earlier tab, which its successor says for it. */
export const Predecessor = v.object({ id: PeerId, goodbye: Goodbye })
export type Predecessor = v.InferOutput<typeof Predecessor>

/** A goodbye from a tab that will be back. It will join only views with numbers above `upTo`. */
export const StandDown = v.object({
  ...Goodbye.entries,
  upTo: Count,
  /** Its page is about to freeze. Otherwise it only leaves the view, and goes on watching. */
  asleep: v.optional(v.boolean()),
})
export type StandDown = v.InferOutput<typeof StandDown>

const Heartbeat = messageType('beat', {
  sentAt: Finite,
  /** The sender's view, by number and key. */
  number: Count,
  key: Label,
  /** The highest view number that the sender has heard of. Left out when that is its own. */
  highest: v.optional(Count),
  /** Left out when the receiver shares the view. */
  members: v.optional(PeerIds),
  /** Whom the sender hears, itself included. Left out when that is just its view. */
  reach: v.optional(PeerIds),
  /** The receiver's last beat. */
  echo: v.optional(
    v.object({
      sentAt: Finite,
      heldMs: Finite,
      /** The sender gives the receiver a lease, which counts from that beat. */
      leaseMs: v.optional(LeaseMs),
      /** The receiver, as the hub, may pass the same lease on to every member but these. */
      proxyExcept: v.optional(PeerIds),
    }),
  ),
  /** From a hub: when its next round is due, whom it has not heard, and the majority's lease. */
  round: v.optional(v.object({ everyMs: LeaseMs, missing: PeerIds, leaseMs: LeaseMs })),
  /** The sender wants an answer. */
  call: v.optional(v.boolean()),
  /** Something is going on at the sender, so the rounds should be quick. */
  busy: v.optional(v.boolean()),
  /** The sender needs a fresh view: to clear an attempt that failed, or to regain the majority. */
  unsettled: v.optional(v.boolean()),
})
export type Heartbeat = v.InferOutput<typeof Heartbeat>

const Labs = v.pipe(v.array(Label), v.maxLength(256))

const ViewChange = v.variant('type', [
  messageType('propose', { number: Count, members: PeerIds }),
  messageType('accept', {
    number: Count,
    sentAt: Finite,
    /** The last majority view that the sender was in. */
    lastMajority: Count,
    previous: Label,
    history: History,
    openLabs: Labs,
  }),
  messageType('refuse', { number: Count, promised: Count }),
  messageType('attempt', {
    number: Count,
    silent: PeerIds,
    voters: v.optional(PeerIds),
    start: v.optional(Count),
    leaseMs: LeaseMs,
    /** When the receiver sent the `accept` that the leader counted, by the receiver's clock. */
    acceptedAt: Finite,
  }),
  messageType('ready', { number: Count }),
  messageType('abort', { number: Count }),
  messageType('install', {
    number: Count,
    primary: v.boolean(),
    /** Primary only because the host said to go on. */
    forced: v.boolean(),
    /** The view that each member comes from, in the proposal's order. Empty for a silent one. */
    previous: v.array(Label),
    history: History,
    /** No member was in the last majority view, so none can tell which labs it used. */
    missedMajority: v.boolean(),
    /** The labs that are open at any member that accepted. */
    openLabs: Labs,
  }),
])
export type ViewChange = v.InferOutput<typeof ViewChange>

export const ViewMessage = v.variant('type', [Heartbeat, ViewChange])
export type ViewMessage = v.InferOutput<typeof ViewMessage>
