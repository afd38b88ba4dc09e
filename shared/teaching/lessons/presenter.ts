// Takes the class through a lesson at the teacher's pace: the problem, the vote, and each act.

import { lastTally, type PollResult } from '../votes/poll'
import type { Polls } from '../votes/polls'
import type { PeerId } from '../../protocol/basics'
import { causeOf } from '../../protocol/decode'
import type { Member } from '../../runtime/member'
import { Signal } from '../../runtime/signal'
import { ShownBeat, type Shown } from './beat'
import { BeatList } from './beat-list'
import { Audience } from './audience'
import { hideNames } from './by-hand'
import { questionOf, type Lesson } from './lesson'
import type { Player } from './player'
import { LessonProgress, OpeningInGroups } from './progress'

const STOPPED = 'The host stopped the lesson.'

export class Presenter {
  private beats?: BeatList
  /** How many roles have been dealt. The next lesson starts dealing from there. */
  private dealt = 0
  private variant?: number
  private ended: Promise<void> = Promise.resolve()

  constructor(
    private readonly member: Member,
    private readonly player: Player,
    private readonly polls: Polls,
  ) {
    // A lesson may have been left on the screens by a host that went away between two acts.
    member.room.review.on(() => {
      const left = member.room.host.isHost && !this.beats && member.classState(ShownBeat)
      if (left && !player.busy) void this.tidy(left.lab)
    })
  }

  requireIdle(): void {
    if (this.beats) throw new Error('A lesson is on the screens already. Stop it first.')
  }

  start(lab: string, lesson: Lesson, variant?: number): void {
    this.requireIdle()
    this.player.requireReady(lesson.tabs, true)
    const beats = (this.beats = new BeatList(this.member, lab, lesson.id))
    this.variant = variant
    this.ended = this.run(lab, lesson, beats)
  }

  async next(): Promise<void> {
    this.member.room.host.require('move a lesson on')
    if (this.polls.shown) await this.polls.advance()
    else this.requireBeats().next()
  }

  back(): void {
    this.member.room.host.require('move a lesson back')
    if (this.polls.shown) return
    // It can fail only if this tab stops being the host meanwhile.
    if (!this.beats && lastTally(this.member)) this.polls.bringBack().catch(() => undefined)
    else this.requireBeats().back()
  }

  async stop(): Promise<void> {
    this.member.room.host.require('stop a lesson')
    const asking = this.beats && this.polls.shown?.lesson && !this.polls.isTeachers
    this.player.interrupted.emit(STOPPED)
    await this.ended
    if (asking) await this.polls.dismiss()
  }

  private requireBeats(): BeatList {
    if (!this.beats) throw new Error('No lesson is on the screens.')
    return this.beats
  }

  private async run(lab: string, lesson: Lesson, beats: BeatList): Promise<void> {
    const { member, player } = this
    let stopListening = (): void => undefined
    // During an act, the player first cleans up, and then fails the act.
    const interrupted = new Promise<void>((resolve) => {
      stopListening = player.interrupted.on(() => {
        beats.closed = true
        if (!player.busy) resolve()
      })
    })
    try {
      if (!member.roster.self.group) hideNames(member)
      await member.room.host.setClassState(LessonProgress, [])
      await Promise.race([interrupted, this.teach(lab, lesson, beats)])
    } catch (error) {
      const told = member.classState(LessonProgress).some(({ status }) => status !== 'done')
      if (!told && !beats.closed) this.reportFailure(lab, lesson.id, error)
    }
    stopListening()
    beats.closed = true
    await this.tidy(lab)
    this.beats = undefined
  }

  private async teach(lab: string, lesson: Lesson, beats: BeatList): Promise<void> {
    const { question, acts, tabs, kind, crashes } = lesson
    const needs = { tabs, kind, crashes, variant: this.variant }
    const problem = { heading: 'The problem', sentence: lesson.problem }
    // The class may have voted on this lesson's question just before it was started.
    const asked = this.polls.shown?.lab === lab && this.polls.shown.lesson === lesson.id
    const withClass = this.classIsOpening(lab, lesson)
    if (asked || withClass) beats.add(problem)
    else await beats.show(problem)
    if (withClass) await this.waitUntil('teacher', beats, () => !this.classIsOpening(lab, lesson))
    const vote = question && (await this.vote(questionOf(lab, lesson), beats, asked || withClass))

    // The same students keep their roles in every act.
    const { dealt } = this
    for (const [index, act] of acts.entries()) {
      if (beats.closed) return
      const audience = new Audience(this.member, beats, act.title, this.students(dealt))
      const { sentence, scene } = await this.player.play({ ...act, ...needs, lab, audience })
      this.dealt = dealt + (scene?.cast.length ?? 0)
      await beats.show({ heading: act.title, sentence, scene })
      const wrong = question && Object.values(question.answers)
      const why = {
        heading: 'Why',
        sentence: act.why,
        ...(index === 0 && vote ? { vote, wrong } : { scene }),
      }
      await beats.show(why, index === acts.length - 1 ? 'end' : 'teacher')
    }
  }

  private async vote(
    question: Omit<PollResult, 'tallies'>,
    beats: BeatList,
    asked: boolean,
  ): Promise<PollResult> {
    const { polls } = this
    if (!asked) await polls.open(question)
    let last = polls.shown
    if (last?.phase === 'closed' && !polls.isTeachers) await polls.dismiss()
    if (polls.shown) {
      await this.waitUntil('vote', beats, () => {
        last = polls.shown ?? last
        return !polls.shown
      })
    }
    const vote = { ...question, tallies: last?.question === question.question ? last.tallies : [] }
    beats.add({ heading: 'The vote', sentence: vote.question, vote })
    beats.showWaitingFor('tabs')
    return vote
  }

  /** Whether this is a group, whose lesson waits for the teacher to call the whole class's vote. */
  private classIsOpening(lab: string, { id }: Lesson): boolean {
    const opening = this.member.classState(OpeningInGroups)
    const isTeachers = this.member.room.settings.isImposed(OpeningInGroups)
    return isTeachers && opening?.lab === lab && opening.lesson === id
  }

  /** `isOver` is asked whenever the room's settings change. */
  private waitUntil(
    awaits: Shown['awaits'],
    beats: BeatList,
    isOver: () => boolean,
  ): Promise<void> {
    const over = new Signal()
    over.on(this.member.room.settings.changed.on(() => (isOver() || beats.closed) && over.emit()))
    return beats.waitFor(awaits, [over])
  }

  private students(dealt: number): PeerId[] {
    const { roster } = this.member
    // A group's host is a student too.
    const all = roster.self.group ? roster.everyone() : roster.others()
    const first = dealt % Math.max(1, all.length)
    return [...all.slice(first), ...all.slice(0, first)]
  }

  private reportFailure(lab: string, act: string, error: unknown): void {
    const { host } = this.member.room
    const lines = [causeOf(error)]
    if (host.isHost)
      void host.setClassState(LessonProgress, [{ lab, act, status: 'failed', lines }])
  }

  /** If this host goes meanwhile, the beat stays on the screens, and the next host does this. */
  private async tidy(lab: string): Promise<void> {
    const { host } = this.member.room
    if (!host.isHost) return
    const failures = this.member
      .classState(LessonProgress)
      .filter(({ status }) => status !== 'done')
    await this.player
      .safeguardsOn(lab)
      .then(() =>
        host.change('end a lesson', {
          classState: { [ShownBeat.name]: null, [LessonProgress.name]: failures },
        }),
      )
      .catch(() => undefined)
  }
}
