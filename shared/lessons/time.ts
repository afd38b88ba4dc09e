import type { Chapter } from './lesson'

export const time: Chapter = { lessons: [], examples: [] }
