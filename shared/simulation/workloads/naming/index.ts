import type { WorkloadFactory } from '../workload'

export const naming: Record<string, WorkloadFactory> = {}
