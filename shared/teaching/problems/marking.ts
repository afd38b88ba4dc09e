// Marks a student's answers. To explain a wrong one, the problem is worked again: from the
// student's own earlier answers, and then with each usual mistake.

import { causeOf } from '../../protocol/decode'
import { isSame, type Value } from './forms'
import { plain } from './given'
import { once, type Attempt, type Question } from './sheet'
import { solve, type Worked } from './solve'

export type Mark =
  | { verdict: 'blank' | 'right' }
  | { verdict: 'unreadable'; cause: string }
  /** It is wrong only because an earlier answer is, and that has been counted. */
  | { verdict: 'carried' }
  /** `step` is the first at which it goes astray. */
  | { verdict: 'wrong'; step: number; mistake?: string }

/** An answer as a form reads it. A full stop at its end means nothing. */
export const tidied = (typed: string): string => plain(typed).replace(/(\S)\.$/, '$1')

/** `typed` has an answer for each question, in order. */
export function mark(worked: Worked, typed: readonly (string | undefined)[]): Mark[] {
  const { kind, source, questions, pitfalls } = worked
  const texts = questions.map((_, index) => tidied(typed[index] ?? ''))
  const answers = new Map<string, Value>()
  const unread = questions.map(({ ask, form, answer }, index): Mark | undefined => {
    if (!texts[index]) return { verdict: 'blank' }
    try {
      answers.set(ask, form.read(texts[index], answer))
      return undefined
    } catch (error) {
      return { verdict: 'unreadable', cause: causeOf(error) }
    }
  })
  const answered = new Set(
    questions.flatMap(({ ask, steps }) => (answers.has(ask) ? steps.slice(-1) : [])),
  )

  const runOf = (attempt: Attempt): (() => Worked | undefined) => {
    const run = once(() => ({ worked: tryToSolve({ ...attempt, answers }) }))
    return () => run().worked
  }
  const carried = runOf({})
  // A mistake may be made throughout, or be a slip at the very step that gives an answer.
  const suspects = [undefined, answered].flatMap((onlyAt) =>
    Object.entries(kind.mistakes).flatMap(([id, mistake]) => {
      const room = pitfalls.get(id)
      return room ? { mistake, room: onlyAt && room, run: runOf({ mistake: id, onlyAt }) } : []
    }),
  )
  // A student's numbers, or a wrong rule, can lead where the problem has no answer.
  function tryToSolve(attempt: Attempt): Worked | undefined {
    try {
      return solve([kind], source, attempt)
    } catch {
      return undefined
    }
  }

  function judge(question: Question, index: number): Mark {
    const { form, steps } = question
    const text = texts[index] ?? ''
    const fits = (answer?: Value): boolean => isSame(form.read(text, answer), answer)
    if (fits(question.answer)) return { verdict: 'right' }
    if (fits(carried()?.questions[index]?.answer)) return { verdict: 'carried' }
    const last = steps.at(-1) ?? 0
    const step = question.astray?.(form.read(text, question.answer)) ?? last
    const { mistake, run } =
      suspects.find(
        ({ room, run }) => (room?.has(last) ?? true) && fits(run()?.questions[index]?.answer),
      ) ?? {}
    if (!run) return { verdict: 'wrong', step }
    // A step that has an answer of its own is marked there.
    const parts = (at: number): boolean =>
      (at === last || !answered.has(at)) && run()?.steps[at]?.state !== carried()?.steps[at]?.state
    return { verdict: 'wrong', step: steps.find(parts) ?? step, mistake }
  }

  return questions.map((question, index) => unread[index] ?? judge(question, index))
}

/** An error that is carried forward costs nothing more. */
export const scoreOf = (marks: readonly Mark[]): number =>
  marks.filter(({ verdict }) => verdict === 'right' || verdict === 'carried').length

/** The steps towards one answer, without those that the student has shown that they know. */
export function hintsFor({ questions }: Worked, index: number, marks: readonly Mark[]): number[] {
  const known = new Set(
    questions.flatMap(({ steps }, other) => (marks[other]?.verdict === 'right' ? steps : [])),
  )
  const steps = questions[index]?.steps ?? []
  return steps.filter((step) => step === steps.at(-1) || !known.has(step))
}

/** For `Question.astray`: the step about the first name that is missing, extra or out of place. */
export function firstDifference(
  right: readonly string[],
  stepOf: (name: string) => number | undefined,
): (wrong: string[]) => number | undefined {
  return (wrong) => {
    const place = right.findIndex((name, index) => name !== wrong[index])
    const names = place < 0 ? [wrong[right.length]] : [right[place], wrong[place]]
    const steps = names.flatMap((name) => (name === undefined ? [] : (stepOf(name) ?? [])))
    return steps.length > 0 ? Math.min(...steps) : undefined
  }
}
