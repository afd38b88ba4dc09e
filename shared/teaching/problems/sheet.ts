// One run of a problem through the textbook files, written down step by step.

import { quote } from '../../formats/input-error'
import type { Form, Value } from './forms'
import { PROBLEM_LIMITS, requireAtMost, type Given } from './given'
import { findNames } from './notation'
import type { Drawing } from './picture'

export interface Step extends Drawing {
  /** What happens, in the teacher's names. */
  what: string
  rule: string
  /** The rule with the numbers put in, such as "max(2, 4) + 1 = 5". */
  sum?: string
  /** The state after it. */
  state: string
}

export interface Question<T extends Value = Value> {
  /** In its standard spelling, such as "vector e". */
  ask: string
  prompt: string
  form: Form<T>
  answer: T
  /** The steps that lead to the answer, in order. The last gives it. */
  steps: number[]
  /** The place in the picture at which the answer is typed. */
  at?: string
  /** What the question itself draws, such as its cut. */
  shows?: Drawing
  /** The first step that a wrong answer disagrees with, if that need not be the last. */
  astray?(wrong: T): number | undefined
}

/** By the words that an ask begins with. Each is given the rest of the ask. */
export type Asks = Record<string, (rest: string) => Question | Question[]>

/** The marker works a problem again as a student may have. The solution itself is never worked so. */
export interface Attempt {
  mistake?: string
  /** The steps at which it is made, if it is not made throughout. */
  onlyAt?: ReadonlySet<number>
  /** The student's answers, by ask. */
  answers?: ReadonlyMap<string, Value>
  /** For a problem that is wanted only for its picture. */
  needsNoAsk?: boolean
}

export class Sheet<Mistake extends string = string> {
  /** Textbooks differ, so a solution says what it takes for granted. */
  readonly conventions: string[] = []
  readonly steps: Step[] = []
  /** `typed` is the ask as the teacher wrote it. */
  readonly questions: (Question & { typed: string })[] = []
  /** The mistakes that this problem gives room for, with the steps. The marker tries no others. */
  readonly pitfalls = new Map<string, Set<number>>()

  constructor(
    private readonly given: Given,
    private readonly attempt: Attempt = {},
  ) {}

  /** Returns the step's number. */
  step(step: Step): number {
    return this.steps.push(step) - 1
  }

  /** The numbers of all steps so far. */
  get allSteps(): number[] {
    return [...this.steps.keys()]
  }

  makes(mistake: Mistake): boolean {
    const step = this.steps.length
    this.pitfalls.set(mistake, (this.pitfalls.get(mistake) ?? new Set<number>()).add(step))
    return this.attempt.mistake === mistake && (this.attempt.onlyAt?.has(step) ?? true)
  }

  /** The value to go on with: the student's own answer to that ask, or else the one worked out. */
  carry<T extends Value>(ask: string, worked: T): T {
    return (this.attempt.answers?.get(ask) as T | undefined) ?? worked
  }

  answer(asks: Asks): void {
    const beginnings = Object.keys(asks).sort((a, b) => b.length - a.length)
    let count = 0
    this.given.each('ask', (typed) => {
      requireAtMost(++count, PROBLEM_LIMITS.asks, 'asks')
      const text = typed.replace(/ ?\?$/, '')
      const words = beginnings.find((one) =>
        new RegExp(`^${one.replace(' ', '[ -]')}(?![\\p{L}\\d])`, 'iu').test(text),
      )
      const made = words && asks[words]?.(text.slice(words.length).trim())
      if (!made)
        throw new Error(`This kind cannot ask ${quote(text)}. Try ${Object.keys(asks).join(', ')}.`)
      if (!Array.isArray(made)) this.questions.push({ ...made, typed })
      else this.questions.push(...made.map((question) => ({ ...question, typed: question.ask })))
      requireAtMost(this.questions.length, PROBLEM_LIMITS.answers, 'answers')
    })
    if (count === 0 && !this.attempt.needsNoAsk)
      throw this.given.lacks(`a line such as “ask: ${Object.keys(asks)[0]}”`)
  }
}

/** For an ask that takes nothing after its own words. */
export function plainAsk(question: () => Question): Asks[string] {
  return (rest) => {
    if (rest) throw new Error(`This ask takes nothing more, but ${quote(rest)} follows it.`)
    return question()
  }
}

/** For steps that are written only if an ask needs them, and then only once. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined
  return () => (made ??= make())
}

/** For an ask about any number of names. With none, or with “all”, it asks about each. */
export function askOfEach(
  names: readonly string[],
  what: string,
  question: (name: string) => Question,
): Asks[string] {
  return (rest) => {
    const isAll = !names.includes(rest) && /^(all)?$/i.test(rest)
    const questions = (isAll ? names : findNames(rest, names, what)).map(question)
    if (questions.length === 0) throw new Error(`Name the ${what}.`)
    return (questions.length === 1 && questions[0]) || questions
  }
}
