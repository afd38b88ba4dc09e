// The lectures that come with Cohort. The build packs the folder lectures/ beside the page.

import { COURSE } from '../../../shared/cohort'
import { KINDS } from '../../../shared/labs/problems'
import {
  bundleOf,
  entriesIn,
  lecturesAmong,
  type Bundle,
} from '../../../shared/teaching/lectures/bundle'
import { catalogueOf } from '../../../shared/teaching/lectures/read'

const FILE = 'lectures.zip'

export const CATALOGUE = catalogueOf(COURSE, KINDS)
const NOT_READY = 'The ready lectures could not be fetched. Reload while the server runs.'

let fetched: Bundle[] | undefined

/** Not a `later` part, since those are all fetched by every student's tab. */
export async function readyLectures(): Promise<Bundle[]> {
  if (fetched) return fetched
  const response = await fetch(FILE).catch(() => undefined)
  if (!response?.ok) throw new Error(NOT_READY)
  const entries = entriesIn(FILE, new Uint8Array(await response.arrayBuffer()))
  return (fetched = lecturesAmong(entries).map((path) => bundleOf(entries, path)))
}
