export interface Rate {
  perSecond: number
  burst: number
}

/** Set well above real use: a whole school may share one address. See docs/limits.md. */
export const SERVER_LIMITS = {
  rooms: 1_000,
  socketsPerAddress: 4_096,
  joinsPerAddress: { perSecond: 50, burst: 2_000 },
  parcelsPerTab: { perSecond: 5_000, burst: 20_000 },
  charsPerTab: { perSecond: 8_000_000, burst: 32_000_000 },
  socketMessageBytes: 1_000_000,
  /** Waiting to be written to one slow tab. */
  backlogChars: 8_000_000,
  joinWithinMs: 10_000,
}
export type ServerLimits = typeof SERVER_LIMITS

export class TokenBucket {
  private tokens: number
  private filledAt = performance.now()

  constructor(private readonly rate: Rate) {
    this.tokens = rate.burst
  }

  get full(): boolean {
    return this.take(0) && this.tokens >= this.rate.burst
  }

  take(amount: number): boolean {
    const now = performance.now()
    const earned = ((now - this.filledAt) / 1_000) * this.rate.perSecond
    this.tokens = Math.min(this.rate.burst, this.tokens + earned)
    this.filledAt = now
    if (amount > this.tokens) return false
    this.tokens -= amount
    return true
  }
}
