import { setBounded } from '../../helpers/collections'
import type { PeerId } from '../../protocol/basics'
import type { Environment } from '../environment'
import type { Roster } from './roster'

/** After this tab returns, the others have this long to send it the settings that it missed. */
const RETURN_MS = 10_000
const REMEMBERED_SEATS = 512

/**
 * Decides whose copy of the settings the host trusts. After the host has been away, it briefly
 * trusts each tab, because a stand-in may have changed the settings. A host that never lost most of
 * the room trusts nobody, so a student who was cut off or forges a message changes nothing.
 */
export class Absence {
  /** When trust in each seat ends. `Infinity` until its tab first offers its settings. */
  private readonly believedUntil = new Map<string, number>()
  private endedAt = -Infinity

  constructor(
    private readonly roster: Roster,
    private readonly env: Environment,
  ) {
    // A tab that goes before it has caught up may have made only an old offer.
    roster.vanished.on((id) => {
      if (env.now() < (this.believedUntil.get(this.seatOf(id)) ?? 0)) this.set(id, Infinity)
    })
  }

  /**
   * Records an absence: this tab was not the host, slept, or heard at most half of the room.
   * `voters` are the last majority, which may have carried on where this tab cannot hear it.
   */
  note(voters: PeerId[] = []): void {
    this.endedAt = this.env.now()
    // A tab that is out of reach now may go on without us too, so earlier distrust lapses.
    for (const [seat, until] of this.believedUntil)
      if (until < Infinity) this.believedUntil.delete(seat)
    for (const id of [...this.roster.others(), ...voters]) this.set(id, Infinity)
  }

  /** Trust lasts a while, since a tab's first offer may be an old one, queued while we slept. */
  believes(id: PeerId): boolean {
    const { roster } = this
    const { seat = '', since = Infinity } = roster.profile(id) ?? {}
    const [now, returnMs] = [this.env.now(), roster.timeouts.scale(RETURN_MS)]
    const wasHereFirst = since < (roster.self.seatedAt ?? roster.self.since)
    const justBack = now - this.endedAt < returnMs
    const until = this.believedUntil.get(seat) ?? (wasHereFirst || justBack ? Infinity : -Infinity)
    this.set(id, Math.min(until, now + returnMs))
    return now < until
  }

  /** The tab has applied this host's settings, so its own copy is no longer trusted. */
  onCaughtUp(id: PeerId): void {
    const until = this.believedUntil.get(this.seatOf(id))
    if (until !== undefined && until < Infinity) this.set(id, -Infinity)
  }

  private seatOf(id: PeerId): string {
    return this.roster.profile(id)?.seat ?? ''
  }

  private set(id: PeerId, until: number): void {
    setBounded(this.believedUntil, this.seatOf(id), until, REMEMBERED_SEATS)
  }
}
