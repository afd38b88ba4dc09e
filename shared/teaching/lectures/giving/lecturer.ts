// The teacher's side of a lecture: what Next and Back do.

import { nextStamp } from '../../../helpers/stamps'
import { shorten } from '../../../helpers/wording'
import type { Member } from '../../../runtime/member'
import { until } from '../../../runtime/until'
import type { Worked } from '../../problems/solve'
import { ANSWER_CHARS, QUESTION_CHARS, type Poll } from '../../votes/poll'
import type { Polls } from '../../votes/polls'
import { idOf } from '../id-of'
import type { Lecture, Step, StepOf } from '../lecture'
import { plainText } from '../text'
import { commonestOf } from './commonest'
import { LessonStep, type LessonTools } from './lesson-step'
import { idOfStep, Publisher, type PublisherTools } from './publisher'
import { Script, type Visit } from './script'
import { BEATS, forStudents, ShownStep, unlessEnded, type Shown } from './shown'
import type { TypedAnswers } from './typed-answers'

const JOINING_MS = 10_000
const ELSEWHERE =
  'This browser does not have the lecture. Open the same file here, and it goes on from this step.'

export interface LecturerTools extends LessonTools, PublisherTools {
  polls: Polls
  typed: TypedAnswers
  solve(problem: string): Promise<Worked>
  /** Hears of a problem's answers, before they are forgotten. */
  onClosed(shown: Shown, worked: Worked): void
}

const hasKey = ({ key }: StepOf<'question'>): boolean =>
  key !== undefined && (key.right !== null || key.reasons.some((reason) => reason.length > 0))

/** A vote has plain words. The screens show the step's own. */
function inPlainWords({ title, answers }: StepOf<'question'>): Pick<Poll, 'question' | 'answers'> {
  const words = answers.map((answer) => shorten(plainText(answer), ANSWER_CHARS))
  const areApart = new Set(words).size === words.length && words.every(Boolean)
  const numbered = (text: string, at: number): string =>
    shorten(`${at + 1}. ${text}`, ANSWER_CHARS).trim()
  return {
    question: shorten(title, QUESTION_CHARS),
    answers: areApart ? words : words.map(numbered),
  }
}

export class Lecturer {
  private readonly script: Script
  private readonly lesson: LessonStep
  private readonly publisher: Publisher
  private queue: Promise<unknown> = Promise.resolve()
  /** False until this tab has begun the step's lesson. */
  private hasBegun = false

  constructor(
    private readonly member: Member,
    private readonly tools: LecturerTools,
  ) {
    this.script = new Script(member)
    this.lesson = new LessonStep(member, tools)
    member.room.settings.changed.on(() => this.noteVote())
    this.publisher = new Publisher(member, tools, this.script)
  }

  /** The lecture that is on the screens, if this browser has it. */
  get lecture(): Lecture | null {
    return this.shown?.id === this.script.id ? this.script.lecture : null
  }

  /** The step that is on the screens, with its key and notes. */
  get step(): Step | undefined {
    return this.lecture?.steps[(this.shown?.number ?? 0) - 1]
  }

  open(lecture: Lecture): Promise<void> {
    return this.inTurn('give a lecture', async () => {
      const id = idOf(JSON.stringify([lecture.title, lecture.steps]))
      const before = this.member.classState(ShownStep)
      if (this.shown?.id === id && !this.lecture) {
        this.script.replace(id, lecture)
        this.publisher.shareAgain()
        return this.show({})
      }
      await this.leave()
      const [step] = lecture.steps
      if (!step) throw new Error('The lecture has no steps.')
      const run = nextStamp(before?.run ?? 0, this.member.life.now())
      const { title, steps } = lecture
      const first = { run, id, title, steps: steps.length, handouts: steps.map(() => null) }
      await this.enter(first, lecture, 1, 'forwards')
      this.script.replace(id, lecture)
      this.tools.typed.forget()
    })
  }

  next(): Promise<void> {
    return this.move(async (shown, step) => {
      const { polls, lessons } = this.tools
      const isOwn = step.kind === 'lesson'
      // It begins again with its vote, if that is still open.
      if (isOwn && this.isCalledOff) {
        await this.lesson.stop()
        return this.begin(step)
      }
      if (polls.shown && polls.shown.step !== shown.number) return lessons.next()
      if (this.lesson.isOn) {
        if (!isOwn || !this.lesson.isAtEnd) return lessons.next()
        await this.lesson.stop()
      }
      if (!(await this.nextBeat(shown, step))) await this.goTo(shown.number + 1, 'forwards')
    })
  }

  back(): Promise<void> {
    return this.move(async (shown, step) => {
      const { polls, lessons } = this.tools
      if (polls.shown && !polls.shown.step && !polls.shown.lesson) return polls.dismiss()
      const isAtStart = step.kind === 'lesson' && (this.isCalledOff || this.lesson.isAtStart(step))
      if (this.lesson.isOn && !polls.shown && !isAtStart) return lessons.back()
      if (shown.problem && shown.beat > BEATS.told) return this.show({ beat: shown.beat - 1 })
      await this.goTo(shown.number - 1, 'backwards')
    })
  }

  jump(number: number): Promise<void> {
    return this.move(async ({ steps }) => {
      if (!Number.isInteger(number) || number < 1 || number > steps)
        throw new Error(`A step is a whole number from 1 to ${steps}.`)
      await this.goTo(number, 'forwards')
    })
  }

  again(): Promise<void> {
    return this.move(({ number }) => this.goTo(number, 'afresh'))
  }

  end(): Promise<void> {
    return this.inTurn('end a lecture', async () => {
      if (!this.shown) return
      await this.leave()
      this.publisher.end(this.shown)
      this.tools.typed.forget()
    })
  }

