import type { Environment } from '../../shared/runtime/environment'

/** Runs jobs one at a time, a gap apart. */
export class Pacer {
  private readonly queue: (() => void)[] = []
  private resting = false

  constructor(
    private readonly env: Environment,
    private readonly gapMs: () => number,
  ) {}

  add(job: () => void): void {
    this.queue.push(job)
    if (!this.resting) this.next()
  }

  private next(): void {
    const job = this.queue.shift()
    this.resting = job !== undefined
    if (!job) return
    this.env.after(this.gapMs(), () => this.next())
    job()
  }
}
