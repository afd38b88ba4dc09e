// What a student is told, in a file or by Gradescope.

import { describeCost, describeSearch, type Failure } from '../workshop/testing/result'
import { linesOfStory, type Story } from '../workshop/testing/story'
import type { Marked } from './mark-all'
import { safeName } from './names'
import { earnedBy, describeScheme, pointsOf, rounded, shareOf, type Scheme } from './score'

export const MARKS = { pass: 'pass', fail: 'FAIL', skipped: '-' }

/** A student's text must not move the teacher's cursor, or pass for a line of the report. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
export const page = (lines: string[]): string => lines.map(printable).join('\n')

const withRun = (text: string, story?: Story): string[] => [
  text,
  ...(story ? linesOfStory(story).map((line) => `  ${line}`) : []),
]
const linesOfFailure = ({ message, story }: Failure): string[] => withRun(message, story)

/** Every test, and each failing run step by step. */
export function inFull(marked: Marked, scheme: Scheme): string[] {
  const { file, result, error, warnings, noCredit } = marked
  if (!result) return [`${file}: ${error}`]
  const { tests, failures, cost, passed, beside } = result
  return [
    `${file}: ${passed ? 'passes' : 'fails'}`,
    ...warnings,
    ...tests.map(({ status, title, kind }) => `  ${MARKS[status].padEnd(4)}  ${title} (${kind})`),
    '',
    `Score: ${pointsOf(marked, scheme)}. ${noCredit ?? describeScheme(scheme)}`,
    describeSearch(result),
    ...(cost ? [describeCost(cost)] : []),
    ...(beside ? withRun(beside.note, beside.story) : []),
    ...failures.flatMap((failure) => ['', ...linesOfFailure(failure)]),
  ]
}

/** The teacher's folders are none of the student's business. */
const withoutFolders = (marked: Marked): Marked => ({
  ...marked,
  file: marked.file.split(/[\\/]/).at(-1) ?? '',
})

export function feedbackFor(marked: Marked, scheme: Scheme): string {
  const heading = `${scheme.exercise.title}: ${marked.student}`
  return `${page([heading, '', ...inFull(withoutFolders(marked), scheme)])}\n`
}

/** By name. Moodle finds the student by such a name when the files are uploaded to it in a zip. */
export function feedbackFiles(all: Marked[], scheme: Scheme): Record<string, string> {
  const taken = new Set<string>()
  const files = all.map((marked) => {
    const { student, id, platform } = marked
    const parts = [safeName(student), id?.slice(0, 20)]
    if (platform === 'moodle') parts.push('assignsubmission_file')
    const stem = [...parts, 'feedback'].filter(Boolean).join('_')
    let name = `${stem}.txt`
    // Some disks take "Ada" and "ada" for the same.
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}.txt`
    taken.add(name.toLowerCase())
    return [name, feedbackFor(marked, scheme)] as const
  })
  return Object.fromEntries(files)
}

/** The results.json of an autograder. Its output is marked as text, so none is taken for HTML. */
export function gradescopeResults(marked: Marked, scheme: Scheme): string {
  const { result, error, warnings, noCredit } = marked
  const earned = earnedBy(marked)
  const tests = (result?.tests ?? []).map(({ id, title, status }) => {
    const most = rounded(shareOf([id], scheme) * scheme.points, 4)
    const failure = result?.failures.find(({ test }) => test === id)
    const notRun = status === 'skipped' ? ['Not run, because of the error in the code.'] : []
    return {
      name: title,
      score: earned.includes(id) ? most : 0,
      max_score: most,
      status: status === 'pass' ? 'passed' : 'failed',
      output: page(failure ? linesOfFailure(failure) : notRun),
    }
  })
  const said = [
    error,
    noCredit,
    ...warnings,
    result && describeSearch(result),
    result?.beside?.note,
  ]
  const results = {
    score: pointsOf(marked, scheme) ?? 0,
    output: page(said.filter((line) => line !== undefined)),
    output_format: 'text',
    test_output_format: 'text',
    tests,
    extra_data: { version: 1 },
  }
  return `${JSON.stringify(results, null, 2)}\n`
}
