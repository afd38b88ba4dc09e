// cohort-lab/simulator: what it takes to write an algorithm and run it under faults and checks.

import { COURSE, type LabCommands } from './cohort'
import { READER } from './labs/lecture-reader'
import * as simulation from './simulation/simulated-room'

export * as v from 'valibot'
export {
  byNode,
  happenedBefore,
  type Check,
  type Evidence,
  type Finding,
} from './runtime/checks/check'
export type { Cohort } from './cohort'
export { isLinearizable, type Operation } from './labs/raft/linearizability'
export type { PeerId } from './protocol/basics'
export { defineNote, type Note, type NoteType } from './protocol/trace'
export {
  defineAlgorithm,
  defineOption,
  type Algorithm,
  type RoomNode as Node,
  type Process,
  type View,
} from './runtime/algorithm'
export { BareNetwork } from './simulation/bare-network'

export type SimulatedTab = simulation.SimulatedTab<LabCommands>

/** A simulated room that runs Cohort's own course. */
export class SimulatedRoom extends simulation.SimulatedRoom<LabCommands> {
  constructor(options?: simulation.SimulationOptions) {
    super(COURSE, { loadReader: async () => READER, ...options })
  }
}
