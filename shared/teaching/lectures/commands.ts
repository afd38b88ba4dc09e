import * as v from 'valibot'
import { toCsv, type Separator } from '../../formats/csv'
import type { TextFile } from '../../formats/decode-text'
import { demand } from '../../protocol/decode'
import type { Member } from '../../runtime/member'
import type { Course } from '../course'
import type { ClassDecisions } from '../lessons/class-decisions'
import { tidied } from '../problems/marking'
import type { Worked } from '../problems/solve'
import type { GroupLine } from './giving/group-line'
import { Handouts } from './giving/handouts'
import { Lecturer, requireTeacher, type LecturerTools } from './giving/lecturer'
import { Recording, ShownStep, unlessEnded } from './giving/shown'
import { TypedAnswers } from './giving/typed-answers'
import { picturesOf, type Lecture, type Step } from './lecture'
import type { PictureFiles, Reading } from './read'
import { requireSound, withLine } from './reader/remarks'
import { Recorder } from './record/recorder'
import { questionTable, recordOf, studentTable, type ClassRecord } from './record/tables'

export interface LectureCommands {
  /** Teacher only. Shows its first step on every screen. `pictures` are files, by their paths. */
  open(markdown: TextFile, pictures?: PictureFiles): Promise<{ steps: number; warnings: string[] }>
  /** Teacher only. What the clicker does: the next beat of this step, or else the next step. */
  next(): Promise<void>
  back(): Promise<void>
  /** Teacher only. `step` counts from 1. */
  jump(step: number): Promise<void>
  /** Teacher only. Asks this step's question or problem afresh, or plays its lesson again. */
  again(): Promise<void>
  /** Teacher only. Takes the lecture off the screens. Students keep what they were shown. */
  end(): Promise<void>
  /** Teacher only. The lecture on the screens with its notes and keys, if this browser has it. */
  whole(): Lecture | null
  /** `step` counts from 1. A question's vote is open as soon as it shows, and takes `poll.vote`. */
  shown(): { step: number; kind: Step['kind']; title: string } | null
  /** The steps shown so far, with no notes, and only the keys that have been shown. */
  soFar(): Lecture | null
  /** How many of those steps and their pictures have yet to reach this tab. */
  missing(): number
  /** The pictures that have come, as data URLs by id. */
  pictures(): Lecture['pictures']

  /** A student's answers to the problem's asks, as typed. A second call replaces the first. */
  answer(texts: string[]): void
  /** Only the teacher's tab knows how many have answered, and how many of them every question. */
  answers(): { own: string[] | null; answered: number; finished: number }
  /** At the teacher: the persons who have answered, whether or not they are still here. */
  answerers(): string[]

  /** Teacher only. Off by default. Students are told. */
  keepRecord(on: boolean): Promise<void>
  isRecording(): boolean
  /** How many students this browser has a record of. */
  recorded(): number
  /** Teacher only, as are the rest. */
  record(): ClassRecord
  /** CSV, with a row for each student. */
  exportRecord(separator?: Separator): string
  /** CSV, with a row for each question, and those that went worst first. */
  exportQuestions(separator?: Separator): string
  forgetRecord(): void
}

const SeparatorSign = v.optional(v.picklist([',', ';'], 'The separator is "," or ";".'), ',')
const PICTURES = 'The pictures are an object that has the bytes of each, by its path.'
const Pictures = v.record(
  v.string(),
  v.union([v.instance(Uint8Array), v.function()], PICTURES),
  PICTURES,
)

/** The parts of a lecture that a group's student tells the teacher of. */
export interface Listener {
  handouts: Handouts
  typed: TypedAnswers
}

export const listenerOf = (member: Member, line?: GroupLine): Listener => ({
  handouts: new Handouts(member, line),
  typed: new TypedAnswers(member, line),
})

export interface LectureReader {
  read(file: TextFile, course: Course, pictures: PictureFiles): Reading
  solve(problem: string): Worked
}

interface Tools extends Omit<LecturerTools, 'solve' | 'onClosed'> {
  course: Course
  loadReader(): Promise<LectureReader>
  decisions: ClassDecisions
  line?: GroupLine
}

export function lectureCommands(member: Member, tools: Tools): LectureCommands {
  const { course, handouts, typed, loadReader } = tools
  const lecturer = new Lecturer(member, {
    ...tools,
    solve: async (problem) => (await loadReader()).solve(problem),
    onClosed: (shown, worked) => recorder.noteProblem(shown, worked),
  })
  const recorder: Recorder = new Recorder(member, { ...tools, step: () => lecturer.step })
  tools.decisions.came.on((decision) => recorder.noteDecision(decision))

  function record(): ClassRecord {
    requireTeacher(member, 'see the record')
    recorder.catchUp()
    return recordOf(recorder.entries)
  }

  /** The answers to the problem on the screens. */
  function sheets(): ReturnType<TypedAnswers['to']> {
    const ballot = member.classState(ShownStep)?.problem?.ballot ?? 0
    return member.roster.self.teacher ? typed.to(ballot) : []
  }

  return {
    async open(markdown, pictures = {}) {
      requireTeacher(member, 'give a lecture')
      demand(Pictures, pictures)
      const reading = (await loadReader()).read(markdown, course, pictures)
      requireSound(reading)
      await lecturer.open(reading.lecture)
      return { steps: reading.lecture.steps.length, warnings: reading.warnings.map(withLine) }
    },
    next: () => lecturer.next(),
    back: () => lecturer.back(),
    jump: (step) => lecturer.jump(step),
    again: () => lecturer.again(),
    end: () => lecturer.end(),
    whole() {
      requireTeacher(member, 'see the whole lecture')
      return lecturer.lecture
    },
    shown() {
      const shown = unlessEnded(member.classState(ShownStep))
      return shown && { step: shown.number, kind: shown.step.kind, title: shown.step.title }
    },
    soFar() {
      const shown = member.classState(ShownStep)
      const steps = handouts.stepsSoFar
      const used = steps.flatMap(picturesOf)
      const pictures = Object.entries(handouts.pictures).filter(([id]) => used.includes(id))
      return (
        shown && { version: 1, title: shown.title, steps, pictures: Object.fromEntries(pictures) }
      )
    },
    missing: () => handouts.missing().length,
    pictures: () => handouts.pictures,

    answer: (texts) => typed.give(texts),
    answers() {
      const { questions } = member.classState(ShownStep)?.problem ?? {}
      const all = sheets()
      const full = all.filter(([, { texts }]) => texts.filter(tidied).length === questions)
      return {
        own: typed.own ? [...typed.own.texts] : null,
        answered: all.length,
        finished: full.length,
      }
    },
    answerers: () => sheets().map(([person]) => person),

    async keepRecord(on) {
      requireTeacher(member, 'keep a record')
      await recorder.keep(demand(v.boolean('Say true or false.'), on))
    },
    isRecording: () => member.classState(Recording),
    recorded: () => Object.keys(recorder.entries.students).length,
    record,
    exportRecord: (sign) => toCsv(studentTable(record()), demand(SeparatorSign, sign)),
    exportQuestions: (sign) => toCsv(questionTable(record()), demand(SeparatorSign, sign)),
    forgetRecord() {
      requireTeacher(member, 'forget the record')
      recorder.forget()
    },
  }
}
