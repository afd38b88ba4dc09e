import type { Topic } from './topic'

export const time: Topic<object> = { algorithms: [], checks: [], commands: () => ({}) }
