// What a static site or the one file carries.

import * as v from 'valibot'
import { Lecture, PictureUrl, withoutNotes } from '../../shared/teaching/lectures/lecture'

/** A site's pictures are files in this folder, so that a phone fetches only those that it shows. */
export const PICTURE_FOLDER = 'cohort-pictures'
const PictureFile = v.pipe(v.string(), v.regex(new RegExp(`^${PICTURE_FOLDER}/\\w+\\.\\w+$`)))

export const Site = v.object({
  version: v.literal(1),
  lectures: v.array(
    v.object({
      ...Lecture.entries,
      pictures: v.record(v.string(), v.union([PictureUrl, PictureFile])),
    }),
  ),
  /** The name of the one file, if it lies beside this page. */
  oneFile: v.optional(v.string()),
})
export type Site = v.InferOutput<typeof Site>

export function siteOf(lectures: Lecture[]): Site {
  return {
    version: 1,
    lectures: lectures.map((lecture) => ({ ...lecture, steps: lecture.steps.map(withoutNotes) })),
  }
}