  /** False if the step has no more. */
  private async nextBeat(shown: Shown, step: Step): Promise<boolean> {
    const { polls } = this.tools
    const { beat, problem } = shown
    if (step.kind === 'question' && beat === BEATS.asked) {
      const poll = polls.shown ?? this.script.visitOf(shown.run, shown.number)?.poll
      if (poll?.phase === 'closed') {
        if (!hasKey(step)) return false
        this.show({ beat: BEATS.told }, poll)
      } else if (polls.shown) await polls.advance()
      else await this.goTo(shown.number, 'forwards')
    } else if (step.kind === 'problem' && problem) {
      if (!shown.commonest) await this.closeProblem(step, problem.ballot)
      else if (beat < problem.lastBeat) this.show({ beat: beat + 1 })
      else return false
    } else return false
    return true
  }

  private async closeProblem(step: StepOf<'problem'>, ballot: number): Promise<void> {
    const { typed, solve, onClosed } = this.tools
    const worked = await solve(step.problem)
    this.show({ beat: BEATS.told })
    // A tab confirms this on the link that carried its answers, so none is still on its way.
    await this.publisher.heard
    const sheets = typed.to(ballot).map(([, { texts }]) => texts)
    if (this.shown) onClosed(this.shown, worked)
    this.show({ commonest: commonestOf(worked.questions, sheets) })
    typed.forget(ballot)
  }

  private async begin(step: StepOf<'lesson'>): Promise<void> {
    this.hasBegun = true
    const trouble = await this.lesson.start(step)
    if (trouble) this.show({ trouble })
  }

  private async goTo(number: number, way: 'forwards' | 'backwards' | 'afresh'): Promise<void> {
    const { shown, lecture } = this
    if (!shown || !lecture?.steps[number - 1]) return
    await this.leave()
    await this.enter(shown, lecture, number, way)
  }

  /** A step's own vote is not closed, so that it is still open if the teacher comes back. */
  private async leave(): Promise<void> {
    await this.lesson.stop()
    const { polls } = this.tools
    if (polls.shown && !polls.shown.step) await polls.dismiss()
  }

  private async enter(
    { run, id, title, steps, handouts }: Pick<Shown, 'run' | 'id' | 'title' | 'steps' | 'handouts'>,
    lecture: Lecture,
    number: number,
    way: 'forwards' | 'backwards' | 'afresh',
  ): Promise<void> {
    const step = lecture.steps[number - 1] as Step
    // The teacher may have shown its key from another device.
    const wasTold =
      step.kind === 'question' && handouts[number - 1] === idOfStep(forStudents(step, true))
    const visit = this.script.visitOf(run, number) ?? (wasTold ? { beat: BEATS.told } : undefined)
    const earlier: Visit | undefined = way === 'afresh' ? undefined : visit
    const { poll = null, ...place } = earlier ?? (await this.firstVisit(step, number))
    if (place.problem && place.commonest)
      place.beat = way === 'backwards' ? place.problem.lastBeat : BEATS.told
    delete place.trouble
    this.hasBegun = way === 'backwards'
    const begins = step.kind === 'lesson' && !this.hasBegun
    this.publisher.publish(
      { ...place, run, id, title, steps, number, step, handouts },
      lecture,
      poll,
      begins,
    )
    if (begins) await this.begin(step)
  }

  private async firstVisit(step: Step, number: number): Promise<Visit> {
    const { polls, solve } = this.tools
    const beat = BEATS.asked
    if (step.kind === 'question') {
      const ballot = polls.nextBallot()
      return {
        beat,
        poll: { ...inPlainWords(step), tallies: [], ballot, phase: 'voting', step: number },
      }
    }
    if (step.kind !== 'problem') return { beat }
    const { questions, steps } = await solve(step.problem)
    const lastBeat = BEATS.told + steps.length + 1
    return { beat, problem: { ballot: polls.nextBallot(), questions: questions.length, lastBeat } }
  }

  /** Changes something within the step. */
  private show(change: Partial<Shown>, poll = this.tools.polls.shown): void {
    const { shown, lecture, step } = this
    if (shown && lecture && step)
      this.publisher.publish({ ...shown, ...change, step }, lecture, poll)
  }

  /** The vote moves on by its own commands too. */
  private noteVote(): void {
    const { shown, script } = this
    const poll = this.tools.polls.shown
    if (!shown || !this.lecture || poll?.step !== shown.number) return
    script.note(shown.run, shown.number, { beat: shown.beat, poll })
  }

  /** A reload calls a lesson off, unless the groups' own hosts are playing it. */
  private get isCalledOff(): boolean {
    return !this.hasBegun && this.tools.groups() === null
  }

  private get shown(): Shown | null {
    return unlessEnded(this.member.classState(ShownStep))
  }

  private move(change: (shown: Shown, step: Step) => Promise<void> | void): Promise<void> {
    return this.inTurn('move a lecture on', async () => {
      const { shown, step } = this
      if (!shown) throw new Error('No lecture is on the screens.')
      if (!step) throw new Error(ELSEWHERE)
      await change(shown, step)
    })
  }

  private async inTurn(action: string, change: () => Promise<void>): Promise<void> {
    const { member } = this
    requireTeacher(member, action)
    const done = this.queue.then(async () => {
      await until(member, JOINING_MS, () => member.room.settings.synced && member.roster.isHost)
      member.room.host.require(action)
      await change()
    })
    this.queue = done.catch(() => undefined)
    await done
    await this.publisher.heard
  }
}

/** `action` finishes the sentence "Only the teacher can…". */
export function requireTeacher({ roster }: Member, action: string): void {
  if (!roster.self.teacher) throw new Error(`Only the teacher can ${action}.`)
}
