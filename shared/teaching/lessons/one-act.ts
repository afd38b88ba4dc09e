// The two kinds of lesson that have a single act. It has the lesson's id.

import type { Act, Lesson } from './lesson'

/** `act` is the act's title. */
type OneAct<C> = Omit<Lesson<C>, 'kind' | 'acts'> & Pick<Act<C>, 'why' | 'play'> & { act: string }

export function walkThroughLesson<C>({ act, why, play, ...lesson }: OneAct<C>): Lesson<C> {
  return { ...lesson, kind: 'walk-through', acts: [{ id: lesson.id, title: act, why, play }] }
}

/** A lab's second lesson by hand needs an `id` of its own. */
export function byHandLesson<C>(
  lesson: Omit<OneAct<C>, 'id' | 'tabs'> & { id?: string },
): Lesson<C> {
  return { ...walkThroughLesson({ id: 'by-hand', ...lesson, tabs: 3 }), kind: 'by hand' }
}
