// A call is a call that Cohort made to the algorithm, or one that the algorithm made back. The tests
// and the live checks judge only calls, and never messages, so any right algorithm passes.

import type * as v from 'valibot'
import type { PeerId } from '../../protocol/basics'
import type { Note } from '../../protocol/trace'
import { CRASH, RESTART, type Called } from '../../protocol/workshop-notes'
import type { Call } from './machine'

export type NotedCall = Note<v.InferOutput<typeof Called.schema>>

export function callData(exercise: string, { name, args, index }: Call): NotedCall['data'] {
  const [value, to] = args.toReversed()
  return {
    exercise,
    name,
    ...(value !== undefined && { value }),
    ...(to && { to }),
    ...(index !== undefined && { index }),
  }
}

export interface Run {
  /** Each node's calls are in its own order. */
  calls: readonly NotedCall[]
  nameOf(id: PeerId): string
  /** The last event that has come from a node. */
  knownUpTo(node: PeerId): number
}

/** A simulated run. No call is missing, and all are in the order in which they happened. */
export interface WholeRun extends Run {
  members: readonly PeerId[]
  /** On an unreliable network: how many of the calls came before the faults stopped. */
  callsBeforeCalm?: number
}

export interface Breach {
  message: string
  events: NotedCall[]
}

/** A rule that needs only a `Run` accuses on calls that it sees, so it also serves in a live room. */
export interface Rule<Seen extends Run = WholeRun> {
  id: string
  title: string
  judge(run: Seen): Breach | undefined
  /** For a rule that needs the whole run: those breaches of it that show in a live room too. */
  judgePart?(run: Run): Breach | undefined
}

export function named({ calls }: Run, name: string): NotedCall[] {
  return calls.filter(({ data }) => data.name === name)
}

export const crashedIn = (run: Run): PeerId[] => named(run, CRASH).map(({ node }) => node)

/** The nodes that are up at the end. */
export function survivors(run: WholeRun): PeerId[] {
  const down = new Set<PeerId>()
  for (const { node, data } of run.calls)
    if (data.name === CRASH) down.add(node)
    else if (data.name === RESTART) down.delete(node)
  return run.members.filter((id) => !down.has(id))
}

export const breach = (message: string, ...events: NotedCall[]): Breach => ({ message, events })
