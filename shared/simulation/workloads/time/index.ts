import type { WorkloadFactory } from '../workload'
import { clocksWorkload } from './clocks'
import { coordinatesWorkload, gpsWorkload } from './position'

export const time: Record<string, WorkloadFactory> = {
  clocks: clocksWorkload,
  gps: gpsWorkload,
  coordinates: coordinatesWorkload,
}
