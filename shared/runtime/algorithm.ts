import type { PeerId } from '../protocol/basics'
import type { Schema } from '../protocol/decode'
import type { NoteType } from '../protocol/trace'
import type { Decision } from './decision'
import type { Kept, OtherCopies } from './kept/kept'
import type { Node } from './node'
import type { Signal } from './signal'

/** The list of tabs that can all hear each other, as agreed by all of them. */
export interface View {
  /** Rises at each node. Among primary views it is unique, and rises across the whole room. */
  readonly number: number
  /** This node included, the longest present first, in the same order everywhere. */
  readonly members: readonly PeerId[]
  /** Whether this view holds a majority of the last primary view. */
  readonly primary: boolean
  /** Primary only because the host said to go on. */
  readonly forced?: boolean
  /** The number of the latest majority view, formed or attempted, that they knew of. 0 if none. */
  readonly follows: number
  /**
   * The last majority view that the members know was formed, and the members of each later attempt
   * at one. An attempt may have succeeded without their knowledge, but only among its own members.
   */
  readonly before?: {
    readonly formed: number
    readonly members?: PeerId[]
    readonly attempts: readonly PeerId[][]
  }
  /** No member was in the last majority view, so tabs that have left may have later work. */
  readonly missedMajority?: boolean
  /**
   * The last majority view before this one that this node was in, or 0. A process that starts late
   * learns from it what it has missed. After a reset, only the views since then count.
   */
  readonly lastMajority?: number
  /** Members with a fresh channel to this node: they may have missed anything sent before. */
  readonly joined: readonly PeerId[]
  /** Nodes whose channel ended. One that dropped out and came back is in both lists. */
  readonly left: readonly PeerId[]
}

/** Two parts of a split room may give their views one number, but not one senior member too. */
export const nameOfView = ({ number, members }: View): string => `${number}.${members[0]}`

export interface Message {
  readonly type: string
}

/**
 * A room-wide setting, such as a safeguard's switch. Only the host changes it. Setting one opens
 * the lab, or the lab of the algorithm, that its key names before the dot.
 */
export interface Option<T> {
  readonly key: string
  readonly schema: Schema<T>
  readonly initial: T
}

export function defineOption<T>(key: string, schema: Schema<T>, initial: T): Option<T> {
  return { key, schema, initial }
}

/**
 * The full interface of a node, for the code that wraps a textbook file. Its members are those of
 * the present view. A channel is reliable and FIFO until a view lists the other end under `left`.
 */
export interface RoomNode<M extends Message> extends Node<M> {
  readonly view: View
  /** The longest-present member of the view. */
  senior(): PeerId
  /** For the parts that a process is made of. They fire just before its `onView` and `onStop`. */
  readonly viewChanged: Signal<[View]>
  readonly stopping: Signal
  nameOf(id: PeerId): string
  /** True while the view is primary and a majority of it has lately confirmed this node. */
  hasMajority(): boolean

  /**
   * True during the view in which the lab was first used. No member has any earlier state, so all
   * may work out the same starting state from the view alone, with no message.
   */
  inFirstView(): boolean
  /** Whether a reset of the lab began this run. */
  readonly wasReset?: boolean
  /** What the reset that began this run gave this seat, or all. Check it against a schema. */
  readonly startingState?: unknown
  /** The seat's earlier tabs, if they ended before they had any work in this run. */
  readonly idlePredecessors?: readonly PeerId[]

  /** A message to this node itself is not counted. One to a non-member is dropped. */
  send(to: PeerId | readonly PeerId[], message: M, options?: { fifo: boolean }): void

  /** How long an answer from a live member may take, injected faults included. */
  patienceMs(): number
  /** The step that `now` moves in, if it is rounded. */
  readonly resolutionMs?: number
  /** Whether so many tabs share one machine that their messages queue for its processor. */
  isCrowded(): boolean
  /** Injects a crash at this tab, as soon as the present step has ended. */
  crash(): void
  /** Whether any open tab has this lab on its screen. See `onAttention`. */
  isOnScreen(): boolean
  /** Stores the process's kept work at once, and not when the step has ended. */
  storeNow(): void

  /** Records an event in the trace, for the checks. */
  note<Data>(type: NoteType<Data>, data: Data): void
  option<T>(option: Option<T>): T
  /** Another algorithm on this same node. Don't keep it: resetting its lab replaces it. */
  use<P extends Process<never, never>>(algorithm: { create(node: never): P }): P
  /** Tells the other algorithms on this same node that something changed. */
  announce(topic: string): void
  readonly otherCopies: OtherCopies
  /** Numbers that outlast a reset of the lab. They end with this node. */
  readonly storage: Map<string, number>
}

/** An algorithm running at one node. */
export interface Process<M extends Message, Directive = never> {
  /** `arrivedAt` is the hardware clock when the message came off the channel. */
  onMessage(from: PeerId, message: M, arrivedAt: number): void
  /** What to ask a student who handles this message by hand. It must change nothing. */
  decisionOn?(from: PeerId, message: M): Decision | undefined
  /** The first call comes right after creation, and lists every other member as joined. */
  onView?(view: View): void
  /** `hasMajority()` changed. Losing it is reported before any later message or view. */
  onMajority?(has: boolean): void
  /** An injected crash only silences a tab. A process that should also forget does so here. */
  onCrashed?(crashed: boolean): void
  onOptions?(): void
  /** Some tab uses or shows the lab, or a fault has changed. A process that rests wakes here. */
  onAttention?(): void
  onAnnouncement?(topic: string): void
  /** Handles an order from the host. Directives get through even when faults are injected. */
  onDirective?(directive: Directive): void
  /** The lab is being reset or the tab is leaving: fail whatever is still waiting. */
  onStop?(): void
  /** The locks that this node holds and waits for, so the host can see who is blocking whom. */
  locks?(): { held: string[]; wanted: string[] }
  /** A copy of its kept work as it stands, or undefined while there is nothing to keep. */
  save?(): unknown
  /** A copy of this epoch has arrived, before the first view. Of work in parts there may be several. */
  restore?(copy: unknown): void
  /** State for other tabs to draw. It goes only to their pages, never to their algorithms. */
  report?(): unknown
}

export interface Algorithm<
  M extends Message = Message,
  P extends Process<M, Directive> = Process<M, never>,
  Report = unknown,
  Directive = never,
> {
  readonly name: string
  /** The lab that shows it, and that resets it. */
  readonly lab: string
  readonly messages: Schema<M>
  readonly reports?: Schema<Report>
  readonly directives?: Schema<Directive>
  /** Drop messages sent in an earlier view: for algorithms that start afresh in each one. */
  readonly withinView?: boolean
  /** What `save` and `restore` deal in. Without this, it is the seat's own and is not checked. */
  readonly kept?: Kept<unknown>
  /** If a tab attends to the lab while it has no starting state, the host resets it with this. */
  readonly defaultStart?: (longestPresentFirst: PeerId[]) => unknown
  create(node: RoomNode<M>): P
}

export type AnyProcess = Process<Message, unknown>
export type AnyAlgorithm = Algorithm<Message, AnyProcess, unknown, unknown>

export function defineAlgorithm<
  M extends Message,
  P extends Process<M, Directive>,
  Report = never,
  Directive = never,
>(algorithm: Algorithm<M, P, Report, Directive>): Algorithm<M, P, Report, Directive> {
  return algorithm
}
