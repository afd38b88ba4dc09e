// Who came, and what each did. It is kept only if the teacher asks, and only at the teacher's tab.

import * as v from 'valibot'
import { News } from '../../../helpers/news'
import { shorten } from '../../../helpers/wording'
import { Label, personOf, type Profile } from '../../../protocol/basics'
import type { Students } from '../../../protocol/breakout'
import type { KeptHandle } from '../../../runtime/kept/keeper'
import type { Member } from '../../../runtime/member'
import { fromAnyone } from '../../../runtime/room/watch-lane'
import type { Course } from '../../course'
import type { StudentDecision } from '../../lessons/class-decisions'
import { mark } from '../../problems/marking'
import type { Worked } from '../../problems/solve'
import { ANSWER_CHARS, ShownPoll, type Poll } from '../../votes/poll'
import { passedExercises } from '../../workshop/passed'
import { spelt } from '../giving/commonest'
import type { GroupLine } from '../giving/group-line'
import { Recording, type Shown } from '../giving/shown'
import type { TypedAnswers } from '../giving/typed-answers'
import type { Step } from '../lecture'
import { dayOf, Entries, noEntries, type Question, type Student } from './entries'

const Passed = fromAnyone(
  'passed',
  { exercises: v.pipe(v.array(Label), v.maxLength(64)) },
  { needsLabs: true },
)

export const RECORD_LIMITS = { students: 1_000, questions: 1_000, mistakes: 20 }

interface Tools {
  course: Course
  typed: TypedAnswers
  line?: GroupLine
  /** The lecture's step on the screens, with its key. */
  step(): Step | undefined
}

export class Recorder {
  entries: Entries
  private readonly kept: KeptHandle<Entries>
  private readonly passed = new News([])
  private inGroups: Students = []
  /** The vote that was open when this last looked. */
  private open?: { poll: Poll; right: number | null }

  constructor(
    private readonly member: Member,
    private readonly tools: Tools,
  ) {
    const { kept, room, roster, watchLane } = member
    this.kept = kept.keeper.keep(
      'lecture.record',
      { schema: Entries, policy: 'own' },
      () => this.entries,
    )
    this.entries = this.kept.copy ?? noEntries()
    watchLane.on(Passed, ({ exercises }, from) => this.notePassed(roster.profile(from), exercises))
    tools.line?.studentsCame.on((students) => (this.inGroups = students))
    room.sync.rejoining.on(() => this.passed.forget())
    room.settings.changed.on(() => this.catchUp())
    room.review.on(() => {
      this.catchUp()
      this.tellPassed()
    })
  }

  async keep(on: boolean): Promise<void> {
    if (on === this.member.classState(Recording)) return
    this.catchUp()
    if (on) this.passOverEarlierAnswers()
    await this.member.room.host.setClassState(Recording, on)
    // Those that were on their way have come by now.
    if (on) this.passOverEarlierAnswers()
  }

  forget(): void {
    this.entries = noEntries()
    this.passOverEarlierAnswers()
    this.member.changed.emit()
  }

  /** Takes in who is here, and the votes so far. */
  catchUp(): void {
    if (!this.isOn) return void (this.open = undefined)
    const { roster } = this.member
    for (const id of roster.others()) this.studentOf(roster.profile(id))
    for (const { profile, progress } of this.inGroups)
      this.notePassed(profile, progress?.passed ?? [])
    this.noteVotes()
    const poll = this.member.classState(ShownPoll)
    const isOpen = poll?.phase === 'voting' || poll?.phase === 'counting'
    this.open = isOpen ? { poll, right: this.rightAnswerOf(poll) } : undefined
    this.noteVotes()
  }

  noteProblem({ problem, step }: Shown, worked: Worked): void {
    if (!this.isOn || !problem) return
    const sheets = this.tools.typed
      .to(problem.ballot)
      .filter(([person, { at }]) => this.wasTold(person, at))
      .map(([person, { texts }]) => ({ person, texts, marks: mark(worked, texts) }))
    for (const [index, asked] of worked.questions.entries()) {
      const { answers } = this.add(problem.ballot, `${step.title}: ${asked.ask}`)
      for (const { person, texts, marks } of sheets) {
        const [typed = '', { verdict } = { verdict: 'blank' }] = [texts[index], marks[index]]
        const text = spelt(asked, typed) ?? shorten(typed, ANSWER_CHARS)
        if (verdict !== 'blank') answers[person] = { text, right: verdict === 'right' }
      }
    }
  }

