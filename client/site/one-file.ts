// The whole page as one HTML file, which works from disk. The build makes it with no lectures, and
// `cohort site` puts them in. A student's tab makes it from its cache, so that needs no server.

import { strFromU8, zipSync } from 'fflate'

/** Without any lectures. */
export const ONE_FILE_BYTES = 3_000_000

/** By this, `cohort site` knows a page that it may replace. */
export const GENERATOR = '<meta name="generator" content="Cohort" />'

const NO_LECTURES = '<script type="application/json" id="lectures"></script>'

/** Nothing may come from the network but the pictures of a site, which lie beside its page. */
const POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:",
  "style-src 'unsafe-inline'",
  "img-src 'self' file: data: blob:",
  ...['connect-src blob:', 'worker-src blob:', 'child-src blob:', "base-uri 'none'"],
].join('; ')

/** `files` are the built page's assets, by their names. `entry` is the one that starts it. */
export function packPage(files: Record<string, Uint8Array>, entry: string): string {
  const [, unpacker] = Object.entries(files).find(([name]) => name.startsWith('unpack-')) ?? []
  if (!unpacker) throw new Error('The page has no script that unpacks it.')
  const zip = zipSync(files, {
    mtime: '2000-01-01T12:00:00',
  })
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    ${GENERATOR}
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <meta name="color-scheme" content="light dark" />
    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
    <link rel="icon" href="data:," />
    <title>Cohort</title>
  </head>
  <body>
    <p>Opening Cohort… If this stays, open the file in a recent browser, and not in a preview.</p>
    ${NO_LECTURES}
    <script type="text/plain" id="files" data-entry="${entry}">${btoa(strFromU8(zip, true))}</script>
    <script>${strFromU8(unpacker)}</script>
  </body>
</html>
`
}

/** With every "<" escaped, no text of the teacher's can end the element that holds it. */
export function withLectures(page: string, carried: object): string {
  const json = JSON.stringify(carried).replaceAll('<', '\\u003c')
  return page.replace(NO_LECTURES, () => NO_LECTURES.replace('><', () => `>${json}<`))
}
