// A simulated run in plain words, step by step, with its events for the space-time diagram.

import { shorten } from '../../../helpers/wording'
import type { PeerId } from '../../../protocol/basics'
import { PREVIEW_CHARS, type TraceEvent } from '../../../protocol/trace'
import type { NotedCall } from '../calls'
import { storedAsJson } from '../machine'
import { STORED_NOTE } from './changes'
import { flightFor, nameOf, NAMES, pathTo, type Flight, type World } from './world'

export interface Story {
  nodes: { id: PeerId; name: string }[]
  /** The first is the nodes' start, and is not counted as a step. */
  steps: { text: string; then: { text: string; log: boolean }[]; events: TraceEvent[] }[]
  /** Says so if the run went on after its last step, or could not have. */
  afterwards?: string
}

export const namesOf = (ids: readonly PeerId[]): string =>
  ids
    .map(nameOf)
    .join(', ')
    .replace(/, (\w+)$/, ' and $1')

function asCall({ name, to, value, index }: NotedCall['data']): string {
  const args = [to, value].flatMap((arg) =>
    arg === undefined ? [] : (NAMES.get(arg) ?? `"${arg}"`),
  )
  return `${name}(${[...args, ...(index === undefined ? [] : [index])].join(', ')})`
}

/** On an unreliable network: whether the message has come before, or was overtaken. */
function oddityOf(flight: Flight, before: World): string {
  const path = pathTo(before)
  const arrived = path.flatMap(
    ({ last }) => (last?.step.kind === 'arrive' && flightFor(last.before, last.step)) || [],
  )
  const later = before.everSent.slice(before.everSent.indexOf(flight) + 1)
  const overtaken = later.some(
    (other) => other.from === flight.from && other.to === flight.to && arrived.includes(other),
  )
  const sentIn = path.findIndex(({ everSent }) => everSent.includes(flight))
  if (arrived.includes(flight)) return ` It is a second copy of what was sent in step ${sentIn}.`
  if (overtaken) return ` It was sent in step ${sentIn}, and has been overtaken.`
  return ''
}

function headline(world: World): string {
  if (!world.last) {
    const ids = Object.keys(world.nodes)
    return `${namesOf(ids)} start. Their ids are ${ids.map((id) => `"${id}"`).join(', ')}.`
  }
  const { step, before } = world.last
  const [first] = world.events
  if (step.kind === 'crash') return `${nameOf(step.node)} crashes.`
  if (step.kind === 'restart') {
    const stored = storedAsJson(world.last.before.nodes[step.node]?.stored ?? {})
    return `${nameOf(step.node)} starts again, and node.stored is ${shorten(stored, PREVIEW_CHARS)}.`
  }
  if (step.kind === 'calm')
    return `The faults stop.${before.flying.length > 0 ? ' What has not arrived yet is lost.' : ''}`
  if (step.kind === 'call')
    return `Cohort calls ${asCall((first as NotedCall).data)} at ${nameOf(step.node)}.`
  if (step.kind === 'wait' || step.kind === 'timeout') {
    const time = `${Math.round(world.nowMs)} ms`
    return first
      ? `At ${time}, ${nameOf(first.node)}’s timer fires.`
      : `Time passes, until ${time}.`
  }
  const flight = flightFor(before, step) as Flight
  const [from, to] = [nameOf(step.from), nameOf(step.to)]
  if (step.kind === 'lose') return `${from}’s "${flight.type}" to ${to} is lost in the crash.`
  if (step.kind === 'deliver') return `${to} gets ${shorten(flight.json, 120)} from ${from}.`
  return `${to} gets ${shorten(flight.json, PREVIEW_CHARS)} from ${from}.${oddityOf(flight, before)}`
}

function told(event: TraceEvent): Story['steps'][number]['then'][number] {
  const name = nameOf(event.node)
  if (event.kind === 'send')
    return { text: `${name} sends "${event.type}" to ${namesOf(event.to)}.`, log: false }
  if (event.kind === 'note' && event.type === STORED_NOTE)
    return { text: `${name} stores ${event.data as string}.`, log: false }
  if (event.type === 'timer') return { text: `${name}’s timer fires.`, log: false }
  const { data } = event as NotedCall
  return 'text' in data
    ? { text: `${name} logs: ${String(data.text)}`, log: true }
    : { text: `${name} calls node.${asCall(data)}.`, log: false }
}

export function storyOf(world: World, mostSteps: number): Story {
  const steps = pathTo(world)
    .slice(0, mostSteps + 1)
    .map((at) => ({
      text: headline(at),
      then: at.events.slice(at.last ? 1 : 0).map(told),
      events: at.events,
    }))
  const isQuiet = !world.fault && world.flying.length + world.timers.length === 0
  const lost =
    world.everSent.length > 0 && world.flying.length > 0 && world.callsBeforeCalm === undefined
  const more = world.steps - mostSteps
  return {
    nodes: Object.keys(world.nodes).map((id) => ({ id, name: nameOf(id) })),
    steps,
    ...(isQuiet && { afterwards: 'No message is in flight, and no timer is set.' }),
    ...(lost && { afterwards: 'A message that nobody gets in these steps was lost, or is late.' }),
    ...(more > 0 && { afterwards: `The run went on for ${more} more steps.` }),
  }
}

/** The story as numbered lines of text. */
export function linesOfStory({ steps, afterwards }: Story): string[] {
  const lines = steps.flatMap(({ text, then }, index) => [
    `${index > 0 ? `${index}.` : ''}`.padStart(3) + ` ${text}`,
    ...then.map((effect) => `      ${effect.text}`),
  ])
  return afterwards ? [...lines, afterwards] : lines
}
