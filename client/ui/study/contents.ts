// All that there is to study, by topic and lab.

import { COURSE } from '../../../shared/cohort'
import { groupBy } from '../../../shared/helpers/collections'
import { EXERCISES } from '../../../shared/labs/exercises'
import { KINDS } from '../../../shared/labs/problems'
import type { Lecture, Step } from '../../../shared/teaching/lectures/lecture'
import { LABS } from '../../labs'
import { kindOf } from '../practice/names'

export interface Item {
  /** Its place in the address, and the name under which it is marked as done. */
  name: string
  title: string
  kind: string
}

export interface Section {
  title: string
  summary: string
  items: Item[]
}

const exercisesOf = (lab?: string): Item[] =>
  EXERCISES.filter((exercise) => exercise.lab === lab).map(({ id, title }) => ({
    name: `exercise/${id}`,
    title,
    kind: 'exercise',
  }))

const itemsOf = (lab: string): Item[] => [
  ...COURSE.lessons
    .filter((lesson) => lesson.lab === lab)
    .map(({ id, title, kind }) => ({ name: `lesson/${lab}/${id}`, title, kind })),
  { name: `lab/${lab}`, title: 'Try it yourself', kind: 'lab' },
  ...KINDS.filter((kind) => kind.lab === lab).map(({ id, title }) => ({
    name: `problem/${id}`,
    title,
    kind: 'problem',
  })),
  ...exercisesOf(lab),
]

export const TOPICS: { topic: string; sections: Section[] }[] = [
  ...[...groupBy(LABS, ({ topic }) => topic)].map(([topic, labs]) => ({
    topic,
    sections: labs.map(({ id, title, summary }) => ({ title, summary, items: itemsOf(id) })),
  })),
  {
    topic: 'Your own algorithms',
    sections: [
      {
        title: 'Workshop',
        summary: 'Write an algorithm, and let the tester look for the run that breaks it.',
        items: exercisesOf(undefined),
      },
    ],
  },
]

export const itemsIn = (sections: Section[]): Item[] => sections.flatMap(({ items }) => items)

export const ITEMS = TOPICS.flatMap(({ sections }) => itemsIn(sections))

/** The item that a lecture's step opens, if any. */
export function itemOf(step: Step): string | undefined {
  if (step.kind === 'lesson') return `lesson/${step.lab}/${step.lesson}`
  if (step.kind === 'lab') return `lab/${step.lab}`
  if (step.kind === 'exercise') return `exercise/${step.exercise}`
  return step.kind === 'problem' ? `problem/${kindOf(step.problem)?.id}` : undefined
}

export function topicsOf({ steps }: Lecture): string[] {
  const names = steps.map(itemOf)
  const isCovered = ({ name }: Item): boolean => names.includes(name)
  return TOPICS.filter(({ sections }) => itemsIn(sections).some(isCovered)).map(
    ({ topic }) => topic,
  )
}
