// Markdown and the kinds of problem are large, so a tab loads them only when it gives a lecture.

import { catalogueOf, readLecture } from '../teaching/lectures/read'
import type { LectureReader } from '../teaching/lectures/commands'
import { solve } from '../teaching/problems/solve'
import { KINDS } from './problems'

export const READER: LectureReader = {
  read: (file, course, pictures) => readLecture(file, catalogueOf(course, KINDS), pictures),
  solve: (problem) => solve(KINDS, problem),
}
