// The record as the teacher reads it: by student, and by question.

import type { Cell } from '../../../formats/csv'
import { groupBy } from '../../../helpers/collections'
import { dayOf, hourOf, type Answer, type Entries, type Question } from './entries'

export interface StudentRow {
  person: string
  name: string
  /** When they were first seen on each day. */
  came: number[]
  answered: number
  right: number
  wrong: number
  decisions: { right: number; wrong: number }
  mistakes: string[]
  passed: string[]
  /** For each of the record's questions. */
  answers: (Answer | null)[]
}

export interface QuestionRow {
  /** It counts from 1, in the order asked. */
  number: number
  at: number
  title: string
  answered: number
  right: number
  wrong: number
  commonestWrong: string | null
}

export interface ClassRecord {
  /** By name. */
  students: StudentRow[]
  /** The largest share of wrong answers first. */
  questions: QuestionRow[]
}

function totalsOf(answers: (Answer | null)[]): Pick<StudentRow, 'answered' | 'right' | 'wrong'> {
  const count = (right: boolean): number => answers.filter((one) => one?.right === right).length
  return { answered: answers.filter(Boolean).length, right: count(true), wrong: count(false) }
}

function rowOf({ at, title, answers }: Question, index: number): QuestionRow {
  const wrong = Object.values(answers).filter(({ right }) => right === false)
  const [commonest] = [...groupBy(wrong, ({ text }) => text)].sort(
    ([, a], [, b]) => b.length - a.length,
  )
  const totals = totalsOf(Object.values(answers))
  return { number: index + 1, at, title, ...totals, commonestWrong: commonest?.[0] ?? null }
}

export function recordOf({ students, questions }: Entries): ClassRecord {
  const rows = Object.entries(students).map(([person, student]): StudentRow => {
    const answers = questions.map((question) => question.answers[person] ?? null)
    const { right, wrong } = student.decisions
    return { ...student, person, decisions: { right, wrong }, answers, ...totalsOf(answers) }
  })
  const share = ({ wrong, answered }: QuestionRow): number => wrong / Math.max(1, answered)
  const record = {
    students: rows.sort((a, b) => a.name.localeCompare(b.name)),
    questions: questions.map(rowOf).sort((a, b) => share(b) - share(a) || b.wrong - a.wrong),
  }
  return JSON.parse(JSON.stringify(record)) as ClassRecord
}

/** It begins with a word, or a spreadsheet would make a date of "3-4" and a time of "3:25". */
function cellOf(answer: Answer | null): Cell {
  if (!answer) return null
  const verdict = answer.right === null ? 'chose' : answer.right ? 'right' : 'wrong'
  const changed = answer.first !== undefined && answer.first !== answer.text
  return `${verdict}: ${answer.text}${changed ? ` (at first: ${answer.first})` : ''}`
}

/** The date is that of the student's latest class. */
export function studentTable({ students, questions }: ClassRecord): Cell[][] {
  const asked = questions.toSorted((a, b) => a.number - b.number)
  const header = [
    ...['Name', 'Date', 'Arrived', 'Days present', 'Answered', 'Right', 'Wrong'],
    ...['Right by hand', 'Wrong by hand', 'Mistakes by hand', 'Exercises passed'],
    ...asked.map(({ number, title }) => `Q${number} ${title}`),
  ]
  const rows = students.map(({ name, came, decisions, ...row }) => [
    ...[name, dayOf(came.at(-1) ?? 0), hourOf(came.at(-1) ?? 0), came.length],
    ...[row.answered, row.right, row.wrong, decisions.right, decisions.wrong],
    ...[row.mistakes.join(' | '), row.passed.join(' | '), ...row.answers.map(cellOf)],
  ])
  return [header, ...rows]
}

export function questionTable({ questions }: ClassRecord): Cell[][] {
  return [
    ['Question', 'Date', 'Answered', 'Right', 'Wrong', 'Commonest wrong answer'],
    ...questions.map(({ number, title, at, answered, right, wrong, commonestWrong: text }) => [
      ...[`Q${number} ${title}`, dayOf(at), answered, right, wrong],
      cellOf(text === null ? null : { text, right: false }),
    ]),
  ]
}
