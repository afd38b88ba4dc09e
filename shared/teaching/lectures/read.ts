// Markdown and its pictures in, a lecture out. docs/teacher/lectures.md has the format.

import { readText, type TextFile } from '../../formats/decode-text'
import { grouped } from '../../helpers/wording'
import { LECTURE_LIMITS, type Lecture, type Step } from './lecture'
import { sectionsOf } from './reader/markdown'
import { Pictures, type PictureFiles } from './reader/pictures'
import { remarkFrom, Remarks, withLine, type Remark } from './reader/remarks'
import { catalogueOf, stepOf, type Catalogue } from './reader/step-of'

export { catalogueOf, withLine, type Catalogue, type PictureFiles, type Remark }

export interface Reading {
  /** With a mistake it is only fit for a preview. */
  lecture: Lecture
  mistakes: Remark[]
  warnings: Remark[]
  /** The paths of the pictures that it names, for a caller that has yet to fetch them. */
  wanted: string[]
  /** The files that it uses, by their paths. */
  files: Record<string, Uint8Array>
}

/** It never throws: whatever is wrong is among the mistakes. */
export function readLecture(
  file: TextFile,
  catalogue: Catalogue,
  files: PictureFiles = {},
): Reading {
  const remarks = new Remarks()
  const pictures = new Pictures(files)
  const steps: Step[] = []
  const lecture: Lecture = { version: 1, title: '', steps, pictures: pictures.used }
  try {
    const { text, warnings } = readText(file)
    remarks.warnings.push(...warnings.map((warning) => remarkFrom(warning, 0)))
    if (text.length > LECTURE_LIMITS.chars)
      throw new Error(`A lecture can have at most ${grouped(LECTURE_LIMITS.chars)} characters.`)
    const { title, sections, definitions } = sectionsOf(text, remarks)
    // Notes with no step of their own go with the next.
    const notes: string[] = []
    for (const { nodes, notes: own } of sections) {
      notes.push(...own)
      if (nodes.length === 0) continue
      const section = { nodes, notes: notes.splice(0) }
      const step = stepOf(section, catalogue, { definitions, pictures, remarks })
      if (JSON.stringify(step).length > LECTURE_LIMITS.stepChars)
        remarks.mistake(step.line, 'This step is too long to show. Begin another with ---.')
      if (steps.push(step) <= LECTURE_LIMITS.steps) continue
      remarks.mistake(step.line, `A lecture can have at most ${LECTURE_LIMITS.steps} steps.`)
      break
    }
    steps.at(-1)?.notes.push(...notes)
    lecture.title = title || (steps[0]?.title ?? '')
    if (steps.length === 0) throw new Error('The lecture has no steps.')
  } catch (error) {
    const cause = error instanceof RangeError ? 'Lists or quotes are nested too deeply.' : error
    remarks.mistakes.push(remarkFrom(cause, 0))
  }
  const inOrder = (some: Remark[]): Remark[] => some.sort((a, b) => a.line - b.line)
  const [mistakes, warnings] = [inOrder(remarks.mistakes), inOrder(remarks.warnings)]
  return {
    lecture,
    mistakes,
    warnings,
    wanted: [...pictures.wanted],
    files: Object.fromEntries(pictures.found),
  }
}
