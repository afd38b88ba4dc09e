// What a node does depends only on the inputs that it has had. So each history of inputs is run
// once and remembered, and the thousands of runs that share it cost almost nothing.

import type { Effect, Input, Machine, Setup, StartMachine } from '../machine'

export interface History {
  /** Unique among one node's histories. */
  id: number
  /** What its last input made the node do. */
  effects: Effect[]
  last?: { before: History; input: Input; nowMs: number }
  next: Map<string, History>
}

function keyOf(input: Input, nowMs: number): string {
  if (input.kind === 'message') return `${nowMs} ${input.from} ${input.json}`
  return `${nowMs} ${input.kind === 'timer' ? input.timer : JSON.stringify(input)}`
}

export class Histories {
  readonly empty: History = { id: 0, effects: [], next: new Map() }
  /** How often the code was started afresh, and taken through a history again. */
  starts = 0
  private count = 0
  private running?: { machine: Machine; at: History }

  constructor(
    private readonly start: StartMachine,
    private readonly setup: Setup,
  ) {}

  extend(before: History, input: Input, nowMs: number): History {
    const key = keyOf(input, nowMs)
    const known = before.next.get(key)
    if (known) return known
    const { running } = this
    const machine =
      running?.at === before && !running.machine.isGone?.() ? running.machine : this.replay(before)
    const effects = machine.step(input, nowMs)
    const history = { id: ++this.count, effects, last: { before, input, nowMs }, next: new Map() }
    before.next.set(key, history)
    this.running = { machine, at: history }
    return history
  }

  /** A machine cannot go back, so a new one is taken through the same inputs. */
  private replay(history: History): Machine {
    this.starts++
    const inputs = []
    for (let { last } = history; last; last = last.before.last) inputs.push(last)
    const machine = this.start(this.setup)
    for (const { input, nowMs } of inputs.reverse()) machine.step(input, nowMs)
    return machine
  }
}
