import type { WorkloadFactory } from '../workload'
import { electionWorkload } from './election'

export const coordination: Record<string, WorkloadFactory> = { election: electionWorkload }
