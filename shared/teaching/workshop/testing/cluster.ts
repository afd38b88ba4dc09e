// A few nodes that run the same code, on the exercise's network. It says which steps are possible in
// a world, and what each leads to. It makes no choice itself.

import { sum } from '../../../helpers/statistics'
import type { PeerId } from '../../../protocol/basics'
import { CRASH, RESTART } from '../../../protocol/workshop-notes'
import { setupFor, type Exercise } from '../exercises/exercise'
import { MOST_TESTED_NODES, STORM, type Effect, type Input, type StartMachine } from '../machine'
import { textbookMachine } from '../textbook-machine'
import { carryOut, noteCall, record, stateOf, update } from './changes'
import { Histories } from './histories'
import { flightFor, SHORT_IDS, type Flight, type Step, type Timer, type World } from './world'

const MOST_IN_FLIGHT = 1_000
/** A node's clock moves on by this much with each input, so that no two readings are the same. */
const INPUT_MS = 2 ** -10
/** Timers that do nothing to be seen, as when a clock ticks, fire together in one step. */
const MOST_SILENT_TIMERS = 400
/** Each of a node's is later than the last by this much more, so that its timeout soon comes. */
const LATENESS_MS = 20

export interface Cast {
  /** The members are the first of these. */
  ids?: PeerId[]
  /** The places of the members that run the textbook file, and not the code. */
  textbookAt?: number[]
}

export class Cluster {
  readonly members: PeerId[]
  /** Every node has started, and nothing else has happened. */
  readonly start: World
  /** How many inputs its nodes have had, in all its runs together. */
  inputs = 0
  private readonly histories: Map<PeerId, Histories>
  private readonly owedCalls: Step[]
  private oneFewer?: Cluster

  constructor(
    readonly exercise: Exercise,
    private readonly code: StartMachine,
    readonly size: number,
    readonly seed: number,
    readonly cast: Cast = {},
  ) {
    const members = (this.members = (cast.ids ?? SHORT_IDS).slice(0, size))
    const textbook: StartMachine = (setup) => textbookMachine(exercise, setup)
    this.histories = new Map(
      members.map((id, index) => [
        id,
        new Histories(
          cast.textbookAt?.includes(index) ? textbook : code,
          setupFor(exercise, id, members, seed * MOST_TESTED_NODES + index),
        ),
      ]),
    )
    this.owedCalls = Object.keys(exercise.calls)
      .filter((name) => exercise.calls[name]?.owed)
      .flatMap((name) => members.map((node): Step => ({ kind: 'call', node, name, args: [] })))
    const clock = Object.fromEntries(members.map((id) => [id, 0]))
    const nodes = Object.fromEntries(
      [...this.histories].map(([id, { empty }]) => [id, { history: empty, inputs: 0, clock }]),
    )
    this.start = {
      nodes,
      flying: [],
      everSent: [],
      timers: [],
      nowMs: 0,
      calls: [],
      sent: 0,
      steps: 0,
      highestLabel: 0,
      events: [],
    }
    for (const id of members) if (!this.start.fault) this.feed(this.start, id, { kind: 'start' })
  }

  /** How often the code has been started afresh, at all the nodes together. */
  get starts(): number {
    return sum([...this.histories.values()].map(({ starts }) => starts))
  }

  /** The same code among one node fewer. */
  get smaller(): Cluster {
    const { exercise, code, size, seed, cast } = this
    return (this.oneFewer ??= new Cluster(exercise, code, size - 1, seed, cast))
  }

  withShortIds(): Cluster {
    const { exercise, code, size, seed, cast } = this
    return new Cluster(exercise, code, size, seed, { ...cast, ids: SHORT_IDS })
  }

  /** The calls that Cohort must make now, such as `release` after `enter`. */
  owed(world: World): Step[] {
    return this.owedCalls.filter((step) => this.allows(world, step))
  }

  /** Every possible step on reliable channels, apart from new calls and crashes. */
  options(world: World): Step[] {
    if (world.fault) return []
    const steps = this.owed(world)
    const channels = new Set<string>()
    for (const { from, to } of world.flying) {
      if (channels.has(from + to)) continue
      channels.add(from + to)
      const lose: Step = { kind: 'lose', from, to }
      steps.push({ kind: 'deliver', from, to }, ...(this.allows(world, lose) ? [lose] : []))
    }
    return this.allows(world, { kind: 'wait' }) ? [...steps, { kind: 'wait' }] : steps
  }

  allows(world: World, step: Step): boolean {
    if (world.fault) return false
    if (step.kind === 'wait') return world.timers.length > 0 && world.nowMs < this.deadline(world)
    if (step.kind === 'deliver' || step.kind === 'arrive')
      return !world.nodes[step.to]?.crashed && flightFor(world, step) !== undefined
    if (step.kind === 'timeout') return nextTimer(world, step.node) !== undefined
    if (step.kind === 'calm') return true
    if (step.kind === 'lose') {
      const mayLose =
        this.exercise.crashes === 'node and messages' && !!world.nodes[step.from]?.crashed
      return mayLose && flightFor(world, step) !== undefined
    }
    const node = world.nodes[step.node]
    if (step.kind === 'restart') return !!node?.crashed
    if (!node || node.crashed) return false
    return (
      step.kind === 'crash' || (this.exercise.calls[step.name]?.allowed?.(node.lastCall) ?? true)
    )
  }

