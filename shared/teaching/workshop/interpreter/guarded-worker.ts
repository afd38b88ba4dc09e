// QuickJS stops an endless loop itself, but not one inside a built-in such as `Array.prototype.join`.
// So the code runs in a worker, which is ended if it stays silent.

import { causeOf } from '../../../protocol/decode'
import { every, type Cancel } from '../../../runtime/environment'
import type { Reply, Request, WorkerPort, Workers } from './protocol'

export const SILENT_SECONDS = 20

export interface WorkerEvents {
  onReply(reply: Reply): void
  /** The worker owed an answer, gave none, and has been ended. */
  onSilent(): void
}

export class GuardedWorker {
  /** Counted in ticks, so that a laptop's sleep is not taken for silence. */
  seconds = 0
  private heardAt = 0
  private owed = 0
  private ended = false
  private stopTicking?: Cancel
  private readonly port: Promise<WorkerPort | undefined>

  constructor(
    workers: Workers,
    private readonly events: WorkerEvents,
  ) {
    this.port = workers
      .start((reply) => this.hear(reply))
      .then((port) => {
        if (!this.ended) this.stopTicking = every(workers, 1_000, () => this.tick())
        return port
      })
      .catch((error: unknown) => void this.hear({ type: 'broken', cause: causeOf(error) }))
  }

  post(request: Request): void {
    if (request.type !== 'load') this.owed++
    void this.port.then((port) => this.ended || port?.post(request))
  }

  end(): void {
    if (this.ended) return
    this.ended = true
    this.stopTicking?.()
    void this.port.then((port) => port?.end())
  }

  private hear(reply: Reply): void {
    if (this.ended) return
    this.heardAt = this.seconds
    if (reply.type !== 'progress') this.owed--
    this.events.onReply(reply)
  }

  private tick(): void {
    if (this.owed === 0) this.heardAt++
    if (++this.seconds - this.heardAt < SILENT_SECONDS) return
    this.end()
    this.events.onSilent()
  }
}
