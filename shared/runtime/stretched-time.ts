import type { Cancel, Environment } from './environment'

interface Timer {
  leftMs: number
  since: number
  action(): void
  cancel?: Cancel
}

/** Timers that can be slowed or stopped while they run. The clock itself is untouched. */
export class StretchedTime implements Environment {
  private rate = 1
  private readonly timers = new Set<Timer>()

  constructor(private readonly inner: Environment) {}

  now(): number {
    return this.inner.now()
  }

  random(): number {
    return this.inner.random()
  }

  after(delayMs: number, action: () => void): Cancel {
    if (delayMs <= 0) return this.inner.after(0, action)
    const timer: Timer = { leftMs: delayMs, since: 0, action }
    this.timers.add(timer)
    this.arm(timer)
    return () => {
      timer.cancel?.()
      this.timers.delete(timer)
    }
  }

  setRate(rate: number): void {
    const before = this.rate
    if (rate === before) return
    this.rate = rate
    for (const timer of this.timers) {
      timer.cancel?.()
      timer.leftMs -= (this.now() - timer.since) * before
      this.arm(timer)
    }
  }

  private arm(timer: Timer): void {
    timer.since = this.now()
    if (this.rate === 0) return
    timer.cancel = this.inner.after(Math.max(0, timer.leftMs) / this.rate, () => {
      this.timers.delete(timer)
      timer.action()
    })
  }
}
