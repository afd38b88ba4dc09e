import type { PeerId } from '../protocol/basics'
import type { Schema } from '../protocol/decode'
import type { Condition, ShapeInput } from '../protocol/faults'
import type { Option, View } from './algorithm'
import type { Kept } from './kept/kept'

/** All that a lab's commands see of their tab. */
export interface LabMember {
  readonly id: PeerId
  /** An algorithm's process, for a command that changes it. Throws if the tab is paused or gone. */
  act<P>(algorithm: { create(node: never): P }): P
  /** An algorithm's process, for reading its state. */
  read<P>(algorithm: { create(node: never): P }): P
  option<T>(option: Option<T>): T
  /** Each open tab's latest `report()`. Other tabs send theirs only while this one shows the lab. */
  reports<Report>(algorithm: Reporting<Report>): Map<PeerId, Report>

  readonly view: View
  hasMajority(): boolean
  /** Every open tab, in the view or not, the longest present first. */
  everyone(): PeerId[]
  nameOf(id: PeerId): string
  conditionOf(id: PeerId): Condition
  /** Throws unless that tab is open. */
  requireTab(id: PeerId): void

  /** Throws if this tab is muted. Call it in every command that shows text on other screens. */
  requireVoice(): void
  /** A student's text, or a notice in its place if the host has hidden it. */
  shown(text: string): string
  /** Throws if the host has switched students' faults off. */
  requireFaults(): void
  crash(): void

  /** Stores work that no process holds. `copy` is what was stored last. */
  keep<S>(name: string, kept: Kept<S>, copyOf: () => S): { copy?: S; changed(): void }
  /** Tells the page and the sandbox of a change that did not go through `act`. */
  changed(): void
  /** Says that this tab is using a lab that may be resting. See `onAttention` and `defaultStart`. */
  attend(lab: string): void
  /** A timer that outlasts a reset of the lab. */
  after(delayMs: number, action: () => void): void

  readonly host: LabHost
}

/** What a lab may do to the room. Other tabs heed only the host. */
export interface LabHost {
  /** `action` finishes the sentence "Only the host can…". */
  require(action: string): void
  /** With `reset`, that lab starts afresh in the same step. */
  setOption<T>(option: Option<T>, value: T, reset?: string): Promise<void>
  /** Starts the lab afresh. A tab that is named here begins with that state, and others with `forAll`. */
  resetLab(lab: string, startingStates: Record<PeerId, unknown>, forAll?: unknown): Promise<void>
  /** Hands a directive to one algorithm at the given tabs. */
  direct<Directive>(
    algorithm: { name: string; directives?: Schema<Directive> },
    tabs: readonly PeerId[],
    body: Directive,
  ): void
  /** Runs one of that tab's commands, after every order that was sent to it before. */
  call(tab: PeerId, path: string[], args: unknown[]): Promise<unknown>
  setCondition(tab: PeerId, condition: Condition): void
  shape(from: PeerId, ...shapes: ShapeInput[]): void
}

export interface Reporting<Report> {
  name: string
  reports?: Schema<Report>
  create(node: never): { report?(): unknown }
}
