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
import { drawVariant, type Player } from './player'
import { LessonProgress, OpeningInGroups } from './progress'
import type { Syllabus } from './syllabus'

const STOPPED = 'The host stopped the lesson.'

export class Presenter {
  private beats?: BeatList
  /** How many roles have been dealt. The next lesson starts dealing from there. */
  private dealt = 0
  private ended: Promise<void> = Promise.resolve()

  constructor(
    private readonly member: Member,
    private readonly player: Player,
    private readonly polls: Polls,
    private readonly syllabus: Syllabus,
  ) {
    member.room.review.on(() => {
      const { left } = this
      if (left && !left.place) void this.tidy(left.lab)
      this.takeUp()
      // The first act follows the tally, and by then the phones that voted will be locking.
      player.casting.setPhonesAside(() => this.showsTally)
    })
  }

  requireIdle(): void {
    this.takeUp()
    if (this.beats) throw new Error('A lesson is on the screens already. Stop it first.')
  }

  start(lab: string, lesson: Lesson, variant?: number): void {
    this.requireIdle()
    this.player.requireReady(lesson.tabs, true)
    const { roster, life } = this.member
    // The next host of a group must use the same numbers.
    if (roster.self.group) variant ??= drawVariant(life)
    const place = { dealt: this.dealt, variant, seen: 0 }
    this.beats = new BeatList(this.member, lab, lesson.id, place)
    this.ended = this.run(lab, lesson, this.beats)
  }

  async next(): Promise<void> {
    this.member.room.host.require('move a lesson on')
    this.takeUp()
    if (this.polls.shown) await this.polls.advance()
    else this.requireBeats().next()
  }

  back(): void {
    this.member.room.host.require('move a lesson back')
    this.takeUp()
    if (this.polls.shown) return
    // It can fail only if this tab stops being the host meanwhile.
    if (!this.beats && lastTally(this.member)) this.polls.bringBack().catch(() => undefined)
    else this.requireBeats().back()
  }

  async stop(): Promise<void> {
    this.member.room.host.require('stop a lesson')
    this.takeUp()
    const asking = this.beats && this.polls.shown?.lesson && !this.polls.isTeachers
    this.player.interrupted.emit(STOPPED)
    await this.ended
    if (asking) await this.polls.dismiss()
  }

  private get showsTally(): boolean {
    const isOn = this.member.room.host.isHost && this.beats?.closed === false
    return isOn && this.beats?.awaits === 'vote' && this.polls.shown?.phase === 'closed'
  }

  private requireBeats(): BeatList {
    if (!this.beats) throw new Error('No lesson is on the screens.')
    return this.beats
  }

  /** The lesson on the screens, if a host has gone away and left it to this one. */
  private get left(): Shown | null {
    const { member, beats, player } = this
    return member.room.host.isHost && !beats && !player.busy ? member.classState(ShownBeat) : null
  }

  /** In a group, such a lesson goes on. */
  private takeUp(): void {
    const { member, left } = this
    if (!left?.place || !member.room.sync.isUpToDate) return
    const lesson = this.syllabus.lessons.find(
      ({ lab, id }) => lab === left.lab && id === left.lesson,
    )
    if (!lesson) return void this.tidy(left.lab)
    this.beats = new BeatList(member, left.lab, lesson.id, left.place, left.run)
    this.ended = this.run(left.lab, lesson, this.beats, left)
  }

  private async run(lab: string, lesson: Lesson, beats: BeatList, left?: Shown): Promise<void> {
    const { member, player } = this
    let stoppedBy: string | undefined
    let stopListening = (): void => undefined
    // During an act, the player first cleans up, and then fails the act.
    const interrupted = new Promise<void>((resolve) => {
      stopListening = player.interrupted.on((cause) => {
        stoppedBy ??= cause
        beats.closed = true
        if (!player.busy) resolve()
      })
    })
    try {
      if (!member.roster.self.group) hideNames(member)
      if (!left) await member.room.host.setClassState(LessonProgress, [])
      await Promise.race([interrupted, this.teach(lab, lesson, beats, left)])
    } catch (error) {
      const told = member.classState(LessonProgress).some(({ status }) => status !== 'done')
      if (!told && !beats.closed) this.reportFailure(lab, lesson.id, error)
    }
    stopListening()
    beats.closed = true
    // The last host's act may not have been started again here, and still needs cleaning up.
    if (left && stoppedBy) await player.callOff(stoppedBy).catch(() => undefined)
    if (!player.goesOnAfter(stoppedBy)) await this.tidy(lab)
    this.beats = undefined
  }

  private async teach(lab: string, lesson: Lesson, beats: BeatList, left?: Shown): Promise<void> {
    const { question, acts, tabs, kind, crashes } = lesson
    if (left && beats.place.act !== undefined) await beats.takeUp(left)
    else await this.open(lab, lesson, beats)

    // The same students keep their roles in every act.
    const { dealt, variant, vote, act: first = 0 } = beats.place
    const needs = { tabs, kind, crashes, variant }
    let scene = left?.beat.scene
    for (const [index, act] of [...acts.entries()].slice(first)) {
      if (beats.closed) return
      if (!beats.place.played) {
        const audience = new Audience(this.member, beats, act.title, this.students(dealt))
        const ending = await this.player.play({ ...act, ...needs, lab, audience })
        scene = ending.scene
        this.dealt = dealt + (scene?.cast.length ?? 0)
        beats.reach({ played: true })
        await beats.show({ heading: act.title, ...ending })
      }
      const wrong = question && Object.values(question.answers)
      const why = {
        heading: 'Why',
        sentence: act.why,
        ...(index === 0 && vote ? { vote, wrong } : { scene }),
      }
      beats.reach({ act: index + 1, seen: 0, deciding: false, played: false })
      await beats.show(why, index === acts.length - 1 ? 'end' : 'teacher')
    }
  }

  /** The problem, and the vote on it. */
  private async open(lab: string, lesson: Lesson, beats: BeatList): Promise<void> {
    const problem = { heading: 'The problem', sentence: lesson.problem }
    const { shown } = this.polls
    const withClass = this.classIsOpening(lab, lesson)
    // The class may have voted on this lesson's question just before it was started.
    const asked =
      beats.place.asked || withClass || (shown?.lab === lab && shown.lesson === lesson.id)
    beats.reach(lesson.question ? { asked } : { act: 0 })
    if (asked) beats.add(problem)
    else await beats.show(problem)
    if (withClass) await this.waitUntil('teacher', beats, () => !this.classIsOpening(lab, lesson))
    if (lesson.question) await this.vote(questionOf(lab, lesson), beats, asked)
  }

  private async vote(
    question: Omit<PollResult, 'tallies'>,
    beats: BeatList,
    asked: boolean,
  ): Promise<void> {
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
    beats.reach({ act: 0, vote })
    beats.showWaitingFor('tabs')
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
    const shown = this.member.classState(ShownBeat)
    // The lesson is over, so no host may take it up.
    if (shown?.place) void host.setClassState(ShownBeat, { ...shown, place: undefined })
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
