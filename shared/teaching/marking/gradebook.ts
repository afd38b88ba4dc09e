// The marks as a table, for a spreadsheet or for a platform to import.

import type { Cell } from '../../formats/csv'
import { shorten } from '../../helpers/wording'
import { testsOf } from '../workshop/testing/verdict'
import type { HandIn } from './hand-ins'
import { firstFailureOf, notesOn, verdictOf, type Marked } from './mark-all'
import type { Owner } from './names'
import { pointsOf, type Scheme } from './score'

export type Platform = NonNullable<Owner['platform']>

export const PLATFORMS: Record<Platform, string> = { moodle: 'Moodle', canvas: 'Canvas' }
const CELL_CHARS = 1_000

/** A row for each student. */
export function gradebook(all: Marked[], scheme: Scheme): Cell[][] {
  const ids = testsOf(scheme.exercise).map(({ id }) => id)
  return [
    [
      'Student',
      'ID',
      'Score',
      'Out of',
      'Result',
      'First failure',
      'Late',
      'Notes',
      'File',
      ...ids,
    ],
    ...all.map((marked) => [
      marked.student,
      marked.id,
      pointsOf(marked, scheme),
      scheme.points,
      verdictOf(marked),
      shorten(firstFailureOf(marked) ?? '', CELL_CHARS),
      marked.late ? 'late' : '',
      notesOn(marked).join(' '),
      marked.file,
      ...ids.map((_, at) => marked.result?.tests[at]?.status),
    ]),
  ]
}

/** Canvas cannot import marks by the ids of anonymous grading. */
export const isKnownTo = (platform: Platform, handIn: HandIn): boolean =>
  handIn.platform === platform && /^\d+$/.test(handIn.id ?? '')

/** Moodle takes a comment as HTML. */
const asHtml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')

/**
 * With the columns that Moodle's grading worksheet or Canvas's gradebook import asks for. Whoever
 * has no score is left out, since an empty cell could erase a mark that the teacher has given.
 */
export function importFor(platform: Platform, all: Marked[], scheme: Scheme): Cell[][] {
  const scored = all.filter((marked) => marked.result && isKnownTo(platform, marked))
  if (platform === 'canvas') {
    return [
      ['Student', 'ID', 'Section', scheme.exercise.title],
      ['Points Possible', null, null, scheme.points],
      ...scored.map((marked) => [marked.student, marked.id, null, pointsOf(marked, scheme)]),
    ]
  }
  return [
    ['Identifier', 'Full name', 'Grade', 'Last modified (grade)', 'Feedback comments'],
    ...scored.map((marked) => [
      `Participant ${marked.id}`,
      marked.student,
      pointsOf(marked, scheme),
      null,
      asHtml(shorten(marked.noCredit ?? firstFailureOf(marked) ?? 'All tests passed.', CELL_CHARS)),
    ]),
  ]
}