  noteDecision({ person, name, at, right, mistake }: StudentDecision): void {
    const student = this.studentOf({ seat: person, name })
    if (!student || at <= student.decisions.latestAt) return
    student.decisions[right ? 'right' : 'wrong']++
    student.decisions.latestAt = at
    const mistakes = new Set([...student.mistakes, ...(mistake ? [mistake] : [])])
    student.mistakes = [...mistakes].slice(-RECORD_LIMITS.mistakes)
    this.kept.changed()
  }

  private get isOn(): boolean {
    return Boolean(this.member.roster.self.teacher) && this.member.classState(Recording)
  }

  private noteVotes(): void {
    if (!this.open) return
    const { poll, right } = this.open
    for (const [person, answers] of this.member.room.answers.known) {
      const vote = answers.find(({ kind, to }) => kind === 'vote' && to === poll.ballot)
      const text = vote && poll.answers[vote.value]
      if (!text || !this.wasTold(person, vote.at)) continue
      const given = this.questionOf(poll).answers
      const before = given[person]
      if (before?.text === text) continue
      const first = poll.tallies.length > 0 ? (before?.first ?? before?.text) : undefined
      given[person] = { text, right: right === null ? null : right === vote.value, first }
      this.kept.changed()
    }
  }

  private questionOf({ ballot, tallies, question }: Poll): Question {
    const { questions } = this.entries
    const known = questions.find(({ ballots }) => ballots.includes(ballot))
    const firstRound = tallies.length > 0 && questions.findLast(({ title }) => title === question)
    if (!known && firstRound) firstRound.ballots.push(ballot)
    return known ?? (firstRound || this.add(ballot, question))
  }

  private add(ballot: number, title: string): Question {
    const question = { ballots: [ballot], at: this.now, title, answers: {} }
    const { entries } = this
    entries.questions = [...entries.questions, question].slice(-RECORD_LIMITS.questions)
    this.kept.changed()
    return question
  }

  private rightAnswerOf({ step: number, lab, lesson }: Poll): number | null {
    const step = this.tools.step()
    if (number) return (step?.kind === 'question' ? step.key?.right : null) ?? null
    const question = lab && this.tools.course.lessonOf(lab, lesson).question
    return question ? Object.values(question.answers).indexOf(null) : null
  }

  private wasTold(person: string, answeredAt: number): boolean {
    return person in this.entries.students && answeredAt > (this.entries.untold[person] ?? 0)
  }

  private passOverEarlierAnswers(): void {
    const { untold } = this.entries
    const times = [
      ...this.member.room.answers.known.flatMap(([person, all]) =>
        all.map(({ at }) => ({ person, at })),
      ),
      ...this.tools.typed.known.map(([person, { at }]) => ({ person, at })),
    ]
    for (const { person, at } of times) untold[person] = Math.max(at, untold[person] ?? 0)
    this.kept.changed()
  }

  private notePassed(profile: Profile | undefined, exercises: string[]): void {
    const student = this.studentOf(profile)
    const known = this.tools.course.workshop.exercises.map(({ id }) => id)
    const added = exercises.filter((id) => known.includes(id) && !student?.passed.includes(id))
    if (!student || added.length === 0) return
    student.passed.push(...new Set(added))
    this.kept.changed()
  }

  /** At a student in the teacher's own room. In a group, this goes with the tab's progress. */
  private tellPassed(): void {
    const { member } = this
    const { roster, room } = member
    const isHeard = !roster.isHost && roster.profile(roster.host)?.teacher && room.sync.answered
    if (!isHeard || !member.classState(Recording)) return this.passed.forget()
    const exercises = passedExercises(member, this.tools.course.workshop.exercises)
    if (this.passed.is(exercises)) member.watchLane.send(roster.host, Passed, { exercises })
  }

  /** It also notes that they are here today. */
  private studentOf(
    profile: Pick<Profile, 'seat' | 'person' | 'name' | 'teacher'> | undefined,
  ): Student | undefined {
    const { students } = this.entries
    const person = profile && personOf(profile)
    if (!this.isOn || !person || profile.teacher) return undefined
    if (person === personOf(this.member.roster.self)) return undefined
    if (!(person in students) && Object.keys(students).length >= RECORD_LIMITS.students)
      return undefined
    const decisions = { right: 0, wrong: 0, latestAt: 0 }
    const student = (students[person] ??= {
      name: profile.name,
      came: [],
      decisions,
      mistakes: [],
      passed: [],
    })
    if (dayOf(student.came.at(-1) ?? 0) !== dayOf(this.now)) {
      student.came.push(this.now)
      this.kept.changed()
    }
    return student
  }

  private get now(): number {
    return Math.floor(this.member.life.now())
  }
}
