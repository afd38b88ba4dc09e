import type { WorkloadFactory } from '../workload'

export const coordination: Record<string, WorkloadFactory> = {}
