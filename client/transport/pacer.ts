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
    if (this.resting) return
    this.resting = true
    this.env.after(0, () => this.next())
  }

  private next(): void {
    this.resting = this.queue.length > 0
    if (!this.resting) return
    this.env.after(this.gapMs, () => this.next())
    const index = this.queue.findIndex(({ mustWait }) => !mustWait())
    if (index >= 0) this.queue.splice(index, 1)[0]?.job()
  }
}
