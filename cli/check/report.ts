// What `cohort check` prints.

import type { Skipped } from '../../shared/teaching/marking/entries'
import { MARKS, page, printable } from '../../shared/teaching/marking/feedback'
import type { HandIn } from '../../shared/teaching/marking/hand-ins'
import { firstFailureOf, notesOn, type Marked } from '../../shared/teaching/marking/mark-all'
import { describeScheme, pointsOf, scoreOf, type Scheme } from '../../shared/teaching/marking/score'
import { linesOfStory } from '../../shared/teaching/workshop/testing/story'
import { testsOf } from '../../shared/teaching/workshop/testing/verdict'

/** One very long path should not push every row apart. */
const WIDEST_PATH = 100

export const skippedLines = (skipped: Skipped[]): string[] =>
  skipped.map(({ path, reason }) => `${path}: Skipped. ${reason}`)

/** Its widths are known from the start, so that each row can be printed when it is ready. */
export function tableOf(
  handIns: HandIn[],
  scheme: Scheme,
): { head: string; row(marked: Marked): string; foot(all: Marked[], skipped: Skipped[]): string } {
  const tests = testsOf(scheme.exercise)
  const columns = ['file', 'result', ...tests.map(({ id }) => id), 'messages', 'score', 'student']
  const widths = columns.map(({ length }) => length)
  widths[0] = Math.min(
    WIDEST_PATH,
    Math.max(4, ...handIns.map(({ file }) => printable(file).length)),
  )
  const line = (cells: string[]): string =>
    cells
      .map((cell, at) => printable(cell).padEnd(widths[at] ?? 0))
      .join('  ')
      .trimEnd()
  return {
    head: line(columns),
    row(marked) {
      const { file, result, student, late } = marked
      return line([
        file,
        result ? MARKS[result.passed ? 'pass' : 'fail'] : 'ERROR',
        ...tests.map((_, at) => MARKS[result?.tests[at]?.status ?? 'skipped']),
        String(result?.cost?.messages ?? '-'),
        String(pointsOf(marked, scheme) ?? '-'),
        late ? `${student} (late)` : student,
      ])
    },
    foot(all, skipped) {
      const passing = all.filter(({ result }) => result?.passed).length
      return page([
        '',
        ...tests.map(({ id, title }) => `${id}: ${title}`),
        describeScheme(scheme),
        '',
        ...all.flatMap((marked) =>
          [...notesOn(marked), firstFailureOf(marked)].flatMap((text) =>
            text === undefined ? [] : `${marked.file}: ${text}`,
          ),
        ),
        ...skippedLines(skipped),
        `${passing} of ${all.length} files pass. Check one file alone to see its failing runs.`,
      ])
    },
  }
}

export function asJson(all: Marked[], skipped: Skipped[], scheme: Scheme): string {
  const files = all.map((marked) => {
    const { file, student, platform, id, late, result, noCredit, error, warnings } = marked
    return {
      ...{ file, student, platform, id, late },
      passed: result?.passed ?? false,
      score: scoreOf(marked, scheme),
      ...{ noCredit, error, warnings },
      tests: result?.tests ?? [],
      failures: (result?.failures ?? []).map(({ test, message, steps, line, story }) => ({
        ...{ test, message, steps, line },
        run: story ? linesOfStory(story) : [],
      })),
      schedules: result?.schedules,
      search: result?.search,
      cost: result?.cost && { ...result.cost, story: undefined },
      beside: result?.beside && { ...result.beside, story: undefined },
    }
  })
  const { exercise, weights } = scheme
  const passed = files.every((file) => file.passed)
  const report = { version: 1, exercise: exercise.id, passed, weights, files, skipped }
  return JSON.stringify(report, null, 2)
}
