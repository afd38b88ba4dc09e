import type { Teaching } from '../../protocol/breakout'
import type { Environment } from '../environment'
import type { ClassState } from '../room/class-state'
import type { Roster } from '../room/roster'
import type { WatchLane } from '../room/watch-lane'
import { ClassWork } from './class-work'
import { Keeper, type SeatStorage } from './keeper'
import { Parts } from './parts'

/** With more tabs than this on one machine, only the host stores the room's work at every step. */
const FEW_TABS = 6

/** What a tab comes with. */
export interface Brought {
  storage: SeatStorage
  /** What the server knows of the class's groups. */
  teaching?: Teaching
  /** This is the teacher's tab, and opens a class that had ended. */
  takesUp?: boolean
}

export interface KeptWork {
  keeper: Keeper
  classWork: ClassWork
  parts: Parts
}

export function keptWork(
  { storage, teaching, takesUp = false }: Brought,
  { roster, watchLane }: { roster: Roster; watchLane: WatchLane },
  env: Environment,
  classState: (state: ClassState<boolean>) => boolean,
  missedMajority: () => boolean,
): KeptWork {
  const isThrifty = (): boolean => !roster.isHost && roster.onSameMachine().length >= FEW_TABS
  const keeper = new Keeper(storage, roster.self.group, env, isThrifty)
  const takenUpAt = takesUp ? env.now() : undefined
  return {
    keeper,
    classWork: new ClassWork(keeper, roster, classState, missedMajority, { teaching, takenUpAt }),
    parts: new Parts(keeper, roster, watchLane, env, takesUp),
  }
}
