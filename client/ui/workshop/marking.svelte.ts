// The marking of a download. It goes on while the teacher looks at another page, and is never stored.

import { EXERCISES } from '../../../shared/labs/exercises'
import type { Cancel } from '../../../shared/runtime/environment'
import { entryOf, type Entry } from '../../../shared/teaching/marking/entries'
import { findHandIns, type Download } from '../../../shared/teaching/marking/hand-ins'
import { markAll, type Marked } from '../../../shared/teaching/marking/mark-all'
import { usualWeights, type Scheme } from '../../../shared/teaching/marking/score'
import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'
import { browserWorkers } from '../../workshop/workers'

const MOST_MB = 500
const MOST_AT_ONCE = 4
const BUSY_MS = 50

async function entriesOf(files: File[]): Promise<Entry[]> {
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_MB * 1e6)
    throw new Error(`The page takes at most ${MOST_MB} MB. For more, use cohort check.`)
  const read = async (file: File): Promise<Entry> => {
    const named = { name: file.name, path: file.name }
    const bytes = await file.arrayBuffer().catch(() => undefined)
    return entryOf(named, () => {
      if (!bytes) throw new Error('It could not be read. If it is a folder, zip it first.')
      return new Uint8Array(bytes)
    })
  }
  return Promise.all(files.map(read))
}

/** The tab must go on answering its room. A hidden tab's timers are slow, so it pauses seldom. */
function pauses(): () => Promise<void> {
  let pausedAt = performance.now()
  return async () => {
    if (performance.now() - pausedAt < BUSY_MS) return
    await new Promise((resolve) => setTimeout(resolve))
    pausedAt = performance.now()
  }
}

class Marking {
  exercise = $state.raw<Exercise>()
  download = $state.raw<Download>()
  /** By the place of each hand-in, as they finish. */
  marked = $state.raw<(Marked | undefined)[]>([])
  busy = $state(false)
  weights = $state<Scheme['weights']>({})
  points = $state(100)
  /** The teacher's own, by exercise. */
  starters = $state<Record<string, { name: string; source: string } | undefined>>({})
  stop?: Cancel
  private files: File[] = []

  /** Without `files`, it marks the last ones again. */
  async start(exercise: Exercise, starter?: string, files = this.files): Promise<void> {
    if (this.busy) throw new Error('Stop this marking first, or wait until it has finished.')
    this.busy = true
    try {
      const assignment = { exercise, exercises: EXERCISES, starter }
      const download = await findHandIns(await entriesOf(files), assignment, pauses())
      if (exercise !== this.exercise) this.weights = usualWeights(exercise)
      this.files = files
      this.exercise = exercise
      this.download = download
      this.marked = download.handIns.map(() => undefined)
      const { all, stop } = markAll(exercise, download.handIns, {
        starter,
        workers: browserWorkers,
        atOnce: Math.min(MOST_AT_ONCE, navigator.hardwareConcurrency || 1),
        onMarked: (marked, index) => (this.marked = this.marked.with(index, marked)),
      })
      this.stop = stop
      await all
    } finally {
      this.busy = false
      this.stop = undefined
    }
  }

  clear(): void {
    this.files = this.marked = []
    this.download = undefined
  }
}

export const marking = new Marking()
