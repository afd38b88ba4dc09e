/** Joins this close together are a class arriving at once. */
const LULL_MS = 250
const MOST_WAIT_MS = 2_000

interface Queue {
  waiting: (() => void)[]
  openedAt: number
  timer: NodeJS.Timeout
}

/**
 * Lets the first tab into a room at once, and those on its heels together. Thirty tabs that meet
 * in one go trade a few socket messages each, where thirty that meet one by one trade hundreds.
 */
export class Lobby {
  private readonly queues = new Map<string, Queue>()

  async wait(room: string): Promise<void> {
    const queue = this.queues.get(room)
    if (!queue) {
      const timer = setTimeout(() => this.release(room), LULL_MS).unref()
      this.queues.set(room, { waiting: [], openedAt: performance.now(), timer })
      return
    }
    if (performance.now() - queue.openedAt < MOST_WAIT_MS - LULL_MS) queue.timer.refresh()
    await new Promise<void>((admit) => queue.waiting.push(admit))
  }

  private release(room: string): void {
    this.queues.get(room)?.waiting.forEach((admit) => admit())
    this.queues.delete(room)
  }
}
