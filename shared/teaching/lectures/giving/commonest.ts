import { groupBy } from '../../../helpers/collections'
import { shorten } from '../../../helpers/wording'
import { tidied } from '../../problems/marking'
import type { Question } from '../../problems/sheet'
import type { Commonest } from './shown'

const MOST_SHOWN = 4
export const ANSWER_CHARS = 120

/** In its standard spelling. So equal answers count together, and no student's own words are shown. */
export function spelt({ form, answer }: Question, typed: string): string | undefined {
  try {
    return shorten(form.write(form.read(tidied(typed), answer)), ANSWER_CHARS)
  } catch {
    return undefined
  }
}

/** `sheets` has each student's answers to all the questions. */
export function commonestOf(questions: readonly Question[], sheets: string[][]): Commonest {
  return questions.map((question, index) => {
    const typed = sheets.map((texts) => texts[index] ?? '').filter(tidied)
    const read = typed.flatMap((text) => spelt(question, text) ?? [])
    const answers = [...groupBy(read, (answer) => answer)]
      .map(([answer, alike]): [string, number] => [answer, alike.length])
      .sort(([a, many], [b, others]) => others - many || (a < b ? -1 : 1))
      .slice(0, MOST_SHOWN)
    return { answers, answered: typed.length, unreadable: typed.length - read.length }
  })
}
