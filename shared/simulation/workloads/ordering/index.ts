import type { WorkloadFactory } from '../workload'
import { accountWorkload } from './account'
import { chatWorkload } from './chat'
import { logicalWorkload } from './logical'

export const ordering: Record<string, WorkloadFactory> = {
  chat: chatWorkload,
  logical: logicalWorkload,
  account: accountWorkload,
}
