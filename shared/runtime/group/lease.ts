import type { PeerId } from '../../protocol/basics'
import { LEASE_MARGIN_MS, LEASE_MS } from './timing'

/**
 * A tab may act for the majority only while most of its view keeps vouching for it, and nobody
 * goes on without a tab until the last word given to it has run out. So a lock holder that is
 * cut off lets go before the others grant again. Each side times this on its own clock.
 */
export class Leases {
  private readonly received = new Map<PeerId, number>()
  private readonly given = new Map<PeerId, number>()

  /** `at` is when this tab sent what the peer answered, so it errs on the early side. */
  receive(from: PeerId, at: number, stretch: number): void {
    this.received.set(from, Math.max(at + LEASE_MS * stretch, this.received.get(from) ?? 0))
  }

  give(to: PeerId, at: number, stretch: number): void {
    const until = at + (LEASE_MS + LEASE_MARGIN_MS) * stretch
    this.given.set(to, Math.max(until, this.given.get(to) ?? 0))
  }

  forget(peer: PeerId): void {
    this.received.delete(peer)
    this.given.delete(peer)
  }

  /** Until when this tab and enough of `others` make a majority. */
  heldUntil(others: readonly PeerId[]): number {
    const needed = Math.floor((others.length + 1) / 2)
    if (needed === 0) return Infinity
    const newestFirst = others.map((id) => this.received.get(id) ?? 0).sort((a, b) => b - a)
    return newestFirst[needed - 1] ?? 0
  }

  /** Whether some tab outside `members` may still be relying on our word. */
  owedOutside(members: readonly PeerId[], now: number): boolean {
    for (const [peer, until] of this.given) {
      if (now < until && !members.includes(peer)) return true
    }
    return false
  }
}
