import type { WorkloadFactory } from '../workload'

export const state: Record<string, WorkloadFactory> = {}
