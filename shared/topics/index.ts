import { oneMajority } from '../checks/one-majority'
import type { Member } from '../runtime/member'
import { coordination } from './coordination'
import { naming } from './naming'
import { ordering } from './ordering'
import { state } from './state'
import { time } from './time'

const TOPICS = [coordination, time, ordering, naming, state]

export const ALGORITHMS = TOPICS.flatMap((topic) => topic.algorithms)
export const CHECKS = [oneMajority, ...TOPICS.flatMap((topic) => topic.checks)]

export type LabCommands = ReturnType<typeof coordination.commands> &
  ReturnType<typeof time.commands> &
  ReturnType<typeof ordering.commands> &
  ReturnType<typeof naming.commands> &
  ReturnType<typeof state.commands>

export function labCommands(member: Member): LabCommands {
  return {
    ...coordination.commands(member),
    ...time.commands(member),
    ...ordering.commands(member),
    ...naming.commands(member),
    ...state.commands(member),
  }
}
