import type { Check } from '../checks/check'
import type { Verdict } from '../protocol/trace'
import { Judge } from '../runtime/room/judge'
import type { Timeline } from './timeline'

/** What the checks would have said when only the first `count` events had happened. */
export function verdictsAt(timeline: Timeline, count: number, checks: readonly Check[]): Verdict[] {
  const events = timeline.moments.slice(0, count).map(({ event }) => event)
  const epochs = new Map<string, number>()
  for (const { lab, epoch } of events) epochs.set(lab, Math.max(epoch, epochs.get(lab) ?? 0))
  const world = { nameOf: (id: string) => timeline.nameOf(id), sharedClock: false }
  const judge = new Judge(checks, (lab) => epochs.get(lab) ?? 0, world, Infinity)
  for (const event of events) judge.observe(event)
  return judge.verdicts()
}
