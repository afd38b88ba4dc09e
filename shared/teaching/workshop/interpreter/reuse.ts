// A new worker must load and warm up, which costs as much as a whole test of simple code.

import type { Reply, WorkerPort, Workers } from './protocol'

interface Kept {
  port: Promise<WorkerPort>
  onReply(reply: Reply): void
  /** Its last word was a result, so it is neither stuck nor broken. */
  isFree: boolean
}

/** The same workers, but one that has finished its test takes the next, until `endAll`. */
export function reusing(workers: Workers): Workers & { endAll(): void } {
  let idle: Kept[] | undefined = []

  function fresh(): Kept {
    const port = workers.start((reply) => {
      kept.isFree = reply.type === 'result'
      kept.onReply(reply)
    })
    const kept: Kept = { port, onReply: () => undefined, isFree: false }
    return kept
  }

  return {
    after: workers.after,
    async start(onReply) {
      const kept = Object.assign(idle?.pop() ?? fresh(), { onReply, isFree: false })
      const port = await kept.port
      return {
        post: (request) => port.post(request),
        end: () => (kept.isFree && idle ? void idle.push(kept) : port.end()),
      }
    },
    endAll() {
      for (const kept of idle ?? []) void kept.port.then((port) => port.end())
      idle = undefined
    },
  }
}
