import type { Topic } from './topic'

export const naming: Topic<object> = { algorithms: [], checks: [], commands: () => ({}) }
