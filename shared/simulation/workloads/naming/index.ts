import type { WorkloadFactory } from '../workload'
import { dnsWorkload } from './dns'

export const naming: Record<string, WorkloadFactory> = { dns: dnsWorkload }
