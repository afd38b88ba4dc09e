// What the class has decided by hand, as the teacher's tab learns of it.

import { groupBy, setBounded } from '../../helpers/collections'
import { personOf, type Profile } from '../../protocol/basics'
import { HandDecisions, type HandDecision } from '../../protocol/breakout'
import type { Member } from '../../runtime/member'
import { fromAnyone } from '../../runtime/room/watch-lane'
import { Signal } from '../../runtime/signal'
import { ShownBeat } from './beat'

/** All of a student's decisions in the latest lesson. In groups they come with its progress. */
export const DecisionsTold = fromAnyone('decisions', { decisions: HandDecisions })

const MOST_SEATS = 1_024

export interface StudentDecision extends HandDecision {
  person: string
  name: string
}

export interface CommonMistake {
  mistake: string
  /** How many students made it. */
  students: number
}

export class ClassDecisions {
  /** Fires once for each. After this tab reloads, the latest lesson's come again, with the same `at`. */
  readonly came = new Signal<[StudentDecision]>()
  private inLesson: StudentDecision[] = []
  private readonly latestAt = new Map<string, number>()
  private run?: number

  constructor(private readonly member: Member) {
    const { watchLane, roster, room } = member
    watchLane.on(DecisionsTold, ({ decisions }, from) => {
      const profile = roster.profile(from)
      if (profile) this.take(profile, decisions)
    })
    let hasSettings = room.settings.synced
    room.settings.changed.on(() => {
      const { run = this.run } = member.classState(ShownBeat) ?? {}
      // The first settings that a tab has are old news.
      if (hasSettings && run !== this.run) this.beginLesson()
      hasSettings = true
      this.run = run
    })
  }

  beginLesson(): void {
    this.inLesson = []
  }

  take(student: Profile, decisions: HandDecision[]): void {
    for (const decision of decisions) {
      if (decision.at <= (this.latestAt.get(student.seat) ?? -1)) continue
      setBounded(this.latestAt, student.seat, decision.at, MOST_SEATS)
      const taken = { ...decision, person: personOf(student), name: student.name }
      this.inLesson.push(taken)
      this.came.emit(taken)
      this.member.changed.emit()
    }
  }

  /** The mistakes of the latest lesson, the commonest first. */
  commonest(): CommonMistake[] {
    return [...groupBy(this.inLesson, ({ mistake }) => mistake)]
      .flatMap(([mistake, made]) =>
        mistake ? { mistake, students: new Set(made.map(({ person }) => person)).size } : [],
      )
      .sort((a, b) => b.students - a.students)
  }
}
