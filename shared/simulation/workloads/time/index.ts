import type { WorkloadFactory } from '../workload'
import { clocksWorkload } from './clocks'

export const time: Record<string, WorkloadFactory> = { clocks: clocksWorkload }
