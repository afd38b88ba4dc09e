// A student's answers to one problem. An answer is marked when it is checked, not at each key.

import { mark, type Mark } from '../../../shared/teaching/problems/marking'
import type { Worked } from '../../../shared/teaching/problems/solve'
import { answersTo, forgetAnswers, keepAnswer } from '../../kept/problems'
import { markDone } from '../../kept/study'

export const LONGEST_ANSWER = 6_000

export class Answers {
  typed = $state<string[]>([])
  private checked = $state<string[]>([])
  private readonly marked: Mark[]

  constructor(private readonly worked: Worked) {
    const kept = answersTo(worked.source)
    this.typed = worked.questions.map((_, index) => kept[index]?.typed ?? '')
    this.checked = worked.questions.map((_, index) => kept[index]?.checked ?? '')
    this.marked = $derived(mark(worked, this.checked))
  }

  /** An answer that has been changed since it was checked has no mark. */
  get marks(): Mark[] {
    return this.marked.map((mark, index) =>
      this.typed[index] === this.checked[index] ? mark : { verdict: 'blank' },
    )
  }

  type(index: number, text: string): void {
    this.typed[index] = text
    this.keep(index)
  }

  /** False if it was checked already. */
  check(index: number): boolean {
    if (this.checked[index] === this.typed[index]) return false
    this.checked[index] = this.typed[index] ?? ''
    this.keep(index)
    if (this.marked.every(({ verdict }) => verdict === 'right'))
      markDone(`problem/${this.worked.kind.id}`)
    return true
  }

  clear(): void {
    this.typed = this.typed.map(() => '')
    this.checked = [...this.typed]
    forgetAnswers(this.worked.source)
  }

  private keep(index: number): void {
    const [typed = '', checked = ''] = [this.typed[index], this.checked[index]]
    keepAnswer(this.worked.source, index, { typed, checked })
  }
}
