import type { Environment } from '../../shared/runtime/environment'

export class Pacer {
  private readonly queue: (() => void)[] = []
  private resting = false

  constructor(
    private readonly env: Environment,
    private readonly gapMs: number,
    private readonly mustWait = (): boolean => false,
  ) {}

  add(job: () => void): void {
    this.queue.push(job)
    if (this.resting) return
    this.resting = true
    this.env.after(0, () => this.next())
  }

  private next(): void {
    this.resting = this.queue.length > 0
    if (!this.resting) return
    this.env.after(this.gapMs, () => this.next())
    if (!this.mustWait()) this.queue.shift()?.()
  }
}
