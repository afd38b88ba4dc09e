import type { PeerId } from '../../../shared/protocol/basics'
import { ShownPoll } from '../../../shared/teaching/votes/poll'
import type { PageTab } from '../page-tab.svelte'

/**
 * How many people could answer: those here, those whose phones sleep, and those in groups. One who
 * answered and left counts too, since their answer does.
 */
export function countStudents(tab: PageTab): number {
  const votes = (id: PeerId): boolean => !tab.profileOf(id)?.teacher && !tab.profileOf(id)?.guest
  const { roster, room } = tab.member
  const here = [...tab.everyone, ...room.statuses.asleep()].filter(votes)
  const inGroups = tab.teachesGroups ? tab.cohort.host.overview() : []
  const ballot = tab.classState(ShownPoll)?.ballot
  const voters = room.answers.known.filter(([, answers]) =>
    answers.some(({ kind, to }) => kind === 'vote' && to === ballot),
  )
  return new Set([
    ...here.map((id) => roster.personOf(id)),
    ...inGroups.flatMap(({ students }) => students.map(({ person }) => person)),
    ...voters.map(([person]) => person),
    ...(ballot === undefined ? tab.live(tab.cohort.lecture.answerers) : []),
  ]).size
}
