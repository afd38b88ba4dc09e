// A few nodes that run the same code, on reliable FIFO channels. It says which steps are possible in
// a world, and what each leads to. It makes no choice itself.

import { sum } from '../../../helpers/statistics'
import { shorten } from '../../../helpers/wording'
import type { PeerId } from '../../../protocol/basics'
import { Logged, PREVIEW_CHARS, type TraceEvent } from '../../../protocol/trace'
import { Called, CRASH } from '../../../protocol/workshop-notes'
import { callData, type NotedCall } from '../calls'
import { setupFor, type Exercise } from '../exercises/exercise'
import { MOST_TESTED_NODES, STORM, type Effect, type Input, type StartMachine } from '../machine'
import { textbookMachine } from '../textbook-machine'
import { Histories } from './histories'
import { SHORT_IDS, type Flight, type NodeState, type Step, type Timer, type World } from './world'

const MOST_IN_FLIGHT = 1_000
/** A node's clock moves on by this much with each input, so that no two readings are the same. */
const INPUT_MS = 2 ** -10
/** The diagram sorts events by their time, so each step gets a time of its own. */
const STEP_MS = 50

type Body<E = TraceEvent> = E extends TraceEvent
  ? Omit<E, 'node' | 'seq' | 'at' | 'view' | 'lab' | 'epoch' | 'clock'>
  : never

const byDueTime = (a: Timer, b: Timer): number =>
  a.dueAtMs - b.dueAtMs || (a.node < b.node ? -1 : a.node > b.node ? 1 : a.timer - b.timer)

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
      timers: [],
      nowMs: 0,
      calls: [],
      sent: 0,
      steps: 0,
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

  /** Every possible step, apart from new calls and crashes. */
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
    if (step.kind === 'deliver') return oldest(world, step) !== undefined
    if (step.kind === 'lose') {
      const mayLose =
        this.exercise.crashes === 'node and messages' && !!world.nodes[step.from]?.crashed
      return mayLose && oldest(world, step) !== undefined
    }
    const node = world.nodes[step.node]
    if (!node || node.crashed) return false
    return (
      step.kind === 'crash' || (this.exercise.calls[step.name]?.allowed?.(node.lastCall) ?? true)
    )
  }

  /** A step that is not possible changes nothing. */
  apply(before: World, step: Step): World {
    if (!this.allows(before, step)) return before
    const world: World = {
      ...before,
      nodes: { ...before.nodes },
      steps: before.steps + 1,
      last: { before, step },
      events: [],
    }
    if (step.kind === 'deliver') this.deliver(world, oldest(world, step) as Flight)
    else if (step.kind === 'wait') this.wait(world)
    else if (step.kind === 'crash') this.crash(world, step.node)
    else if (step.kind === 'lose')
      world.flying = world.flying.filter(({ from, to }) => from !== step.from || to !== step.to)
    else {
      this.noteCall(world, step.node, step.name, step.args)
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

  private crash(world: World, id: PeerId): void {
    this.noteCall(world, id, CRASH, [])
    update(world, id, { crashed: true })
    world.flying = world.flying.filter(({ to }) => to !== id)
    world.timers = world.timers.filter(({ node }) => node !== id)
  }

  private noteCall(world: World, id: PeerId, name: string, args: string[]): void {
    const data = callData(this.exercise.id, name, args)
    world.calls = [
      ...world.calls,
      record(world, id, { kind: 'note', type: Called.type, data }) as NotedCall,
    ]
    update(world, id, { lastCall: name })
  }

  private feed(world: World, id: PeerId, input: Input): void {
    const { history: before, inputs } = stateOf(world, id)
    const histories = this.histories.get(id) as Histories
    const history = histories.extend(before, input, world.nowMs + inputs * INPUT_MS)
    update(world, id, { history, inputs: inputs + 1 })
    for (const effect of history.effects) this.carryOut(world, id, effect)
    if (world.flying.length + world.timers.length > MOST_IN_FLIGHT)
      world.fault ??= { node: id, message: STORM }
  }

  private carryOut(world: World, id: PeerId, effect: Effect): void {
    if (effect.kind === 'output') this.noteCall(world, id, effect.name, effect.args)
    else if (effect.kind === 'fault') world.fault = { ...effect, node: id }
    else if (effect.kind === 'log')
      record(world, id, { kind: 'note', type: Logged.type, data: { text: effect.text } })
    else if (effect.kind === 'cancel')
      world.timers = world.timers.filter(({ node, timer }) => node !== id || timer !== effect.timer)
    else if (effect.kind === 'after') {
      const timer = { node: id, timer: effect.timer, dueAtMs: world.nowMs + effect.delayMs }
      world.timers = [...world.timers, timer].sort(byDueTime)
    } else {
      const { to, type, json } = effect
      const preview = shorten(json, PREVIEW_CHARS)
      record(world, id, { kind: 'send', algorithm: 'workshop', type, to, preview })
      const { clock } = stateOf(world, id)
      const flights = to
        .filter((receiver) => !stateOf(world, receiver).crashed)
        .map((receiver) => ({ from: id, to: receiver, type, json, sentAtMs: world.nowMs, clock }))
      world.flying = [...world.flying, ...flights]
      world.sent += to.filter((receiver) => receiver !== id).length
    }
  }
}

const stateOf = (world: World, id: PeerId): NodeState => world.nodes[id] as NodeState

function update(world: World, id: PeerId, change: Partial<NodeState>): void {
  world.nodes[id] = { ...stateOf(world, id), ...change }
}

function oldest({ flying }: World, channel: { from: PeerId; to: PeerId }): Flight | undefined {
  return flying.find(({ from, to }) => from === channel.from && to === channel.to)
}

function record(world: World, node: PeerId, body: Body): TraceEvent {
  const before = stateOf(world, node).clock
  const seq = (before[node] ?? 0) + 1
  const clock = { ...before, [node]: seq }
  update(world, node, { clock })
  const stamp = { node, seq, at: world.steps * STEP_MS, view: 0, lab: 'workshop', epoch: 0, clock }
  const event: TraceEvent = Object.assign(stamp, body)
  world.events.push(event)
  return event
}
