// What the clicker's buttons do just now. Clicker.svelte only turns keys into these.

import type { PageTab } from '../page-tab.svelte'
import { isLessonOn } from './lesson-on'

export type Click = 'next' | 'back' | 'discuss'

/** Whether this tab has something on the screens that the clicker moves through. */
export function isTeaching(tab: PageTab): boolean {
  return tab.member.room.host.isHost && (isLessonOn(tab) || tab.cohort.poll.shown() !== null)
}

export function click({ cohort: { lessons, poll } }: PageTab, button: Click): unknown {
  if (button === 'next') return lessons.next()
  if (button === 'back') return lessons.back()
  return poll.shown()?.phase === 'voting' && poll.discuss()
}
