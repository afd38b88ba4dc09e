// What a tab, or the command line, says to the worker that holds a student's code.

import type { Cancel } from '../../../runtime/environment'
import type { Effect, Input, Setup } from '../machine'
import type { Progress, TestResult } from '../testing/result'

/** A worker gets either one `test` at a time, or one `load` and then the steps of a live run. */
export type Request =
  | { type: 'test'; source: string; exercise: string }
  | { type: 'load'; source: string; setup: Setup }
  | { type: 'step'; input: Input; nowMs: number }
  /** Is answered like a step, with a fault if the tests would find a storm of messages. */
  | { type: 'storm'; source: string; exercise: string }

export type Reply =
  | { type: 'progress'; progress: Progress }
  | { type: 'result'; result: TestResult }
  | { type: 'effects'; effects: Effect[] }
  /** The interpreter itself failed, which says nothing about the code. */
  | { type: 'broken'; cause: string }

export interface WorkerPort {
  post(request: Request): void
  end(): void
}

/** A browser's workers, or Node's. */
export interface Workers {
  start(onReply: (reply: Reply) => void): Promise<WorkerPort>
  /** In real time, even in a simulated room. */
  after(delayMs: number, action: () => void): Cancel
}
