// Where a lecture's step is shown.

import type { Cohort } from '../../../shared/cohort'
import { ShownLab } from '../../../shared/runtime/commands/host'
import type { Course } from '../../../shared/teaching/course'
import {
  LECTURE_PAGE,
  ShownStep,
  unlessEnded,
  type Shown,
} from '../../../shared/teaching/lectures/giving/shown'
import type { Step, StepOf } from '../../../shared/teaching/lectures/lecture'
import { ShownPoll } from '../../../shared/teaching/votes/poll'
import { ClassRun, OnTheWall, WORKSHOP } from '../../../shared/teaching/workshop/live/options'
import type { PageTab } from '../page-tab.svelte'
import { route } from '../route.svelte'
import { SUBJECTS } from '../subjects'

export const stepOn = (tab: PageTab): Shown | null => unlessEnded(tab.classState(ShownStep))

/** For a step that takes the class somewhere else. A lesson has a page only while it plays. */
export function placeOf(step: Step, course: Course): { page?: string; title: string } | undefined {
  if (step.kind === 'lesson')
    return { title: `Lesson: ${course.lessonOf(step.lab, step.lesson).title}` }
  if (step.kind === 'lab')
    return { page: step.lab, title: `Lab: ${SUBJECTS.find(({ id }) => id === step.lab)?.title}` }
  if (step.kind !== 'exercise') return undefined
  const exercise = course.workshop.exercises.find(({ id }) => id === step.exercise)
  return { page: WORKSHOP, title: `In the workshop: ${exercise?.title}` }
}

/** The wall follows the teacher to a lab, and shows an exercise's task until there is code to show. */
export function stepOnWall(tab: PageTab): Shown | null {
  const shown = stepOn(tab)
  const poll = tab.classState(ShownPoll)
  if (!shown || poll) return poll?.step ? shown : null
  const page = route.lab ?? tab.classState(ShownLab).lab
  const hasCode = tab.option(ClassRun) !== null || tab.option(OnTheWall) !== null
  const isTask = page === WORKSHOP && shown.step.kind === 'exercise' && !hasCode
  return page === LECTURE_PAGE || isTask ? shown : null
}

/** The teacher's own task for an exercise. It holds after the lecture has gone on, as homework. */
export function exerciseStep({ lecture }: Cohort, id: string): StepOf<'exercise'> | undefined {
  const { steps = [] } = lecture.soFar() ?? {}
  const set = steps
    .filter((step) => step.kind === 'exercise')
    .filter(({ exercise }) => exercise === id)
  return set.findLast(({ title }) => title === lecture.shown()?.title) ?? set.at(-1)
}
