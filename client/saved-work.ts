// Saves a tab's lab state across a reload, since all tabs that hold it may reload at once.
// A change of group goes the same way.

import type { Profile } from '../shared/protocol/basics'
import type { Rules, Teaching } from '../shared/protocol/breakout'
import type { SavedProcess, SavedState } from '../shared/protocol/saved-state'
import type { Welcome } from '../shared/protocol/signaling'
import type { Settings } from '../shared/protocol/watch'
import { LacksClassWork } from '../shared/runtime/room/class-away'
import { DEFAULTS } from '../shared/runtime/room/settings-merge'
import { student } from '../shared/workshop/live/student'
import {
  classRules,
  classSettings,
  savedWork,
  workSetAside,
  type SavedWork,
  type Slot,
} from './storage'

const groupOf = ({ group }: Profile): string | undefined => group && `${group.plan} ${group.name}`
const isPersonal = ({ algorithm }: SavedProcess): boolean => algorithm === student.name

/** Storage holds only a few megabytes, so the largest states are dropped until the rest fit. */
export function saveWork(room: string, self: Profile, saved: SavedState): void {
  const [seat, group] = [self.seat, groupOf(self)]
  saved.processes = saved.processes
    .map((entry) => ({ entry, chars: JSON.stringify(entry).length }))
    .sort((a, b) => a.chars - b.chars)
    .map(({ entry }) => entry)
  while (!savedWork(room).write({ version: 1, seat, saved, group }))
    if (!saved.processes.pop()) return
}

/** While the class is in groups no student has its settings, so the teacher's browser keeps them. */
export function keepClassSettings({ plan, settings }: Teaching): void {
  const isNeeded = plan.size !== null && settings
  classSettings.write(isNeeded ? { version: 1, plan: plan.number, settings } : undefined)
}

/** A restarted server has no rules until the teacher is back, so a student's tab keeps the latest. */
export function latestRules({ group }: Profile, heard: Rules): Rules {
  if (!group) return heard
  const kept = classRules.read()
  if (kept?.plan === group.plan && kept.rules.revision > heard.revision) return kept.rules
  classRules.write({ version: 1, plan: group.plan, rules: heard })
  return heard
}

/** Nothing, if the room has ended with its last tab or this tab has another seat now. */
export function takeWork(
  room: string,
  { self, peers, teaching }: Pick<Welcome, 'self' | 'peers' | 'teaching'>,
): SavedState | undefined {
  const last = take(savedWork(room), self.seat)
  const own = last?.saved.processes ?? []
  if (self.teacher && teaching.plan.size !== null) {
    const settings = teachersSettings(teaching, last?.saved.settings)
    const options = { ...settings.options, ...(!last && { [LacksClassWork.key]: true }) }
    return { settings: { ...settings, options }, processes: own }
  }
  if (last && last.group === groupOf(self)) {
    // A teacher who is waiting for the students to bring the work back is not the room's last tab.
    const isWaiting = self.teacher && last.saved.settings?.options[LacksClassWork.key]
    return self.group || peers.length > 0 || isWaiting ? last.saved : undefined
  }

  // The student's own code goes along. The class's work waits until the class is together again.
  if (last && !last.group) workSetAside(room).write(last)
  const waiting = self.group ? undefined : take(workSetAside(room), self.seat)?.saved
  const shared = waiting?.processes.filter((entry) => !isPersonal(entry)) ?? []
  return { settings: waiting?.settings ?? null, processes: [...shared, ...own.filter(isPersonal)] }
}

function take(slot: Slot<SavedWork>, seat: string): SavedWork | undefined {
  const stored = slot.read()
  slot.write(undefined)
  return stored?.seat === seat ? stored : undefined
}

/** The latest copy. With none, the plan still has the resets, which the waiting work must match. */
function teachersSettings({ plan, settings }: Teaching, saved?: Settings | null): Settings {
  const kept = classSettings.read()
  const copies = [saved, settings, kept?.plan === plan.number ? kept.settings : undefined]
  const [latest] = copies.flatMap((copy) => copy ?? []).sort((a, b) => b.revision - a.revision)
  return latest ?? { ...DEFAULTS, epochs: plan.epochs ?? {} }
}
