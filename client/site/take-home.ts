// Makes the one-file page in a tab. Its files are in the browser's cache by now: see later.ts.

import type { Lecture } from '../../shared/teaching/lectures/lecture'
import { filesOf } from '../later'
import { download } from '../ui/kit/download'
import { packPage, withLectures } from './one-file'
import { siteOf } from './site'
import unpacker from './unpack?worker&url'

const STAGES = ['form', 'joining', 'labs', 'panels', 'rest']

const nameOf = (url: string): string => url.slice(url.lastIndexOf('/') + 1)

async function fetchFile(url: string): Promise<[name: string, bytes: Uint8Array]> {
  const response = await fetch(url, { cache: 'force-cache' })
  if (!response.ok) throw new Error(`The server answered ${response.status}.`)
  return [nameOf(url), new Uint8Array(await response.arrayBuffer())]
}

/** Saves cohort.html, with these lectures and without their notes. */
export async function takeHome(lectures: Lecture[]): Promise<void> {
  const [entry] = filesOf('form')
  if (!entry) throw new Error('Only the built page can be saved as a file.')
  const styles = [...document.querySelectorAll<HTMLLinkElement>('link[rel=stylesheet]')]
  const urls = [...STAGES.flatMap(filesOf), ...styles.map(({ href }) => href), unpacker]
  const files = await Promise.all(urls.map(fetchFile)).catch((cause: unknown) => {
    throw new Error(
      'The file cannot be made now: the server does not answer, and this browser has not kept all of the page. Try again while the server runs, or ask your teacher for the file.',
      { cause },
    )
  })
  // Only an old browser has fetched these, and only an old browser needs them.
  const polyfills = await Promise.all(filesOf('polyfills').map(fetchFile)).catch(() => [])
  const page = packPage(Object.fromEntries([...files, ...polyfills]), nameOf(entry))
  download('cohort.html', withLectures(page, siteOf(lectures)), 'text/html')
}
