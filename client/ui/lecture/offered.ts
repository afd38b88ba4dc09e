import * as v from 'valibot'
import { demand } from '../../../shared/protocol/decode'
import type { Bundle } from '../../../shared/teaching/lectures/bundle'
import { lectureKey } from '../../lecture-key'

const Offered = v.object({
  path: v.string(),
  markdown: v.string(),
  pictures: v.record(v.string(), v.string()),
})

/** The server may have stopped by the time that it is given. */
let latest: Bundle | undefined

/** The lecture of `--lecture`, if this tab has its key. Throws if the server cannot read the file. */
export async function offeredLecture(): Promise<Bundle | undefined> {
  const { key } = lectureKey.read() ?? {}
  if (!key) return undefined
  const response = await fetch('lecture.json', { headers: { 'X-Lecture-Key': key } }).catch(
    () => undefined,
  )
  if (response?.status === 409) throw new Error(`The file of --lecture: ${await response.text()}`)
  if (!response?.ok) return latest
  const { path, markdown, pictures } = demand(Offered, await response.json())
  const files = Object.entries(pictures).map(([at, base64]) => [
    at,
    Uint8Array.from(atob(base64), (octet) => octet.charCodeAt(0)),
  ])
  return (latest = {
    path,
    markdown: new TextEncoder().encode(markdown),
    pictures: Object.fromEntries(files),
  })
}
