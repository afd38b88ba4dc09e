// Students for a rehearsal. They vote, answer problems and take their turns, and are often wrong.

import { Random } from '../helpers/random'
import type { PeerId } from '../protocol/basics'
import { every, type Cancel } from '../runtime/environment'
import { BEATS, ShownStep } from '../teaching/lectures/giving/shown'
import type { Kind } from '../teaching/problems/kind'
import { solve } from '../teaching/problems/solve'
import type { SimulatedRoom, SimulatedTab } from './simulated-room'

const THINKING_MS = 400
/** How likely a student is to have made up their mind after that long. */
const READY = 0.25
const KNOWS = 0.5
const DECIDES_RIGHTLY = 0.85

/** Plays every tab but the teacher's, and any for which `isPlayed` says that a person does. */
export function simulateStudents(
  room: SimulatedRoom,
  kinds: readonly Kind[],
  isPlayed: (id: PeerId) => boolean = () => false,
): Cancel {
  const random = new Random(1)
  const [teacher] = room.tabs

  function vote({ cohort }: SimulatedTab): void {
    const poll = cohort.poll.shown()
    if (poll?.phase !== 'voting' || poll.own !== null) return
    const right = rightAnswer(poll.lab, poll.lesson)
    const guess = random.pick([...poll.answers.keys()])
    cohort.poll.vote(right >= 0 && random.chance(KNOWS) ? right : guess)
  }

  /** Or -1 if there is none. */
  function rightAnswer(lab?: string, lesson?: string): number {
    if (lab)
      return Object.values(room.course.lessonOf(lab, lesson).question?.answers ?? {}).indexOf(null)
    const { whole, shown } = teacher?.cohort.lecture ?? {}
    const step = whole?.()?.steps[(shown?.()?.step ?? 0) - 1]
    return (step?.kind === 'question' ? step.key?.right : null) ?? -1
  }

  function answer({ member, cohort }: SimulatedTab): void {
    const { step, beat } = member.classState(ShownStep) ?? {}
    const isOpen = cohort.lecture.shown() && step?.kind === 'problem' && beat === BEATS.asked
    if (!isOpen || cohort.lecture.answers().own) return
    const worked = solve(kinds, step.problem)
    const mistake = random.chance(KNOWS)
      ? undefined
      : random.pick(Object.keys(worked.kind.mistakes))
    let { questions } = worked
    try {
      questions = solve(kinds, step.problem, { mistake }).questions
    } catch {
      // That mistake leads nowhere, so the student notices it.
    }
    cohort.lecture.answer(questions.map(({ form, answer }) => form.write(answer)))
  }

  function takePart({ member, cohort }: SimulatedTab): void {
    if (cohort.lessons.shown()?.turn?.tab === member.id) cohort.lessons.act()
    const { offered } = member.pacing
    if (!offered) return
    const { right, choices } = offered.decision
    const guess = random.pick([...choices.keys()])
    cohort.byHand.decide(offered.id, random.chance(DECIDES_RIGHTLY) ? right : guess)
  }

  return every(room.time, THINKING_MS, () => {
    for (const tab of room.tabs) {
      const { id, ended, paused } = tab.member
      if (tab === teacher || isPlayed(id) || ended || paused || !random.chance(READY)) continue
      vote(tab)
      answer(tab)
      takePart(tab)
    }
  })
}
