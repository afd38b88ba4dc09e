import * as v from 'valibot'
import { pick } from '../../helpers/collections'
import { bringEveryone } from '../../runtime/commands/host'
import type { PeerId } from '../../protocol/basics'
import { demand } from '../../protocol/decode'
import type { Cancel } from '../../runtime/environment'
import type { Member } from '../../runtime/member'
import { exerciseIn, type Exercise } from './exercises/exercise'
import type { Report } from './live/report'
import { Assigned, ClassRun, OnTheWall, WORKSHOP, type StudentCode } from './live/options'
import { student, testedCode } from './live/student'
import type { Fault } from './machine'
import type { Workers } from './interpreter/protocol'
import { testInWorker } from './interpreter/test-in-worker'
import { Source } from './source'
import type { Progress, TestResult } from './testing/result'
import type { Workshop } from './workshop'

export interface WorkshopStatus extends Pick<Report, 'phase' | 'code' | 'outputs' | 'latest'> {
  /** The exercise that the class is running. */
  exercise: string | null
  /** The calls that this tab may make now. */
  calls: string[]
  fault: Fault | null
  log: string[]
}

export interface WorkshopCommands {
  exercises(): { id: string; title: string; task: string[]; starter: string }[]
  /** A syntax error, a throw or an endless loop is a failure, not a rejection. */
  test(exercise: string, source: string): Promise<TestResult>
  /** How far the running test has got, or null. */
  testing(): Progress | null
  /** Ends the running test, whose promise then rejects. */
  stopTest(): void

  /** This tab runs that code from the next start. With null, it runs the textbook file. */
  load(exercise: string, source: string | null): void
  /** What this tab last tested or loaded. */
  code(exercise: string): string | null
  status(): WorkshopStatus
  /** Makes one of the exercise's calls. With `crash`, the node dies after sending one copy. */
  call(name: string, options?: { crash?: boolean }): void

  /** Host only. Brings every page to that exercise. */
  assign(exercise: string): Promise<void>
  /** Host only. A new run among the tabs that are here. With `code`, every tab runs that. */
  start(exercise: string, options?: { code?: Omit<StudentCode, 'exercise'> }): Promise<void>
  /** Host only. */
  stop(): Promise<void>
  /** Host only. Fetches a tab's `code`. */
  codeOf(tab: PeerId, exercise: string): Promise<StudentCode>
  /** Host only. Puts code on the projector, or takes it off. */
  show(code: StudentCode | null): Promise<void>
}

/** Without `workers` there is no interpreter, and only the textbook files run. */
export function workshopCommands(
  member: Member,
  { exercises, liveRun }: Workshop,
  workers?: Workers,
): WorkshopCommands {
  const exerciseOf = (id: string): Exercise => exerciseIn(exercises, id)
  const { host, moderation, calls } = member.room
  const onChange = (): void => member.changed.emit()
  if (member.runs(liveRun)) {
    const isMuted = (): boolean => moderation.isMuted(member.id)
    member.read(student).tab = workers && { workers, isMuted, onChange }
    let wasCrashed = false
    member.faults.changed.on(() => {
      const { condition } = member.faults.state
      const recovers = wasCrashed && condition !== 'crashed'
      wasCrashed = condition === 'crashed'
      if (wasCrashed) member.read(liveRun).crash()
      else if (recovers) member.read(liveRun).restart()
    })
  }
  const interpreter = (): Workers => {
    if (workers) return workers
    throw new Error(
      'This room has no interpreter for your code. Use a browser tab, or cohort check.',
    )
  }
  let running: { progress: Progress; stop: Cancel } | undefined
  let lastTest: Promise<unknown> = Promise.resolve()

  async function test(id: string, source: string): Promise<TestResult> {
    const { result, stop } = testInWorker(interpreter(), exerciseOf(id), source, (progress) => {
      running = { progress, stop }
      onChange()
    })
    running = { progress: { doing: 'Starting', done: 0 }, stop }
    onChange()
    try {
      const { tests } = await result
      const { work } = member.change(student)
      work.latest[id] = source
      delete work.tested?.[id]
      work.passed[id] = tests.filter(({ status }) => status === 'pass').map((one) => one.id)
      return await result
    } finally {
      running = undefined
      onChange()
    }
  }

  return {
    exercises: () =>
      exercises.map(({ id, title, task, starter }) => ({ id, title, task: [...task], starter })),
    async test(exercise, source) {
      const [{ id }, code] = [exerciseOf(exercise), demand(Source, source)]
      // One at a time, since each takes a whole core.
      const result = lastTest.then(() => test(id, code))
      lastTest = result.catch(() => undefined)
      return result
    },
    testing: () => running?.progress ?? null,
    stopTest: () => running?.stop(),

    load(exercise, source) {
      const { id } = exerciseOf(exercise)
      const { work } = member.act(student)
      if (source === null) return void delete work.loaded[id]
      interpreter()
      moderation.requireVoice()
      const tested = work.passed[id] && testedCode(work, id)
      work.loaded[id] = work.latest[id] = demand(Source, source)
      if (tested !== undefined) work.tested = { ...work.tested, [id]: tested }
    },
    code: (exercise) => member.read(student).work.latest[exerciseOf(exercise).id] ?? null,
    status() {
      const run = member.read(liveRun)
      return {
        exercise: member.option(ClassRun)?.exercise ?? null,
        ...pick(run.report(), ['phase', 'code', 'outputs', 'latest']),
        fault: run.fault ?? null,
        calls: run.calls(),
        log: [...run.log],
      }
    },
    call: (name, options) => member.act(liveRun).call(name, options?.crash === true),

    async assign(exercise) {
      await host.setOption(Assigned, exerciseOf(exercise).id)
      await bringEveryone(member, WORKSHOP)
    },
    async start(exercise, options) {
      const { id } = exerciseOf(exercise)
      const code = options?.code && { ...options.code, exercise: id }
      if (code) interpreter()
      // Beside this run, another exercise's code would be taken for the code that runs.
      const onWall = member.option(OnTheWall)
      if (onWall && onWall.exercise !== id) await host.setOption(OnTheWall, null)
      const members = member.membership.view.members.toSorted()
      const number = (member.option(ClassRun)?.number ?? 0) + 1
      await host.setOption(ClassRun, { number, exercise: id, members, code }, WORKSHOP)
    },
    stop: async () => host.setOption(ClassRun, null),
    async codeOf(tab, exercise) {
      host.require('read a student’s code')
      const { id, title } = exerciseOf(exercise)
      const author = member.roster.nameOf(tab)
      const source = demand(v.nullable(Source), await calls.call(tab, ['workshop', 'code'], [id]))
      if (source === null) throw new Error(`${author} has not tested or loaded code for ${title}.`)
      return { author, exercise: id, source }
    },
    show: async (code) => host.setOption(OnTheWall, code),
  }
}
