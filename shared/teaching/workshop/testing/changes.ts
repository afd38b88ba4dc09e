// What a step does to the world that it is making.

import { shorten } from '../../../helpers/wording'
import type { PeerId } from '../../../protocol/basics'
import { Logged, PREVIEW_CHARS, type TraceEvent } from '../../../protocol/trace'
import { Called } from '../../../protocol/workshop-notes'
import { callData, type NotedCall } from '../calls'
import type { Exercise } from '../exercises/exercise'
import { storedAsJson, type Call, type Effect } from '../machine'
import type { Flight, NodeState, Timer, World } from './world'

export const STORED_NOTE = 'store'
/** The diagram sorts events by their time, so each step gets a time of its own. */
const STEP_MS = 50

type Body<E = TraceEvent> = E extends TraceEvent
  ? Omit<E, 'node' | 'seq' | 'at' | 'view' | 'lab' | 'epoch' | 'clock'>
  : never

const byDueTime = (a: Timer, b: Timer): number =>
  a.dueAtMs - b.dueAtMs || (a.node < b.node ? -1 : a.node > b.node ? 1 : a.timer - b.timer)

export const stateOf = (world: World, id: PeerId): NodeState => world.nodes[id] as NodeState

export function update(world: World, id: PeerId, change: Partial<NodeState>): void {
  world.nodes[id] = { ...stateOf(world, id), ...change }
}

export function record(world: World, node: PeerId, body: Body): TraceEvent {
  const before = stateOf(world, node).clock
  const seq = (before[node] ?? 0) + 1
  const clock = { ...before, [node]: seq }
  update(world, node, { clock })
  const stamp = { node, seq, at: world.steps * STEP_MS, view: 0, lab: 'workshop', epoch: 0, clock }
  const event: TraceEvent = Object.assign(stamp, body)
  world.events.push(event)
  return event
}

export function noteCall(exercise: Exercise, world: World, id: PeerId, call: Call): void {
  const data = callData(exercise.id, call)
  world.calls = [
    ...world.calls,
    record(world, id, { kind: 'note', type: Called.type, data }) as NotedCall,
  ]
  update(world, id, { lastCall: call.name })
}

export function carryOut(exercise: Exercise, world: World, id: PeerId, effect: Effect): void {
  if (effect.kind === 'output') noteCall(exercise, world, id, effect)
  else if (effect.kind === 'fault') world.fault = { ...effect, node: id }
  else if (effect.kind === 'log')
    record(world, id, { kind: 'note', type: Logged.type, data: { text: effect.text } })
  else if (effect.kind === 'cancel')
    world.timers = world.timers.filter(({ node, timer }) => node !== id || timer !== effect.timer)
  else if (effect.kind === 'after') {
    const timer = { node: id, timer: effect.timer, dueAtMs: world.nowMs + effect.delayMs }
    world.timers = [...world.timers, timer].sort(byDueTime)
  } else if (effect.kind === 'store') {
    update(world, id, { stored: { ...stateOf(world, id).stored, ...effect.changed } })
    const data = shorten(storedAsJson(effect.changed), PREVIEW_CHARS)
    record(world, id, { kind: 'note', type: STORED_NOTE, data })
  } else send(exercise, world, id, effect)
}

function send(
  exercise: Exercise,
  world: World,
  from: PeerId,
  { to, type, json }: Effect & { kind: 'send' },
): void {
  const preview = shorten(json, PREVIEW_CHARS)
  record(world, from, { kind: 'send', algorithm: 'workshop', type, to, preview })
  const { clock } = stateOf(world, from)
  const flights = to.map((receiver): Flight => ({
    from,
    to: receiver,
    type,
    json,
    sentAtMs: world.nowMs,
    clock,
  }))
  if (exercise.unreliable) {
    for (const flight of flights) {
      const sends = world.events.filter(
        (event) => event.kind === 'send' && event.node === from && event.to.includes(flight.to),
      )
      flight.id = `${world.last?.step.label ?? 0} ${sends.length}`
    }
    world.everSent = [...world.everSent, ...flights]
  }
  world.flying = [
    ...world.flying,
    ...flights.filter((flight) => !stateOf(world, flight.to).crashed),
  ]
  world.sent += to.filter((receiver) => receiver !== from).length
}
