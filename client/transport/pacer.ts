import type { Environment } from '../../shared/runtime/environment'

/** Runs jobs a gap apart, in order, but passes over one that must still wait. */
export class Pacer {
  private readonly queue: { job(): void; mustWait(): boolean }[] = []
  private resting = false

  constructor(
    private readonly env: Environment,
    private readonly gapMs: number,
  ) {}

  add(job: () => void, mustWait = (): boolean => false): void {
    this.queue.push({ job, mustWait })
    this.lookAgain()
  }

  /** Call this when a job may no longer have to wait. */
  lookAgain(): void {
    if (!this.resting && this.queue.length > 0) this.rest(0)
  }

  private rest(forMs: number): void {
    this.resting = true
    this.env.after(forMs, () => {
      this.resting = false
      const index = this.queue.findIndex(({ mustWait }) => !mustWait())
      if (index < 0) return
      this.rest(this.gapMs)
      this.queue.splice(index, 1)[0]?.job()
    })
  }
}
