/** A token bucket: so much at once, and then so much a second. It starts full. */
export class Allowance {
  private left: number
  private lastMs?: number

  constructor(
    private readonly burst: number,
    private readonly perSecond: number,
  ) {
    this.left = burst
  }

  isFull(nowMs: number): boolean {
    return this.refill(nowMs) >= this.burst
  }

  /** Pays only if the whole amount is there. */
  take(amount: number, nowMs: number): boolean {
    if (amount > this.refill(nowMs)) return false
    this.left -= amount
    return true
  }

  /** Pays if anything is left, and may go into debt. So even more than `burst` is paid in the end. */
  spend(amount: number, nowMs: number): boolean {
    if (this.refill(nowMs) <= 0) return false
    this.left -= amount
    return true
  }

  private refill(nowMs: number): number {
    const earned = ((nowMs - (this.lastMs ?? nowMs)) * this.perSecond) / 1_000
    this.lastMs = nowMs
    return (this.left = Math.min(this.burst, this.left + earned))
  }
}
