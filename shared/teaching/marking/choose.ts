// Which of one student's files is the solution.

import { readText } from '../../formats/decode-text'
import { UnpackBudget } from '../../formats/zip'
import { causeOf } from '../../protocol/decode'
import type { Exercise } from '../workshop/exercises/exercise'
import { readSource, SOURCE_BYTES } from '../workshop/source'
import { contentsOf, type Contents, type Entry, type FileEntry, type Skipped } from './entries'
import { isCodeName, platformNameOf, versionOf } from './names'
import { textOfPage } from './online-text'
import { isStarter, startersOf } from './score'

/** Each student has a budget, so that nobody can use up another's. */
export const studentBudget = (): UnpackBudget => new UnpackBudget(64 * 2 ** 20)

const EXPORTS = /^[ \t]*export\s+default\b/m
const PAGE = /\.html?$/i
const MAY_HOLD_CODE = /\.(txt|html?)$|^[^.]*$/i

export interface Assignment {
  exercise: Exercise
  /** All that there are, since a student may hand in several at once. */
  exercises: readonly Exercise[]
  /** The teacher's own, if she handed one out. */
  starter?: string
}

export interface Chosen {
  file: string
  source?: string
  /** Why there is nothing to test. */
  error?: string
  warnings: string[]
}

export function readSolution(file: FileEntry, budget: UnpackBudget): Chosen {
  try {
    const bytes = file.read(SOURCE_BYTES, budget)
    const { text, warnings } = readSource(
      PAGE.test(file.name) ? textOfPage(readText(bytes).text) : bytes,
    )
    return { file: file.path, source: text, warnings }
  } catch (error) {
    return { file: file.path, error: causeOf(error), warnings: [] }
  }
}

/** The teacher's own starter. A wrong file would match nobody's code, and so go unnoticed. */
export function readStarter(bytes: Uint8Array, name: string): string {
  if (!isCodeName(name)) throw new Error('The starter must be a JavaScript file of its own.')
  const { text } = readSource(bytes)
  if (!EXPORTS.test(text)) throw new Error('No line of the starter begins with "export default".')
  return text
}

export const whyNotCode = (name: string): string =>
  /\.(rar|7z|tar|t?gz|xz|bz2)$/i.test(name)
    ? 'It is an archive, but only zips can be opened.'
    : 'It is not a JavaScript file.'

type Candidate = Contents['files'][number] & { chosen: Chosen }

/** The first number that differs decides. How the code fares in the tests plays no part. */
function meritOf(
  { name, parts, chosen }: Candidate,
  { exercise, exercises, starter }: Assignment,
): number[] {
  const { base, version } = versionOf(name)
  const mentions = ({ id }: Exercise): boolean => base.replace(/[_ ]/g, '-').includes(id)
  const isOwn = !isStarter(startersOf(exercise, starter), chosen.source ?? '')
  const exports = EXPORTS.test(chosen.source ?? '')
  // A tool's settings have a default export too, and so has the solution to another exercise.
  const methods = [...Object.keys(exercise.calls), 'onMessage']
  const hasMethods = methods.every((method) => chosen.source?.includes(method))
  return [
    mentions(exercise) || !exercises.some(mentions),
    isOwn && exports && hasMethods,
    isOwn && base === exercise.id,
    isOwn && exports,
    exports,
    mentions(exercise),
    platformNameOf(parts[0] ?? '')?.upload ?? 0,
    -parts.length,
    version,
  ].map(Number)
}

function best(candidates: Candidate[], assignment: Assignment): Candidate | undefined {
  const ranked = candidates.map((one) => ({ one, merit: meritOf(one, assignment) }))
  ranked.sort((a, b) => b.merit.map((sum, at) => sum - (a.merit[at] ?? 0)).find(Boolean) ?? 0)
  return ranked[0]?.one
}

/** Every file that is not chosen is in `skipped`. */
export function chooseSolution(
  entries: Entry[],
  assignment: Assignment,
): { chosen: Chosen; skipped: Skipped[] } {
  const budget = studentBudget()
  const { files, unopened } = contentsOf(entries, budget)
  const candidates = files
    .filter(({ name }) => isCodeName(name) || MAY_HOLD_CODE.test(name))
    .map((file) => ({ ...file, chosen: readSolution(file, budget) }))
  const named = candidates.filter(({ name }) => isCodeName(name))
  const code =
    named.length > 0 ? named : candidates.filter(({ chosen }) => EXPORTS.test(chosen.source ?? ''))
  const winner = best(code, assignment)
  const others = files
    .filter(({ parts }) => parts !== winner?.parts)
    .map(({ name, path, parts }) => ({
      path,
      reason: code.some((one) => one.parts === parts)
        ? `Another file of this student was marked: ${winner?.name}`
        : PAGE.test(name) && !winner
          ? 'No line of its text begins with "export default".'
          : whyNotCode(name),
    }))
  const skipped = [...unopened, ...others]
  if (!winner) {
    const [first = { path: entries[0]?.path ?? '', reason: 'It is empty.' }] = skipped
    const error = `No code was found. ${first.reason}`
    return { chosen: { file: first.path, error, warnings: [] }, skipped }
  }
  const { warnings } = winner.chosen
  if (code.length > 1)
    warnings.push(`Of ${code.length} files with code, ${winner.name} was marked.`)
  if (unopened.length > 0) warnings.push(`Part of the hand-in was not read. ${unopened[0]?.reason}`)
  return { chosen: winner.chosen, skipped }
}