  /** A step that is not possible changes nothing. */
  apply(before: World, chosen: Step): World {
    if (!this.allows(before, chosen)) return before
    const step = this.exercise.unreliable ? { label: before.highestLabel + 1, ...chosen } : chosen
    const world: World = {
      ...before,
      nodes: { ...before.nodes },
      steps: before.steps + 1,
      highestLabel: Math.max(before.highestLabel, step.label ?? 0),
      last: { before, step },
      events: [],
    }
    if (step.kind === 'deliver' || step.kind === 'arrive')
      this.deliver(world, flightFor(world, step) as Flight)
    else if (step.kind === 'wait') this.wait(world)
    else if (step.kind === 'crash') this.crash(world, step.node)
    else if (step.kind === 'restart') this.restart(world, step.node)
    else if (step.kind === 'timeout') this.timeOut(world, step.node)
    else if (step.kind === 'calm') {
      world.flying = []
      world.callsBeforeCalm = world.calls.length
    } else if (step.kind === 'lose')
      world.flying = world.flying.filter(({ from, to }) => from !== step.from || to !== step.to)
    else {
      noteCall(this.exercise, world, step.node, step)
      this.feed(world, step.node, { kind: 'call', name: step.name, args: step.args })
    }
    return world
  }

  /** When the oldest message must have arrived. */
  private deadline({ flying }: World): number {
    return (flying[0]?.sentAtMs ?? Infinity) + (this.exercise.delayBoundMs ?? Infinity)
  }

  private deliver(world: World, flight: Flight): void {
    const { from, to, type, json, clock: theirs } = flight
    world.flying = world.flying.filter((other) => other !== flight)
    const clock = { ...stateOf(world, to).clock }
    for (const id of this.members) clock[id] = Math.max(clock[id] ?? 0, theirs[id] ?? 0)
    update(world, to, { clock })
    const sendSeq = theirs[from] ?? 0
    record(world, to, { kind: 'receive', algorithm: 'workshop', type, from, sendSeq })
    this.feed(world, to, { kind: 'message', from, json })
  }

  private wait(world: World): void {
    const [{ node, timer, dueAtMs }, ...later] = world.timers as [Timer, ...Timer[]]
    const deadline = this.deadline(world)
    world.nowMs = Math.min(dueAtMs, deadline)
    if (dueAtMs >= deadline) return
    world.timers = later
    record(world, node, { kind: 'note', type: 'timer', data: null })
    this.feed(world, node, { kind: 'timer', timer })
  }

  private timeOut(world: World, only?: PeerId): void {
    for (let silent = 0; silent < MOST_SILENT_TIMERS && !world.fault; silent++) {
      const next = nextTimer(world, only)
      if (!next) return
      const { node, timer, dueAtMs } = next
      world.timers = world.timers.filter((other) => other !== next)
      world.nowMs = Math.max(world.nowMs, dueAtMs) + (only ? silent * LATENESS_MS : 0)
      const effects = this.effectsOf(world, node, { kind: 'timer', timer })
      if (effects.some(({ kind }) => kind !== 'after' && kind !== 'cancel'))
        record(world, node, { kind: 'note', type: 'timer', data: null })
      this.carryOut(world, node, effects)
      if (effects.some(({ kind }) => kind === 'send' || kind === 'output')) return
    }
  }

  private restart(world: World, id: PeerId): void {
    const { stored = {}, crashes = 0 } = stateOf(world, id)
    noteCall(this.exercise, world, id, { name: RESTART, args: [] })
    const restart = { stored, crashes: crashes + 1 }
    update(world, id, { ...restart, crashed: false, history: this.histories.get(id)?.empty })
    this.feed(world, id, { kind: 'start', restart })
  }

  private crash(world: World, id: PeerId): void {
    noteCall(this.exercise, world, id, { name: CRASH, args: [] })
    update(world, id, { crashed: true })
    world.flying = world.flying.filter(({ to }) => to !== id)
    world.timers = world.timers.filter(({ node }) => node !== id)
  }

  private feed(world: World, id: PeerId, input: Input): void {
    this.carryOut(world, id, this.effectsOf(world, id, input))
  }

  private effectsOf(world: World, id: PeerId, input: Input): Effect[] {
    const { history: before, inputs } = stateOf(world, id)
    const histories = this.histories.get(id) as Histories
    const history = histories.extend(before, input, world.nowMs + inputs * INPUT_MS)
    update(world, id, { history, inputs: inputs + 1 })
    this.inputs++
    return history.effects
  }

  private carryOut(world: World, id: PeerId, effects: Effect[]): void {
    for (const effect of effects) carryOut(this.exercise, world, id, effect)
    if (world.flying.length + world.timers.length > MOST_IN_FLIGHT)
      world.fault ??= { node: id, message: STORM }
  }
}

const nextTimer = ({ timers }: World, only?: PeerId): Timer | undefined =>
  timers.find(({ node }) => node === (only ?? node))
