import type { WorkloadFactory } from '../workload'
import { deadlockWorkload } from './deadlock'
import { snapshotWorkload } from './snapshot'

export const state: Record<string, WorkloadFactory> = {
  snapshot: snapshotWorkload,
  deadlock: deadlockWorkload,
}
