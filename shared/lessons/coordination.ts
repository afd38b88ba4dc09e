import type { Chapter } from './lesson'

export const coordination: Chapter = { lessons: [], examples: [] }
