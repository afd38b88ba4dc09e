// The state of a simulated run. It is never changed: a step makes a new one, so a search can branch.

import type { PeerId } from '../../../protocol/basics'
import type { TraceEvent } from '../../../protocol/trace'
import type { NotedCall } from '../calls'
import type { Call, Fault, Stored } from '../machine'
import type { History } from './histories'

/** These end in the names' initials, so that a student's log lines are easy to read. */
export const SHORT_IDS = ['pa', 'pb', 'pc', 'pd', 'pe']
/** Like those of real tabs. They rise as texts, but not if their digits are read as numbers. */
export const REAL_IDS = [
  'p10c4a7e2b9d3',
  'p2b81f06c5e7a',
  'p2f5d9301a8c6',
  'p9a07c3e5f14b',
  'pd3628b4a0f91',
]
export const NAMES = new Map(
  [SHORT_IDS, REAL_IDS].flatMap((ids) =>
    ['Ada', 'Ben', 'Cleo', 'Dev', 'Eva'].map((name, at) => [ids[at] as PeerId, name] as const),
  ),
)
export const nameOf = (id: PeerId): string => NAMES.get(id) ?? id

export const majorityOf = (size: number): number => Math.floor(size / 2) + 1

/** One choice of the scheduler. Its `label` stays with it while the steps around it are dropped. */
export type Step = (AnyStep | UnreliableStep) & { label?: number }

/** No step loses a message here: a lost message is one that never arrives. */
type UnreliableStep =
  /** Any message that was ever sent arrives, perhaps not for the first time. */
  | { kind: 'arrive'; from: PeerId; to: PeerId; id: Flight['id'] }
  /** Timers fire until one sends or outputs something. With `node`, all the others' are late. */
  | { kind: 'timeout'; node?: PeerId }
  | { kind: 'restart'; node: PeerId }
  /** The faults stop. What is still in flight is lost. */
  | { kind: 'calm' }

type AnyStep =
  | ({ kind: 'call'; node: PeerId } & Call)
  /** The oldest message on a channel arrives. */
  | { kind: 'deliver'; from: PeerId; to: PeerId }
  /** Time passes until the next timer, or until a message has taken as long as it may. */
  | { kind: 'wait' }
  | { kind: 'crash'; node: PeerId }
  /** What a crashed node still has on a channel is lost. */
  | { kind: 'lose'; from: PeerId; to: PeerId }

export interface NodeState {
  history: History
  inputs: number
  /** Its vector clock. Its own entry numbers its events. */
  clock: Record<PeerId, number>
  lastCall?: string
  crashed?: boolean
  crashes?: number
  stored?: Stored
}

export interface Flight {
  /** On an unreliable network: the label of the step that sent it, and its place on its channel there. */
  id?: string
  from: PeerId
  to: PeerId
  type: string
  json: string
  sentAtMs: number
  clock: NodeState['clock']
}

export interface Timer {
  node: PeerId
  timer: number
  dueAtMs: number
}

export interface World {
  nodes: Record<PeerId, NodeState>
  /** In the order of sending. */
  flying: readonly Flight[]
  /** On an unreliable network, where any of them may still arrive. */
  everSent: readonly Flight[]
  /** The next to fire is first. */
  timers: readonly Timer[]
  nowMs: number
  calls: readonly NotedCall[]
  callsBeforeCalm?: number
  /** How many messages have gone from one node to another. */
  sent: number
  fault?: Fault & { node: PeerId }
  /** How many steps led here, and the last of them with what happened in it. */
  steps: number
  highestLabel: number
  last?: { before: World; step: Step }
  events: TraceEvent[]
}

export interface Ending {
  world: World
  /** `quiet` if nothing is left to happen, and `busy` if the work is done but the nodes go on. */
  how: 'quiet' | 'busy' | 'endless'
  /** The first world in which the work was done. */
  done?: World
}

export const arrivalOf = ({ from, to, id }: Flight): Step => ({ kind: 'arrive', from, to, id })

/** The message that a step takes from a channel, if it is there. */
export function flightFor(
  world: World,
  step: Step & { from: PeerId; to: PeerId },
): Flight | undefined {
  const onChannel = ({ from, to }: Flight): boolean => from === step.from && to === step.to
  return step.kind === 'arrive'
    ? world.everSent.findLast((flight) => flight.id === step.id && onChannel(flight))
    : world.flying.find(onChannel)
}

/** The worlds from the start of a run up to this one. */
export function pathTo(world: World): World[] {
  const path = []
  for (let at: World | undefined = world; at; at = at.last?.before) path.push(at)
  return path.reverse()
}

export function stepsTo(world: World): Step[] {
  return pathTo(world).flatMap(({ last }) => last?.step ?? [])
}
