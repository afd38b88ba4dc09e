// What the clicker's buttons do just now. Clicker.svelte only turns keys into these.

import type { PageTab } from '../page-tab.svelte'
import { isLessonOn } from './lesson-on'

export type Click = 'next' | 'back' | 'discuss'

const givesLecture = ({ member, cohort }: PageTab): boolean =>
  Boolean(member.roster.self.teacher) && cohort.lecture.whole() !== null

/** Whether this tab has something on the screens that the clicker moves through. */
export function isTeaching(tab: PageTab): boolean {
  if (givesLecture(tab)) return true
  // A lecture's vote waits for the teacher, whoever stands in.
  const poll = tab.cohort.poll.shown()
  return tab.member.room.host.isHost && (isLessonOn(tab) || (poll !== null && !poll.step))
}

export function click(tab: PageTab, button: Click): unknown {
  const { lecture, lessons, poll } = tab.cohort
  if (button !== 'discuss') return (givesLecture(tab) ? lecture : lessons)[button]()
  return poll.shown()?.phase === 'voting' && poll.discuss()
}
