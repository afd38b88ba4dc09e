import { CHECKS } from '../course'
import type { Note, Verdict } from '../protocol/trace'
import { Witness } from '../runtime/room/witness'
import type { SimulatedRoom, SimulatedTab } from './simulated-room'

interface Failure {
  check: string
  message: string
}

/**
 * Collects a run's failed checks in two ways: as the hosts reported them live, and by judging the
 * complete trace, which also has the last notes of dead tabs.
 */
export class Referee {
  /** What a host has told the room at some time. */
  readonly reported: (Failure & { epoch?: number })[] = []
  private readonly witness = new Witness({ nameOf: (id) => id.toUpperCase(), sharedClock: true })
  private readonly runs = new Map<string, { lab: string; notes: Note[] }>()

  private stopped = false

  constructor(room: SimulatedRoom) {
    const follow = ({ member: { room } }: SimulatedTab): void =>
      void room.monitor.traffic.on(
        () => room.host.isHost && this.hear(room.monitor.digest.verdicts),
      )
    room.tabs.forEach(follow)
    room.joined.on(follow)
    room.goneChanged.on((id, gone) => this.stopped || this.witness.setGone(id, gone))
    room.observe((event) => {
      if (this.stopped) return
      this.witness.see(event)
      if (event.kind !== 'note') return
      const key = `${event.lab} ${event.epoch}`
      const run = this.runs.get(key) ?? { lab: event.lab, notes: [] }
      this.runs.set(key, run)
      run.notes.push(event)
    })
  }

  /** Call this before causing an anomaly on purpose. What was seen so far still counts. */
  stop(): void {
    this.stopped = true
  }

  /** `judged` counts each check's cases. */
  conclude(): { failures: Failure[]; judged: Record<string, number> } {
    const failures: Failure[] = [...this.reported]
    const judged: Record<string, number> = {}
    for (const { lab, notes } of this.runs.values()) {
      const evidence = this.witness.evidence(notes)
      for (const check of CHECKS.filter((candidate) => candidate.lab === lab)) {
        const { violation, judged: cases } = check.judge(evidence)
        judged[check.id] = (judged[check.id] ?? 0) + cases
        if (violation) failures.push({ check: check.id, message: violation.message })
      }
    }
    return { failures, judged }
  }

  private hear(verdicts: Verdict[]): void {
    for (const { check, violation } of verdicts) {
      if (!violation || this.stopped) continue
      const { message, epoch } = violation
      const known = this.reported.some((old) => old.check === check && old.epoch === epoch)
      if (!known) this.reported.push({ check, message, epoch })
    }
  }
}
