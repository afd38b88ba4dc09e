// `cohort site`: all there is to study, as files for any web space.

import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { GENERATOR, withLectures } from '../client/site/one-file'
import { PICTURE_FOLDER, siteOf } from '../client/site/site'
import { causeOf } from '../shared/protocol/decode'
import { entryOf, lecturesAmong } from '../shared/teaching/lectures/bundle'
import type { Lecture } from '../shared/teaching/lectures/lecture'
import { located } from './files'
import { checkedLecture } from './lecture'
import { runSubcommand } from './subcommand'

const HELP = `Writes a static site to study from: every lesson, kind of problem and exercise, the ready
lectures and yours. The notes are left out. The answers are not.

  cohort site FOLDER [LECTURE…]

  FOLDER       where to write; other files in it are left as they are
  LECTURE      a Markdown file, a zip with one, or a folder of them
  -h, --help   show this text

FOLDER/cohort.html is the same as one file, which works from disk with no network.`

const ONE_FILE = 'cohort.html'
// This runs from dist/server.
const BUILT_PAGE = new URL('../one-file.html', import.meta.url)
const READY = fileURLToPath(new URL('../../lectures', import.meta.url))

/** A folder stands for all the lectures in it. */
function filesAt(path: string): string[] {
  if (!statSync(located(path), { throwIfNoEntry: false })?.isDirectory()) return [path]
  const inside = readdirSync(located(path), { recursive: true, encoding: 'utf8' })
    .filter((name) => !/(^|[\\/])(\.|node_modules)/.test(name))
    .map((name) => entryOf(name, new Uint8Array()))
  const found = lecturesAmong(inside).map((name) => join(path, name))
  return found.length > 0 ? found : [path]
}

/** Prints what is wrong with each. Returns nothing if any has a mistake. */
function lecturesAt(paths: string[]): Lecture[] | undefined {
  const all = paths.flatMap(filesAt).map((path) => checkedLecture(path)?.lecture)
  return all.every((lecture) => lecture !== undefined) ? all : undefined
}

/** The site's files, by their paths. */
function filesOf(lectures: Lecture[]): Map<string, string | Buffer> {
  const page = readFileSync(BUILT_PAGE, 'utf8')
  const site = siteOf(lectures)
  const files = new Map<string, string | Buffer>()
  function asFile([id, url]: [string, string]): [string, string] {
    const [, type, base64 = ''] = /^data:image\/(\w+).*?,(.*)/.exec(url) ?? []
    const path = `${PICTURE_FOLDER}/${id}.${type}`
    files.set(path, Buffer.from(base64, 'base64'))
    return [id, path]
  }
  const light = site.lectures.map((lecture) => ({
    ...lecture,
    pictures: Object.fromEntries(Object.entries(lecture.pictures).map(asFile)),
  }))
  return files
    .set(ONE_FILE, withLectures(page, site))
    .set('index.html', withLectures(page, { ...site, lectures: light, oneFile: ONE_FILE }))
}

/** Writes nothing if it would have to replace a file that is not its own. */
function write(folder: string, files: Map<string, string | Buffer>): void {
  for (const [name, content] of files) {
    const path = join(folder, name)
    if (!existsSync(located(path))) continue
    const old = statSync(located(path)).isFile() ? readFileSync(located(path)) : undefined
    if (!(typeof content === 'string' ? old?.includes(GENERATOR) : old?.equals(content)))
      throw new Error(`${path} is there already, and is not Cohort’s. Name another folder.`)
  }
  try {
    for (const [name, content] of files) {
      const path = located(join(folder, name))
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, content)
    }
  } catch (error) {
    throw new Error(`${folder} cannot be written to: ${causeOf(error)}`, { cause: error })
  }
}

export function siteCommand(args: string[]): Promise<number> {
  return runSubcommand({ name: 'site', help: HELP, options: {} }, args, ({ positionals }) => {
    const [folder, ...paths] = positionals
    if (!folder) throw new Error('Name the folder to write the site to.')
    if (statSync(located(folder), { throwIfNoEntry: false })?.isFile())
      throw new Error(`${folder} is a file. Name the folder first, and then the lectures.`)
    const [own, ready] = [lecturesAt(paths), lecturesAt(existsSync(READY) ? [READY] : [])]
    if (!own || !ready) return 2
    // A ready lecture that the teacher has changed gives way to their version.
    const lectures = [
      ...own,
      ...ready.filter(({ title }) => !own.some((one) => one.title === title)),
    ]
    const files = filesOf(lectures)
    write(folder, files)
    const megabytes = (Buffer.byteLength(files.get(ONE_FILE) ?? '') / 1e6).toFixed(1)
    console.log(
      `Wrote the site to ${folder}, without the lectures’ notes. Copy it to any web space.`,
    )
    console.log(`${join(folder, ONE_FILE)} is the same as one file, of ${megabytes} MB.`)
    return 0
  })
}
