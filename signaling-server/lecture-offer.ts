// The lecture of `--lecture`. Anyone can open a room and be its teacher, so that proves nothing. It
// goes only to a tab with the key: a teacher's on this machine, or one that came by the private link.

import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

export interface LectureOffer {
  title: string
  key: string
  /** As JSON. It throws the cause if the file can no longer be read. */
  read(): string
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

export function hasKey({ headers }: IncomingMessage, { key }: LectureOffer): boolean {
  return timingSafeEqual(digest(String(headers['x-lecture-key'])), digest(key))
}
