// `cohort lecture`: a lecture's steps, or its mistakes.

import { randomBytes } from 'node:crypto'
import { readText } from '../shared/formats/decode-text'
import { sizeInWords } from '../shared/formats/zip'
import { grouped } from '../shared/helpers/wording'
import { causeOf } from '../shared/protocol/decode'
import { LECTURE_LIMITS, picturesOf, type Step } from '../shared/teaching/lectures/lecture'
import { withLine } from '../shared/teaching/lectures/read'
import type { LectureOffer } from '../signaling-server/lecture-offer'
import { lectureAt } from './lecture-files'
import { runSubcommand } from './subcommand'

const { chars, steps, pictureBytes, bytes } = LECTURE_LIMITS
const HELP = `Lists the steps of a lecture, or its mistakes with their lines.

  cohort lecture FILE

  FILE         a Markdown file, or a folder or zip that has one with its pictures
  -h, --help   show this text

A lecture has at most ${grouped(chars)} characters and ${steps} steps. A picture has at most
${sizeInWords(pictureBytes)}, and all of them ${sizeInWords(bytes)}.

The exit status is 2 if there is a mistake. A warning leaves it at 0.`

const counted = (count: number, noun: string): string =>
  count === 0 ? '' : `${count} ${noun}${count > 1 ? 's' : ''}`

function detailsOf(step: Step): string[] {
  switch (step.kind) {
    case 'question': {
      const right = step.key?.right ?? null
      const verdict = right === null ? 'none is marked right' : `answer ${right + 1} is right`
      return [counted(step.answers.length, 'answer'), verdict]
    }
    case 'lesson':
      return [`${step.lab}/${step.lesson}`]
    case 'lab':
      return [step.lab]
    case 'exercise':
      return [step.exercise, step.starter ? 'with a starter' : '']
    default:
      return []
  }
}

function inBrief(step: Step, index: number): string {
  const counts = [counted(picturesOf(step).length, 'picture'), counted(step.notes.length, 'note')]
  const details = [...detailsOf(step), ...counts].filter(Boolean).join(', ')
  const row = `${String(index + 1).padStart(3)}. ${step.kind.padEnd(9)} ${step.title}`
  return details ? `${row} (${details})` : row
}

/** A terminal would obey control characters. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ')

/** Prints the warnings and mistakes. Returns nothing if the lecture cannot be given. */
export function checkedLecture(path: string): ReturnType<typeof lectureAt> | undefined {
  const say = (text: string): void => console.error(printable(`${path}: ${text}`))
  try {
    const reading = lectureAt(path)
    const warnings = reading.warnings.map(({ line, text }) => ({ line, text: `Warning: ${text}` }))
    const remarks = [...warnings, ...reading.mistakes].sort((a, b) => a.line - b.line)
    for (const remark of remarks) say(withLine(remark))
    return reading.mistakes.length === 0 ? reading : undefined
  } catch (error) {
    return void say(causeOf(error))
  }
}

/** For `--lecture`. It is read again whenever it is fetched, so a reload brings the latest edit. */
export function offerLecture(path: string): LectureOffer | undefined {
  const { lecture } = checkedLecture(path) ?? {}
  if (!lecture) return undefined
  function read(): string {
    const { markdown, files, path: name } = lectureAt(path)
    const pictures = Object.entries(files).map(([at, bytes]) => [
      at,
      Buffer.from(bytes).toString('base64'),
    ])
    return JSON.stringify({
      path: name,
      markdown: readText(markdown).text,
      pictures: Object.fromEntries(pictures),
    })
  }
  return { title: printable(lecture.title), key: randomBytes(16).toString('hex'), read }
}

export function lectureCommand(args: string[]): Promise<number> {
  return runSubcommand({ name: 'lecture', help: HELP, options: {} }, args, ({ positionals }) => {
    const [path, other] = positionals
    if (path === undefined || other !== undefined) throw new Error('Name one file, folder or zip.')
    const { lecture } = checkedLecture(path) ?? {}
    if (!lecture) return 2
    const heading = `${lecture.title}: ${counted(lecture.steps.length, 'step')}`
    console.log([heading, ...lecture.steps.map(inBrief)].map(printable).join('\n'))
    return 0
  })
}
