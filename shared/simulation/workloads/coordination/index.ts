import type { WorkloadFactory } from '../workload'
import { electionWorkload } from './election'
import { lockWorkload } from './lock'

export const coordination: Record<string, WorkloadFactory> = {
  election: electionWorkload,
  lock: lockWorkload(),
}
