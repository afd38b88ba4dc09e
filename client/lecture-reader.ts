import type { LectureReader } from '../shared/teaching/lectures/commands'
import { later, NOT_FETCHED } from './later'

const load = later(() => import('../shared/labs/lecture-reader'))

export async function loadReader(): Promise<LectureReader> {
  const part = await load()
  if (!part) throw new Error(NOT_FETCHED)
  return part.READER
}
