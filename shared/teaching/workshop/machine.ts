// One node's algorithm, seen from outside: an input goes in, and a list of effects comes out.
// The tests and the live room both drive this, whether a student's code or a textbook file is inside.

import type { PeerId } from '../../protocol/basics'

export const MOST_TESTED_NODES = 5

/** What each of the exercise's own methods on `node` takes, such as `{ deliver: 'text' }`. */
export type Outputs = Record<string, 'nothing' | 'text' | 'member' | 'text and index'>

/** What a node has on stable storage: each field as JSON. */
export type Stored = Readonly<Record<string, string>>

export const storedAsJson = (stored: Stored): string =>
  `{${Object.entries(stored)
    .map(([name, json]) => `${JSON.stringify(name)}:${json}`)
    .join()}}`

export interface Setup {
  id: PeerId
  members: readonly PeerId[]
  /** For `node.random`. */
  seed: number
  /** The methods that the algorithm must have, beside `onMessage`. */
  calls: string[]
  outputs: Outputs
  /** Whether `node` has `store` and `stored`. */
  storage?: boolean
}

export interface Call {
  name: string
  args: string[]
  /** Of an output that takes one. */
  index?: number
}

/** All that a node has from before its crashes. */
export interface Restart {
  stored: Stored
  crashes: number
}

/** The first input is always `start`. A node that restarts gets a new machine. */
export type Input =
  | { kind: 'start'; restart?: Restart }
  | { kind: 'message'; from: PeerId; json: string }
  | { kind: 'timer'; timer: number }
  | ({ kind: 'call' } & Call)

/** Why the code was stopped. */
export interface Fault {
  message: string
  line?: number
}

/** A message that the textbook file could do nothing with. */
export interface Ignored {
  from: PeerId
  type: string
  /** As in "the exercise does not state it". */
  why: string
}

export type Effect =
  | { kind: 'send'; to: PeerId[]; type: string; json: string }
  | { kind: 'after'; timer: number; delayMs: number }
  | { kind: 'cancel'; timer: number }
  /** Only the fields that have changed. */
  | { kind: 'store'; changed: Stored }
  | { kind: 'log'; text: string; ignored?: Ignored }
  | ({ kind: 'output' } & Call)
  | ({ kind: 'fault' } & Fault)

export interface Machine {
  /** A fault is the last effect, and the machine takes no input after it. */
  step(input: Input, nowMs: number): Effect[]
  /** How many loop turns and calls the last step took, roughly, but the same on every computer. */
  workDone?(): number
  /** Whether a later machine for the same member has taken its place, so that it cannot go on. */
  isGone?(): boolean
}

export type StartMachine = (setup: Setup) => Machine

export const STORM =
  'Too many messages: they are sent faster than they arrive. Does every message cause more?'

export function describeFault({ message, line }: Fault): string {
  return line === undefined ? message : `Line ${line}: ${message}`
}
