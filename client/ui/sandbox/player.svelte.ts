import { untrack } from 'svelte'
import { COURSE, type LabCommands } from '../../../shared/cohort'
import { causeOf } from '../../../shared/protocol/decode'
import { Sandbox } from '../../../shared/simulation/sandbox'
import { LONGEST_MS, type Scenario } from '../../../shared/simulation/scenario'
import { loadReader } from '../../lecture-reader'
import { browserWorkers } from '../../workshop/workers'
import { notify } from '../kit/notices.svelte'

const FRAME_MS = 40
/** A busy simulation runs slow rather than freeze the page. */
const BUDGET_MS = 30

const breathe = (ms = 0): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms))

/** Runs a sandbox against the wall clock: play, pause, step, speed and seek. */
export class Player {
  sandbox: Sandbox<LabCommands>
  playing = $state(true)
  speed = $state(1)
  elapsedMs = $state(0)
  /** The furthest that this run has got. */
  reachedMs = $state(0)
  /** Where a seek that is under way will end. */
  targetMs = $state<number>()
  /** False until the run has been replayed to where it opens. */
  opened = $state(false)
  actingAs = $state('p0')
  /** Rises when an action is logged or fails. */
  edits = $state(0)
  /** Until time moves, such an action seems to have done nothing. */
  actedWhilePaused = $state(false)
  private work: Promise<unknown> = Promise.resolve()
  private stopped = false

  constructor(scenario: Scenario) {
    this.sandbox = $state.raw(this.create(scenario))
    const { lastActionMs } = this.sandbox
    const { atMs = lastActionMs, playing = true, actingAs = 'p0' } = scenario.opening ?? {}
    this.reachedMs = Math.max(lastActionMs, atMs)
    this.actingAs = actingAs
    this.seek(atMs)
    this.playing = playing
    void this.work.then(() => {
      this.opened = true
      return this.loop()
    })
  }

  /** Where the run is, or is about to be. */
  get positionMs(): number {
    return this.targetMs ?? this.elapsedMs
  }

  /** The run so far, to open as it is now. */
  get scenario(): Scenario {
    const { sandbox, targetMs = sandbox.elapsedMs, playing, actingAs } = this
    return { ...sandbox.scenario, opening: { atMs: targetMs, playing, actingAs } }
  }

  stop(): void {
    this.stopped = true
  }

  step(): void {
    this.playing = false
    void this.enqueue(() => this.sandbox.step())
  }

  /** A later seek takes the place of one that is still under way. */
  seek(wantedMs: number): void {
    const toMs = Math.max(0, Math.min(LONGEST_MS, wantedMs))
    this.playing = false
    this.actedWhilePaused = false
    this.targetMs = toMs
    void this.enqueue(async () => {
      if (this.targetMs !== toMs) return
      const back = toMs < this.sandbox.elapsedMs
      const sandbox = back ? this.create(this.sandbox.scenario) : this.sandbox
      try {
        do {
          await this.advance(sandbox, toMs - sandbox.elapsedMs)
          if (!back) this.elapsedMs = sandbox.elapsedMs
          await breathe()
        } while (sandbox.elapsedMs < toMs && this.targetMs === toMs)
        this.sandbox = sandbox
      } finally {
        if (this.targetMs === toMs) this.targetMs = undefined
      }
    })
  }

  private create(scenario: Scenario): Sandbox<LabCommands> {
    const sandbox = new Sandbox(COURSE, scenario, browserWorkers, loadReader)
    // A page may act from within an effect, which must not come to depend on what is read here.
    const count = (): void => void untrack(() => this.edits++)
    sandbox.failed.on(count)
    sandbox.acted.on(count)
    sandbox.acted.on(() => (this.actedWhilePaused = untrack(() => !this.playing)))
    return sandbox
  }

  private advance(sandbox: Sandbox, ms: number): Promise<void> {
    const deadline = performance.now() + BUDGET_MS
    return sandbox.advance(ms, () => performance.now() > deadline)
  }

  private enqueue(job: () => Promise<void>): Promise<unknown> {
    return (this.work = this.work.then(async () => {
      // Not with `attempt`, which would take a refusal off the screen at the very next frame.
      await job().catch((error: unknown) => {
        notify(causeOf(error))
        this.playing = false
      })
      if (this.sandbox.elapsedMs >= LONGEST_MS) this.playing = false
      if (this.playing || this.sandbox.elapsedMs !== this.elapsedMs) this.actedWhilePaused = false
      this.elapsedMs = this.sandbox.elapsedMs
      this.reachedMs = Math.max(this.reachedMs, this.elapsedMs)
    }))
  }

  private async loop(): Promise<void> {
    let owedMs = 0
    for (let before = performance.now(); !this.stopped;) {
      await breathe(FRAME_MS)
      const now = performance.now()
      owedMs = this.playing ? owedMs + Math.min(now - before, 250) * this.speed : 0
      before = now
      const dueMs = Math.floor(owedMs)
      owedMs -= dueMs
      if (dueMs > 0) await this.enqueue(() => this.advance(this.sandbox, dueMs))
    }
  }
}
