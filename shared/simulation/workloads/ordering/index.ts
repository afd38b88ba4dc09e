import type { WorkloadFactory } from '../workload'
import { chatWorkload } from './chat'

export const ordering: Record<string, WorkloadFactory> = { chat: chatWorkload }
