const LINE_EVERY = 10

/** A count on stderr: one line that is rewritten in a terminal, and a line now and then in a log. */
export function progressOf(total: number): { clear(): void; show(done: number): void } {
  const isLive = process.stderr.isTTY && total > 1
  const began = Date.now()
  return {
    clear: () => void (isLive && process.stderr.write('\r\x1b[K')),
    show(done) {
      if (done === total) return
      const minutes = Math.round((((Date.now() - began) / done) * (total - done)) / 60_000)
      const left = done >= LINE_EVERY && minutes > 0 ? `, about ${minutes} min to go` : ''
      const text = `${done} of ${total} marked${left}`
      if (isLive) process.stderr.write(text)
      else if (done > 0 && done % LINE_EVERY === 0) console.error(text)
    },
  }
}
