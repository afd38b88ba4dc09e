import { pastry } from '../algorithms/naming/pastry'
import type { Topic } from './topic'

export const naming: Topic<object> = { algorithms: [pastry], checks: [], commands: () => ({}) }
