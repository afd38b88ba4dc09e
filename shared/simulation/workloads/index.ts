import { coordination } from './coordination'
import { naming } from './naming'
import { ordering } from './ordering'
import { state } from './state'
import { time } from './time'
import type { WorkloadFactory } from './workload'

export const WORKLOADS: Record<string, WorkloadFactory> = {
  ...coordination,
  ...time,
  ...ordering,
  ...naming,
  ...state,
}
