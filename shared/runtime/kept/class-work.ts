// Where the whole class's work is while the students are in groups, and whether this room has it.

import * as v from 'valibot'
import { Count } from '../../protocol/basics'
import type { Teaching } from '../../protocol/breakout'
import type { Settings } from '../../protocol/watch'
import { defineClassState, type ClassState } from '../room/class-state'
import { RoomPace } from '../pacing'
import type { Roster } from '../room/roster'
import { applyChange, DEFAULTS, type Change } from '../room/settings-merge'
import type { Keeper, KeptHandle } from './keeper'
import type { Kept, OtherCopies } from './kept'

/** True at the teacher's tab while the students are in groups. They will bring their work back. */
export const ClassAway = defineClassState('room.class-away', v.boolean(), false)

/**
 * Set until the students are back from their groups, if the teacher came on another device or was cut
 * off from them when they went. They may hold work that the room knows nothing of.
 */
export const LacksClassWork = defineClassState('room.came-without-work', v.boolean(), false)

export const PLAN_COPY = 'room.plan'
/** The teacher's rules, as a student in a group last heard them. */
export const RULES_COPY = 'room.rules'
/** A class that is taken up again is whole and at full speed, however it ended. */
const AFRESH: Change = { parts: [], options: { [RoomPace.key]: RoomPace.initial } }
const NOT_BACK = 'The students are not all back from their groups.'

export class ClassWork {
  /** The break-out at which this browser had all of the class's work. */
  private plan?: number
  private readonly kept: KeptHandle<number>

  constructor(
    keeper: Keeper,
    private readonly roster: Roster,
    private readonly classState: (state: ClassState<boolean>) => boolean,
    private readonly missedMajority: () => boolean,
    private readonly arrival: { teaching?: Teaching; takenUpAt?: number },
  ) {
    this.kept = keeper.keep(PLAN_COPY, { schema: Count, policy: 'own' }, () => this.plan)
    this.plan = this.kept.copy
  }

  /**
   * The settings that a tab starts from. During groups no student is there to correct the teacher's,
   * so they are the latest of the browser's and the server's. With neither, the plan has the resets.
   */
  firstSettings(copy?: Settings): Settings | undefined {
    const { roster } = this
    const { teaching, takenUpAt } = this.arrival
    const stored = copy && takenUpAt ? applyChange(copy, AFRESH, takenUpAt) : copy
    if (!roster.self.teacher || !teaching || teaching.plan.size === null) return stored
    const { number, epochs } = teaching.plan
    const [latest = DEFAULTS] = [stored ?? [], teaching.settings ?? []]
      .flat()
      .sort((a, b) => b.revision - a.revision)
    const lacks = this.plan !== number && { [LacksClassWork.name]: true }
    return {
      ...latest,
      epochs: epochs ?? latest.epochs,
      classState: { ...latest.classState, ...lacks },
    }
  }

  onBreakOut(plan: number): void {
    if (this.classState(LacksClassWork)) return
    this.plan = plan
    this.kept.changed()
  }

  /** The students may also have gone on without this tab before they left, as in a split room. */
  get isLacking(): boolean {
    return this.classState(LacksClassWork) || (this.classState(ClassAway) && this.missedMajority())
  }

  otherCopiesOf(kept: Kept<unknown> | undefined): OtherCopies {
    const { classState, roster } = this
    const isLacking = (): boolean => this.isLacking
    return {
      areExpected: (holders) =>
        classState(ClassAway) || holders.some((tab) => roster.isAsleep(tab)),
      get whyUnknown() {
        return isLacking() ? NOT_BACK : undefined
      },
      requireWritable() {
        if (kept?.policy !== 'reconcile' || !isLacking()) return
        throw new Error(
          `The students have ${kept.title}. You can change it once they are back from their groups.`,
        )
      },
    }
  }
}
