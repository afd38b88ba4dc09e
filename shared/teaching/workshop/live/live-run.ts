// This tab's node in the class's run. The members are fixed, as in the tests. A tab that crashes or
// drops out of the view is silent for the rest of the run, and a latecomer watches. But if the
// exercise is `unreliable`, such a tab only misses messages, and its node restarts when it recovers.

import * as v from 'valibot'
import { Allowance } from '../../../helpers/allowance'
import { appendBounded } from '../../../helpers/collections'
import { shorten } from '../../../helpers/wording'
import { Label, type PeerId } from '../../../protocol/basics'
import { Called, CRASH, RESTART } from '../../../protocol/workshop-notes'
import {
  defineAlgorithm,
  type Algorithm,
  type Message,
  type RoomNode,
  type View,
} from '../../../runtime/algorithm'
import type { Cancel } from '../../../runtime/environment'
import { callData } from '../calls'
import { callOf, setupFor, type Exercise } from '../exercises/exercise'
import {
  describeFault,
  STORM,
  type Call,
  type Effect,
  type Fault,
  type Input,
  type Restart,
} from '../machine'
import { ClassRun, WORKSHOP, type RunPlan } from './options'
import { Outbox, SLOWER_IN_A_CROWD } from './outbox'
import { Activity, CAUSE_CHARS, Report } from './report'
import { interpreterRunner, textbookRunner, type Runner } from './runner'
import { resultsOf, student } from './student'

const LOG_LINES = 50

const RESTLESS = 'Too many timers or results, for too long. Does a timer set itself again at once?'
const SLOWED = `Many tabs share one machine, so this node’s clock is ${SLOWER_IN_A_CROWD} times slower.`

class LiveRun {
  phase: Report['phase'] = 'watching'
  code: Report['code'] = 'textbook'
  /** Why the code was stopped. */
  fault?: Fault
  /** The type of a message that it sent, and that the exercise does not state. */
  unstated?: string
  readonly log: string[] = []
  readonly lost = new Set<PeerId>()
  private run?: {
    plan: RunPlan
    exercise: Exercise
    source?: string
    runner: Runner
    outbox: Outbox
  }
  private begun = false
  /** How many real milliseconds make one on the node's clock. */
  private slower = 1
  /** All that a crash leaves. */
  private kept: Restart = { stored: {}, crashes: 0 }
  private readonly activity: Activity
  private lastCall?: string
  private texts = 0
  private readonly timers = new Map<number, Cancel>()
  /** Past this, lines still go in the tab's own log, but not in the room's trace. */
  private readonly tracedLogs = new Allowance(200, 10)
  private readonly otherEffects = new Allowance(2_000, 100)
  /** Messages that answer a message. Past this, they may be going round for ever. */
  private answers?: Allowance = new Allowance(30, 0.2)

  constructor(
    private readonly node: RoomNode<Message>,
    private readonly exercises: readonly Exercise[],
  ) {
    this.activity = new Activity(node)
  }

  onView({ left }: View): void {
    if (!this.begun) this.begin()
    else if (!this.run?.exercise.unreliable) left.forEach((id) => this.lost.add(id))
  }

  onOptions(): void {
    if (this.run?.plan.number !== this.node.option(ClassRun)?.number) this.end('watching')
    if (this.code === 'own' && this.node.use(student).tab?.isMuted())
      this.end('stopped', { message: 'The host has muted this tab.' })
  }

  onStop(): void {
    this.end('watching')
  }

  onMessage(from: PeerId, message: Message): void {
    if (!this.run?.plan.members.includes(from) || this.lost.has(from)) return
    this.feed({ kind: 'message', from, json: JSON.stringify(message) })
  }

  /** The exercise's calls that may be made now. */
  calls(): string[] {
    const calls = this.phase === 'running' ? Object.entries(this.run?.exercise.calls ?? {}) : []
    return calls.filter(([, { allowed }]) => allowed?.(this.lastCall) ?? true).map(([name]) => name)
  }

  /** With `crash`, the node stops after the first copy of a message has left. */
  call(name: string, crash: boolean): void {
    const { node, run } = this
    if (!run || this.phase !== 'running') throw new Error('This tab’s node is not in a run.')
    if (!this.calls().includes(name))
      throw new Error(`"${name}" cannot be called now. Try ${this.calls().join(', ') || 'later'}.`)
    const { members } = run.plan
    const others = members.filter((id) => id !== node.id && !this.lost.has(id))
    const call = callOf(run.exercise, name, {
      index: members.indexOf(node.id),
      count: run.exercise.calls[name]?.args ? ++this.texts : 0,
      member: others[Math.floor(node.random() * others.length)] ?? node.id,
    })
    this.lastCall = name
    this.feed({ kind: 'call', ...call }, crash)
  }

  crash(): void {
    if (this.phase === 'running') this.noteCall({ name: CRASH, args: [] })
    this.end('crashed')
  }

  /** The same code starts afresh, with what it had stored. */
  restart(): void {
    const { run, kept } = this
    if (this.phase !== 'crashed' || !run?.exercise.unreliable) return
    if (run.plan.number !== this.node.option(ClassRun)?.number) return
    this.noteCall({ name: RESTART, args: [] })
    this.kept = { ...kept, crashes: kept.crashes + 1 }
    this.start(run.plan, run.exercise, run.source, this.kept)
    // The host may have muted this tab meanwhile.
    this.onOptions()
  }

