// The key to the lecture of `--lecture`. It comes with a welcome, or by a private link.

import * as v from 'valibot'
import { slot } from './storage'

const IN_FRAGMENT = /&lecture-key=(\w*)/

export const lectureKey = slot(
  'sessionStorage',
  'cohort.lecture-key',
  v.object({ version: v.literal(1), key: v.string() }),
)

export function keepLectureKey(key: string | undefined): void {
  if (key) lectureKey.write({ version: 1, key })
}

/** For a link to a new tab, which does not share this one's storage. */
export const lectureKeyFragment = (): string => `#&lecture-key=${lectureKey.read()?.key ?? ''}`

/** It leaves the address, so that nobody reads it off the wall. */
export function takeLectureKey(): void {
  const key = IN_FRAGMENT.exec(location.hash)?.[1]
  if (key !== undefined) history.replaceState(null, '', location.hash.replace(IN_FRAGMENT, ''))
  keepLectureKey(key)
}
