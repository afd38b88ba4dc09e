import { election } from './election'
import type { Chapter } from './lesson'
import { lock } from './lock'
import { superpeers } from './superpeers'

const CHAPTERS = [lock, election, superpeers]

export const coordination: Chapter = {
  lessons: CHAPTERS.flatMap((chapter) => chapter.lessons),
  examples: CHAPTERS.flatMap((chapter) => chapter.examples),
}
