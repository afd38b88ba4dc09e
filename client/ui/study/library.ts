// The lectures that there are to study: those that a site carries, or else the ready ones.

import { decode } from '../../../shared/protocol/decode'
import type { Lecture, Step } from '../../../shared/teaching/lectures/lecture'
import { readLecture } from '../../../shared/teaching/lectures/read'
import { checksumOf } from '../../../shared/teaching/problems/link'
import { CARRIED } from '../../site/carried'
import { Site, siteOf } from '../../site/site'
import { fileName } from '../practice/names'
import { CATALOGUE, readyLectures } from './ready'

export interface Listed {
  /** Made from its title, so that what she has done carries over to a later copy. */
  id: string
  lecture: Lecture
  /** What each step is known by, wherever it stands. */
  keys: string[]
}

export interface Library extends Pick<Site, 'oneFile'> {
  lectures: Listed[]
}

/** The second of two that are alike gets a 2. */
function numbered(names: string[]): string[] {
  const seen = new Map<string, number>()
  return names.map((name) => {
    const count = (seen.get(name) ?? 0) + 1
    seen.set(name, count)
    return count > 1 ? `${name}~${count}` : name
  })
}

const keyOf = (step: Step): string => checksumOf(JSON.stringify({ ...step, line: 0, key: null }))

async function site(): Promise<Site> {
  if (CARRIED === undefined) {
    const ready = await readyLectures()
    return siteOf(ready.map((one) => readLecture(one.markdown, CATALOGUE, one.pictures).lecture))
  }
  const carried = CARRIED ? decode(Site, CARRIED) : siteOf([])
  if (!carried) throw new Error('The lectures in this file are damaged. Get the file again.')
  return carried
}

export async function openLibrary(): Promise<Library> {
  const { lectures, oneFile } = await site()
  const ids = numbered(lectures.map(({ title }) => encodeURIComponent(fileName(title))))
  return {
    oneFile,
    lectures: lectures.map((lecture, index) => ({
      id: ids[index] ?? '',
      lecture,
      keys: numbered(lecture.steps.map(keyOf)),
    })),
  }
}
