import type { WorkloadFactory } from '../workload'
import { directoryWorkload } from './directory'
import { dnsWorkload } from './dns'

export const naming: Record<string, WorkloadFactory> = {
  dns: dnsWorkload,
  directory: directoryWorkload,
}
