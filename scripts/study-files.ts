// What the build adds for study at home: the ready lectures, and the page as one file.

import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { basename, join, sep } from 'node:path'
import { zipSync } from 'fflate'
import type { Plugin } from 'vite'
import { link } from '../client/site/link.ts'
import { ONE_FILE_BYTES, packPage } from '../client/site/one-file.ts'

const LECTURES = join(import.meta.dirname, '../lectures')

function zipOfLectures(): Uint8Array {
  const all = existsSync(LECTURES)
    ? readdirSync(LECTURES, { recursive: true, encoding: 'utf8' })
    : []
  const files = all
    .sort()
    .filter((path) => statSync(join(LECTURES, path)).isFile())
    .map((path) => [path.replaceAll(sep, '/'), readFileSync(join(LECTURES, path))] as const)
  return zipSync(Object.fromEntries(files), { mtime: '2000-01-01T12:00:00' })
}

/** They are no part of any script, so their answers and notes reach only a page that asks. */
export const readyLectures: Plugin = {
  name: 'cohort-ready-lectures',
  configureServer({ middlewares }) {
    middlewares.use('/lectures.zip', (_, response) => response.end(zipOfLectures()))
  },
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'lectures.zip', source: zipOfLectures() })
  },
}

export const oneFile: Plugin = {
  name: 'cohort-one-file',
  writeBundle({ dir = '' }, bundle) {
    const assets = Object.values(bundle).filter(({ fileName }) => fileName.startsWith('assets/'))
    const files = Object.fromEntries(
      assets.map(({ fileName }) => [basename(fileName), readFileSync(join(dir, fileName))]),
    )
    // This throws if the modules cannot be linked without a server.
    const addressOf = link(files, () => '')
    Object.keys(files).forEach((name) => addressOf(name))
    const entry = assets.find((file) => file.type === 'chunk' && file.isEntry)
    const page = packPage(files, basename(entry?.fileName ?? ''))
    if (page.length > ONE_FILE_BYTES)
      throw new Error(`The page as one file is ${page.length} bytes, of ${ONE_FILE_BYTES} allowed.`)
    writeFileSync(join(dir, '../one-file.html'), page)
  },
}
