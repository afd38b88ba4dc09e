import type { PeerId } from '../../../shared/protocol/basics'
import type { PageTab } from '../page-tab.svelte'

/** How many people could answer: those here, those whose phones sleep, and those in groups. */
export function countStudents(tab: PageTab): number {
  const votes = (id: PeerId): boolean => !tab.profileOf(id)?.teacher && !tab.profileOf(id)?.guest
  const { roster, room } = tab.member
  const tabs = [...tab.everyone, ...room.statuses.asleep()].filter(votes)
  return new Set(tabs.map((id) => roster.personOf(id))).size + tab.studentsInGroups
}
