import type { Cancel } from '../../runtime/environment'

interface Timer {
  delayMs: number
  action(): void
  cancel?: Cancel
}

/** Timers that can be stopped, and made to run out. One that is started again begins afresh. */
export class Timers {
  /** How often a timer has begun to run, by which a picture knows when to refill its bar. */
  starts = 0
  private running = true
  private readonly pending = new Set<Timer>()

  constructor(private readonly schedule: (delayMs: number, action: () => void) => Cancel) {}

  /** The length of the oldest timer, unless the timers are stopped. */
  get runningMs(): number | undefined {
    const [oldest] = this.pending
    return this.running ? oldest?.delayMs : undefined
  }

  readonly after = (delayMs: number, action: () => void): Cancel => {
    const timer = { delayMs, action }
    this.pending.add(timer)
    if (this.running) this.start(timer)
    return () => void this.remove(timer)
  }

  setRunning(running: boolean): void {
    if (running === this.running) return
    this.running = running
    for (const timer of this.pending) {
      if (running) this.start(timer)
      else timer.cancel?.()
    }
  }

  runOut(): void {
    for (const timer of [...this.pending]) this.fire(timer)
  }

  private start(timer: Timer): void {
    this.starts++
    timer.cancel = this.schedule(timer.delayMs, () => this.fire(timer))
  }

  private fire(timer: Timer): void {
    if (this.remove(timer)) timer.action()
  }

  private remove(timer: Timer): boolean {
    timer.cancel?.()
    return this.pending.delete(timer)
  }
}
