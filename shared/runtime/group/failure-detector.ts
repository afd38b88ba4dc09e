import type { PeerId } from '../../protocol/basics'
import type { Beat } from '../../protocol/group'
import { SUSPECT_MS, TICK_MS } from './timing'

/** A tab that we hear, as its last heartbeat described it. */
export interface Neighbour {
  number: number
  key: string
  members: readonly PeerId[]
  reach: readonly PeerId[]
  unsettled: boolean
  /** By its clock. */
  sentAt: number
  receivedAt: number
  suspectAt: number
  roundTripMs?: number
}

export class FailureDetector {
  readonly neighbours = new Map<PeerId, Neighbour>()
  private sweptAt?: number

  /** Returns false for a beat that a later one has overtaken. */
  hear(from: PeerId, beat: Beat, members: readonly PeerId[], now: number): boolean {
    const before = this.neighbours.get(from)
    if (before && beat.sentAt < before.sentAt) return false
    const { number, key, sentAt, echo } = beat
    const measuredMs = echo && Math.max(0, now - echo.sentAt - echo.heldMs)
    this.neighbours.set(from, {
      number,
      key,
      members,
      reach: beat.reach ?? members,
      unsettled: beat.unsettled ?? false,
      sentAt,
      receivedAt: now,
      suspectAt: now + SUSPECT_MS,
      roundTripMs: smooth(before?.roundTripMs, measuredMs),
    })
    return true
  }

  /** Drops the tabs that have been silent too long, and says whether there were any. */
  sweep(now: number): boolean {
    // While this tab was busy or asleep it could not listen, so that silence is nobody's fault.
    const lateMs = now - (this.sweptAt ?? now) - TICK_MS
    const excusedMs = lateMs > 2 * TICK_MS ? lateMs : 0
    this.sweptAt = now
    const before = this.neighbours.size
    for (const [id, neighbour] of this.neighbours) {
      neighbour.suspectAt = Math.min(now + SUSPECT_MS, neighbour.suspectAt + excusedMs)
      if (now >= neighbour.suspectAt) this.neighbours.delete(id)
    }
    return this.neighbours.size < before
  }
}

/** Falls at once and rises slowly: one busy moment says little about the link. */
function smooth(before: number | undefined, measured: number | undefined): number | undefined {
  if (before === undefined || measured === undefined) return before ?? measured
  return Math.min(measured, before + (Math.min(measured, SUSPECT_MS) - before) / 4)
}
