import type { WorkloadFactory } from '../workload'
import { electionWorkload } from './election'
import { lockWorkload } from './lock'
import { superpeersWorkload } from './superpeers'

export const coordination: Record<string, WorkloadFactory> = {
  election: electionWorkload,
  lock: lockWorkload,
  superpeers: superpeersWorkload,
}
