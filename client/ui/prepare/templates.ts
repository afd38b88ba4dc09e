// What the editor's buttons put into a lecture.

import { COURSE } from '../../../shared/cohort'
import { EXERCISES } from '../../../shared/labs/exercises'
import { KINDS } from '../../../shared/labs/problems'
import { makeProblem } from '../../../shared/teaching/problems/solve'
import { LABS } from '../../labs'
import { randomSeed } from '../practice/address'

export const NEW_LECTURE = `# A new lecture

What the class will be able to do by the end.

<!-- A note like this one is only on your own screen. -->
`

export const SLIDE = `## A heading

What to say.`

export const QUESTION = `## What do you expect?

- [ ] A wrong answer
  > Why it is wrong.
- [x] The right answer
  > Why it is right.`

export interface Template {
  group?: string
  title: string
  text(): string
}

const block = (kind: string, content: string): string => `\`\`\`${kind}\n${content.trim()}\n\`\`\``

/** The kinds of step for which there is something to choose. */
export const CHOICES: Record<string, Template[]> = {
  Problem: KINDS.map((kind) => ({
    title: kind.title,
    text: () => `## ${kind.title}\n\n${block('problem', makeProblem(kind, randomSeed(), 1))}`,
  })),
  Lesson: LABS.flatMap((lab) =>
    COURSE.lessons
      .filter((lesson) => lesson.lab === lab.id)
      .map(({ id, title, kind }) => ({
        group: lab.title,
        title: `${title} (${kind})`,
        text: () => block('lesson', `${lab.id}/${id}`),
      })),
  ),
  Lab: LABS.map(({ id, title, tryThis, topic }) => ({
    group: topic,
    title,
    text: () => `## ${title}\n\n${tryThis}\n\n${block('lab', id)}`,
  })),
  Exercise: EXERCISES.map(({ id, title }) => ({
    title,
    text: () => `## ${title}\n\nYour own task, if you have one.\n\n${block('exercise', id)}`,
  })),
}
