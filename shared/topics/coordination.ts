import type { Topic } from './topic'

export const coordination: Topic<object> = { algorithms: [], checks: [], commands: () => ({}) }
