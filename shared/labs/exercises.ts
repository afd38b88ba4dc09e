// A list of its own, so that the worker which tests students' code need not carry the labs.

import { blank } from '../teaching/workshop/exercises/blank'
import { broadcast } from '../teaching/workshop/exercises/broadcast'
import { exerciseIn, type Exercise } from '../teaching/workshop/exercises/exercise'
import { totalOrder } from './account/exercise'
import { causal } from './chat/exercise'
import { election } from './election/exercise'
import { mutex } from './lock/exercise'
import { replicatedLog } from './raft/exercise'
import { snapshot } from './snapshot/exercise'

export const EXERCISES = [
  broadcast,
  causal,
  totalOrder,
  mutex,
  election,
  snapshot,
  replicatedLog,
  blank,
]

export function exerciseOf(id: string): Exercise {
  return exerciseIn(EXERCISES, id)
}
