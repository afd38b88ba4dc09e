import type { Chapter } from './lesson'

export const naming: Chapter = { lessons: [], examples: [] }
