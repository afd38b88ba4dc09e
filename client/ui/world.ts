import type { Cohort, LabCommands } from '../../shared/cohort'
import type { PeerId } from '../../shared/protocol/basics'
import type { Digest } from '../../shared/protocol/watch'
import type { Cancel } from '../../shared/runtime/environment'
import type { Member } from '../../shared/runtime/member'
import type { Signal } from '../../shared/runtime/signal'
import type { Timeline } from '../../shared/runtime/trace/timeline'
import type { Course } from '../../shared/teaching/course'
import type { Invitation } from '../invitation'

export interface TraceSource {
  readonly timeline: Timeline
  readonly grew: Signal
  /** A live room's trace travels only while someone watches. */
  watch?(): Cancel
}

export interface Projected {
  /** The group that is on the projector, or on its way there. */
  readonly group: string | undefined
  /** The teacher has taken a group off, so none is put there by itself for the rest of the lesson. */
  declined: boolean
  /** The guest by which the projector watches the group. */
  readonly guest: { member: Member; cohort: Cohort } | undefined
  show(group: string): Promise<void>
  close(): void
}

/** What differs, for the page, between a live room and the sandbox. */
export interface World {
  room: string
  /** A live room has none until its labs have come. */
  course(): Course<LabCommands> | undefined
  /** The link to join by. The sandbox has none. */
  invitation?: Invitation
  /** The teacher's private link, while this tab is the teacher's. */
  teacherLink?(): string | undefined
  /** The name that this person joined a live room under, as they typed it. */
  name?: string
  /** Leaves a live room. */
  leave?(): void
  trace: TraceSource
  traffic: Signal<[Digest['traffic']]>
  /** The group that the teacher has put on the projector. */
  projected?: Projected
  /** Set where one person plays every node. It gives any node's commands. */
  alone?: { at(node: PeerId): Cohort }
  /** While true, the page must run no command by itself: that would discard the rest of the run. */
  replaying?(): boolean
}
