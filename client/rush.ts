// When many tabs of one machine join at once, they compete for its processors. So they do the
// urgent thing first: they agree on a view over the relay, then dial, and draw their pages in turn.

import type { Member } from '../shared/runtime/member'

const RUSH_TABS = 6
const RUSH_MS = 3_000
/** After joining, the labs still have their state to exchange. */
const SETTLE_MS = 700
const MOST_WAIT_MS = 8_000
const DRAW_GAP_MS = 100

export class Rush {
  private readonly startedAt: number
  private joinedAt = Infinity

  constructor(private readonly member: Member) {
    this.startedAt = member.life.now()
  }

  get holdsDials(): boolean {
    const until = Math.min(this.joinedAt + SETTLE_MS, this.startedAt + MOST_WAIT_MS)
    return this.member.life.now() < until && this.place() !== undefined
  }

  /** Call it on joining. */
  whenTimeToDraw(draw: () => void): void {
    this.joinedAt = this.member.life.now()
    const place = this.place()
    if (place === undefined) draw()
    else setTimeout(draw, SETTLE_MS + place * DRAW_GAP_MS)
  }

  /** How many came before this tab, if it came in a rush. */
  private place(): number | undefined {
    const { roster } = this.member
    const { machine, since } = roster.self
    const others = roster
      .others()
      .flatMap((id) => roster.profile(id) ?? [])
      .filter((other) => other.machine === machine && Math.abs(other.since - since) < RUSH_MS)
    if (machine === undefined || others.length < RUSH_TABS) return undefined
    return others.filter((other) => other.since < since).length
  }
}
