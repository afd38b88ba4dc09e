import type { WorkloadFactory } from '../workload'

export const time: Record<string, WorkloadFactory> = {}