  report(): Report {
    const { work } = this.node.use(student)
    const loaded = Object.keys(work.loaded)
    const outdated = loaded.filter((id) => work.loaded[id] !== work.latest[id])
    const { phase, code } = this
    return {
      phase,
      code,
      ...(this.fault && { cause: shorten(describeFault(this.fault), CAUSE_CHARS) }),
      ...this.activity.report(),
      loaded,
      outdated,
      passed: resultsOf(work),
    }
  }

  private begin(): void {
    this.begun = true
    const { node } = this
    const plan = node.option(ClassRun)
    const exercise = this.exercises.find(({ id }) => id === plan?.exercise)
    if (!plan?.members.includes(node.id) || !exercise) return
    if (!exercise.unreliable)
      for (const id of plan.members) if (!node.members.includes(id)) this.lost.add(id)
    const { tab, work } = node.use(student)
    const source = plan.code?.source ?? (tab?.isMuted() ? undefined : work.loaded[exercise.id])
    this.start(plan, exercise, source)
  }

  private start(plan: RunPlan, exercise: Exercise, source?: string, restart?: Restart): void {
    const { node } = this
    const { tab } = node.use(student)
    const setup = setupFor(exercise, node.id, plan.members, Math.floor(node.random() * 2 ** 31))
    const interpreted =
      tab && source !== undefined && interpreterRunner(tab, exercise, source, setup)
    const runner = interpreted || textbookRunner(exercise, setup)
    const outbox = new Outbox(node, plan.members.length, (send) => this.post(exercise, send))
    this.run = { plan, exercise, source, runner, outbox }
    this.code = !interpreted ? 'textbook' : plan.code ? 'shared' : 'own'
    this.phase = 'running'
    this.slower = exercise.unreliable && node.isCrowded() ? SLOWER_IN_A_CROWD : 1
    if (this.slower > 1) this.carryOut({ kind: 'log', text: SLOWED })
    this.feed({ kind: 'start', restart })
  }

  private feed(input: Input, crash = false): void {
    if (this.phase !== 'running') return
    this.run?.runner.feed(input, this.node.now() / this.slower, (effects) => {
      // A call is noted only now, so that the calls are in the order in which the code had them.
      if (input.kind === 'call' && this.phase === 'running') this.noteCall(input)
      for (const effect of crash ? upToFirstCopy(effects) : effects) this.carryOut(effect)
      if (crash) this.crash()
      if (input.kind === 'message' && effects.some(({ kind }) => kind === 'send')) this.noteAnswer()
    })
  }

  /**
   * Two tabs that relay everything keep a few messages going for ever, at a rate that piles nothing
   * up. From here that looks just like a token ring, so the simulator is asked which it is, once.
   */
  private noteAnswer(): void {
    if (this.phase !== 'running' || this.answers?.take(1, this.node.now()) !== false) return
    this.answers = undefined
    this.run?.runner.lookForStorm?.((effects) => effects.forEach((effect) => this.carryOut(effect)))
  }

  private carryOut(effect: Effect): void {
    const { node, run, timers } = this
    if (!run || this.phase !== 'running') return
    if (effect.kind === 'fault') this.end('stopped', { message: effect.message, line: effect.line })
    else if (effect.kind === 'send') {
      if (!run.outbox.add(effect)) this.end('stopped', { message: STORM })
    } else if (effect.kind === 'store')
      this.kept = { ...this.kept, stored: { ...this.kept.stored, ...effect.changed } }
    else if (effect.kind === 'log') {
      if (effect.ignored) this.activity.noteIgnored(effect.ignored)
      appendBounded(this.log, effect.text, LOG_LINES)
      if (this.tracedLogs.spend(1, node.now())) node.log(effect.text)
    } else if (!this.otherEffects.spend(1, node.now())) this.end('stopped', { message: RESTLESS })
    else if (effect.kind === 'output') {
      this.activity.outputs++
      this.lastCall = effect.name
      this.noteCall(effect)
    } else if (effect.kind === 'after') {
      const { timer } = effect
      const fire = (): unknown => timers.delete(timer) && this.feed({ kind: 'timer', timer })
      timers.set(timer, node.after(effect.delayMs * this.slower, fire))
    } else {
      timers.get(effect.timer)?.()
      timers.delete(effect.timer)
    }
  }

  private post(exercise: Exercise, { to, type, json }: Effect & { kind: 'send' }): void {
    const message = JSON.parse(json) as Message
    if (!v.is(exercise.messages, message)) this.unstated = type
    const reached = to.filter((id) => !this.lost.has(id))
    this.node.send(reached, message)
  }

  private noteCall(call: Call): void {
    const data = callData(this.run?.exercise.id ?? '', call)
    this.activity.noteCall(call.name, data)
    this.node.note(Called, data)
  }

  private end(phase: Report['phase'], fault?: Fault): void {
    if (this.phase !== 'running') return
    this.phase = phase
    this.fault = fault
    this.run?.runner.end()
    this.run?.outbox.close()
    for (const cancel of this.timers.values()) cancel()
    this.timers.clear()
  }
}

function upToFirstCopy(effects: Effect[]): Effect[] {
  const at = effects.findIndex(({ kind }) => kind === 'send')
  const send = effects[at]
  if (send?.kind !== 'send') return effects
  return [...effects.slice(0, at), { ...send, to: send.to.slice(0, 1) }]
}

export const liveRunOf = (exercises: readonly Exercise[]): Algorithm<Message, LiveRun, Report> =>
  defineAlgorithm({
    name: WORKSHOP,
    lab: WORKSHOP,
    // Every field is the student's, so the message is passed on just as it came.
    messages: v.custom<Message>((message) => v.is(v.object({ type: Label }), message)),
    reports: Report,
    create: (node) => new LiveRun(node, exercises),
  })
