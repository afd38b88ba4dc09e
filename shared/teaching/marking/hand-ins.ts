// Sorts a download into students.

import { isSystemFile } from '../../formats/zip'
import { groupBy } from '../../helpers/collections'
import { grouped } from '../../helpers/wording'
import { causeOf } from '../../protocol/decode'
import {
  chooseSolution,
  readSolution,
  studentBudget,
  whyNotCode,
  type Assignment,
  type Chosen,
} from './choose'
import { childrenOf, contentsOf, isZipName } from './entries'
import type { Contents, Entry, FolderEntry, Skipped } from './entries'
import { isCodeName, platformNameOf, stemOf, studentOfFile, versionOf, type Owner } from './names'

const MOST_HAND_INS = 5_000

export type HandIn = Owner & Chosen

export interface Download {
  handIns: HandIn[]
  skipped: Skipped[]
}

/** What one student handed in, or why a part of the download could not be read. */
interface Pile {
  owner: Owner
  entries: Entry[]
  chosen?: Chosen
}

/** Canvas gives each file its own number, so `hw_1_2_ada.js` and `hw_1_2_ben.js` are not its names. */
function ownersAmong(entries: Entry[]): Map<Entry, Owner> {
  const named = entries.flatMap((entry) => {
    const name = platformNameOf(entry.name)
    return name ? [{ entry, ...name }] : []
  })
  const byUpload = groupBy(named, ({ owner, upload }) => `${owner.student}/${owner.id}/${upload}`)
  const genuine = [...byUpload.values()].filter((same) => {
    const code = same.filter(({ original, upload }) => upload > 0 && isCodeName(original))
    return new Set(code.map(({ entry }) => versionOf(entry.name).base)).size <= 1
  })
  return new Map(genuine.flat().map(({ entry, owner }) => [entry, owner]))
}

class Sorter {
  readonly piles: Pile[] = []
  readonly skipped: Skipped[] = []
  private readonly byOwner = new Map<string, Pile>()

  constructor(private readonly exercise: string) {}

  /** A file that the teacher names is tested whatever it is called. */
  sortGiven(given: Entry[]): void {
    const owners = this.ownersOf(given, true)
    for (const entry of given) {
      const owner = owners.get(entry)
      if (given.length > 1 && isSystemFile(entry.name)) continue
      if (owner) this.addTo(owner, entry)
      else if ('list' in entry) this.sortWhole(entry)
      else {
        const student = studentOfFile(this.exercise, entry.name)
        this.add({ student }, entry, readSolution(entry, studentBudget()))
      }
    }
  }

  private sortWhole(folder: FolderEntry): void {
    const count = (): number => this.piles.reduce((sum, { entries }) => sum + entries.length, 0)
    const before = count()
    this.sortFolder(folder, stemOf(folder.name))
    const kind = isZipName(folder.name) ? 'zip' : 'folder'
    if (count() === before) this.fail(folder, `The ${kind} ${folder.path} has no .js file.`)
  }

  /** `label` names a student whose file is called only after the exercise. */
  private sortFolder(folder: FolderEntry, label: string): void {
    let children: Entry[]
    try {
      children = childrenOf(folder, studentBudget())
    } catch (error) {
      return this.fail(folder, causeOf(error))
    }
    const owners = this.ownersOf(children)
    const isWrapper = children.filter((one) => 'list' in one || isCodeName(one.name)).length === 1
    for (const child of children) {
      const { name, path } = child
      const owner = owners.get(child)
      if (owner) this.addTo(owner, child)
      else if (!('list' in child)) {
        const student = stemOf(name) === this.exercise ? label : studentOfFile(this.exercise, name)
        if (isCodeName(name)) this.add({ student }, child)
        else this.skipped.push({ path, reason: whyNotCode(name) })
      } else if (isWrapper) this.sortFolder(child, isZipName(folder.name) ? label : stemOf(name))
      else this.sortUnnamed(child)
    }
  }

  /** A folder or zip that no platform has named may hold one student's work, or a section's. */
  private sortUnnamed(folder: FolderEntry): void {
    const contents = contentsOf([folder], studentBudget())
    const isZip = isZipName(folder.name)
    const hasCode = contents.files.some(({ name }) => isCodeName(name))
    if (this.isOfSeveral(contents, isZip)) this.sortFolder(folder, stemOf(folder.name))
    else if (isZip || hasCode || contents.unopened.length > 0)
      this.add({ student: stemOf(folder.name).normalize() }, folder)
    else this.skipped.push({ path: folder.path, reason: 'The folder has no .js file.' })
  }

  /** A zip within a download is a student's own, unless a platform has named what is in it. */
  private isOfSeveral({ files }: Contents, isInnerZip: boolean): boolean {
    if (files.some(({ parts }) => parts.slice(1).some(platformNameOf))) return true
    const code = files.filter(({ name }) => isCodeName(name))
    const solutions = code.filter(({ name }) => versionOf(name).base === this.exercise)
    const places = new Set(solutions.map(({ parts }) => parts.slice(0, -1).join('/')))
    return !isInnerZip && code.length > 1 && places.size !== 1
  }

  /** The whole download may have a name like one of Canvas's, such as `homework_2026_10_05`. */
  private ownersOf(entries: Entry[], areGiven = false): Map<Entry, Owner> {
    const owners = ownersAmong(entries)
    if (new Set([...owners.values()].map(({ student }) => student)).size > 1) return owners
    for (const [entry, { platform }] of owners) {
      if (platform !== 'canvas' || !('list' in entry)) continue
      const isInnerZip = isZipName(entry.name) && !areGiven
      if (this.isOfSeveral(contentsOf([entry], studentBudget()), isInnerZip)) owners.delete(entry)
    }
    return owners
  }

  private addTo(owner: Owner, entry: Entry): void {
    const key = [owner.platform, owner.id, owner.student].join('/')
    const pile = this.byOwner.get(key)
    if (!pile) return void this.byOwner.set(key, this.add(owner, entry))
    pile.entries.push(entry)
    if (owner.late) pile.owner = owner
  }

  private fail(folder: FolderEntry, error: string): void {
    this.add({ student: stemOf(folder.name) }, folder, { file: folder.path, error, warnings: [] })
  }

  private add(owner: Owner, entry: Entry, chosen?: Chosen): Pile {
    if (this.piles.length === MOST_HAND_INS)
      throw new Error(`There are more than ${grouped(MOST_HAND_INS)} hand-ins. Mark them in parts.`)
    const pile = { owner, entries: [entry], chosen }
    this.piles.push(pile)
    return pile
  }
}

/** A page can draw in `pause`, which comes before each student's files are unpacked. */
export async function findHandIns(
  given: Entry[],
  assignment: Assignment,
  pause?: () => Promise<void>,
): Promise<Download> {
  const sorter = new Sorter(assignment.exercise.id)
  sorter.sortGiven(given)
  const download: Download = { handIns: [], skipped: sorter.skipped }
  for (const { owner, entries, chosen } of sorter.piles) {
    await pause?.()
    const choice = chosen ? { chosen, skipped: [] } : chooseSolution(entries, assignment)
    download.handIns.push({ ...owner, ...choice.chosen })
    download.skipped.push(...choice.skipped)
  }
  return download
}

/** All that is given is one student's, as in Gradescope's autograder. */
export function oneHandIn(given: Entry[], assignment: Assignment): Download {
  const { chosen, skipped } = chooseSolution(given, assignment)
  return { handIns: [{ student: stemOf(given[0]?.name ?? ''), ...chosen }], skipped }
}
