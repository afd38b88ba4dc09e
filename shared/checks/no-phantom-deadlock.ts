import { ClaimChanged, DeadlockFound, StateRecorded } from '../protocol/notes/snapshot'
import { byNode, type Check } from './check'

/** A tab that is said to block another must have held or wanted that lock as it recorded. */
export const noPhantomDeadlock: Check = {
  id: 'no-phantom-deadlock',
  lab: 'snapshot',
  title: 'Every deadlock that a snapshot reports is real',
  judge({ notes, nameOf }) {
    const found = notes(DeadlockFound)
    const records = new Map(notes(StateRecorded).map((n) => [`${n.data.snapshot} ${n.node}`, n]))
    const claims = byNode(notes(ClaimChanged))
    for (const deadlock of found) {
      for (const { waiter, lock, on } of deadlock.data.cycle) {
        const record = records.get(`${deadlock.data.snapshot} ${on}`)
        if (!record) continue
        const last = claims.get(on)?.findLast((n) => n.seq < record.seq && n.data.lock === lock)
        if (last?.data.state !== 'released') continue
        const message =
          `A phantom deadlock: ${nameOf(waiter)} is said to wait for ${nameOf(on)}, ` +
          `which had already let go of the ${lock} lock.`
        return { judged: found.length, violation: { message, events: [last, record, deadlock] } }
      }
    }
    return { judged: found.length }
  },
}
