import * as v from 'valibot'
import { setBounded } from '../helpers/collections'
import type { PeerId } from '../protocol/basics'
import { decode, match } from '../protocol/decode'
import { Envelope, Typed } from '../protocol/envelope'
import type { SavedState } from '../protocol/saved-state'
import type { AnyAlgorithm, AnyProcess, Message, RoomNode, View } from './algorithm'
import { Gate } from './environment'
import { Inbox, type Arrival } from './inbox'
import type { Kept } from './kept/kept'
import type { KeptWork } from './kept/kept-work'
import type { Pacing } from './pacing'
import { preview, roomNode, type NodePorts } from './room-node'

export interface ProcessPorts extends NodePorts {
  kept: KeptWork
  /** Wraps every call into an algorithm. */
  run(step: () => void): void
  isCrashed(): boolean
  epochOf(lab: string): number
  startingState(lab: string): unknown
  /** The majority view in which the lab was last reset, if it was. */
  viewOfReset(lab: string): number | undefined
  /** The seat's last few tabs before this one. */
  predecessors: readonly PeerId[]
  /** Whether this tab said that the lab was closed, for a view that it has not installed. */
  isLeftOutOfNextView(lab: string): boolean
  /** Whether every member said that the lab was closed when the present view was formed. */
  wasClosed(lab: string): boolean
  /** A lab was first used here, and the other members must open it too. */
  onOpened(lab: string): void
  onMalformed(from: PeerId): void
}

interface Running {
  algorithm: AnyAlgorithm
  node: RoomNode<Message>
  process: AnyProcess
  epoch: number
  timers: Gate
  /** Tells the keeper that its work may have changed. */
  changed(): void
  /** Set until it has heard of the present view: the members that it knew before. */
  knew?: readonly PeerId[]
  beganIn?: View
}

/** Enough for a reset of every lab, twice over. */
const MOST_SET_ASIDE = 64
const BETWEEN_VIEWS_MS = 50
const UNDECLARED: Kept<unknown> = { schema: v.unknown(), policy: 'own' }

/**
 * Runs one process of each algorithm of each open lab. A lab opens when some tab first uses it,
 * and until then it has no process and sends nothing.
 */
export class Processes {
  algorithms: readonly AnyAlgorithm[] = []
  readonly openLabs = new Set<string>()
  /** The labs that were first used here, of which the other members have not been told. */
  private readonly unannounced = new Set<string>()
  private byName = new Map<string, AnyAlgorithm>()
  private readonly running = new Map<string, Running>()
  /** Processes that a reset has stopped, by algorithm and epoch, in case the reset is undone. */
  private readonly setAside = new Map<string, Running>()
  private readonly inbox = new Inbox()
  private readonly storage = new Map<string, number>()
  /** The latest majority view that is known to have formed without this tab. */
  private lastMissed = 0

  constructor(
    private readonly pacing: Pacing,
    private readonly ports: ProcessPorts,
  ) {}

  /** A lab that has kept work is open from the start. */
  register(algorithms: readonly AnyAlgorithm[]): void {
    const { keeper, parts } = this.ports.kept
    this.algorithms = algorithms
    this.byName = new Map(algorithms.map((algorithm) => [algorithm.name, algorithm]))
    parts.register(algorithms)
    for (const { name, lab } of algorithms) if (keeper.has(name)) this.openLabs.add(lab)
  }

  /** Asking for a process is using its lab. */
  get<P>(wanted: { create(node: never): P }): P {
    return this.find(wanted).process as P
  }

  /** Like `get`, for a caller that is about to change the process. */
  change<P>(wanted: { create(node: never): P }): P {
    const { process, changed } = this.find(wanted)
    changed()
    return process as P
  }

  /** The run of its lab that a process belongs to. At a paused tab, the room may be in a later one. */
  epochOf(algorithm: { create(node: never): unknown }): number {
    return this.find(algorithm).epoch
  }

  /** Opens a lab here and at the other members. */
  use(lab: string): void {
    if (this.openLabs.has(lab) || !this.has(lab)) return
    this.unannounced.add(lab)
    this.open([lab])
  }

  /** Opens labs that the other members open too. */
  open(labs: readonly string[]): void {
    const closed = labs.filter((lab) => !this.openLabs.has(lab) && this.has(lab))
    for (const lab of closed) this.openLabs.add(lab)
    if (closed.length > 0) this.startDue(closed)
  }

  /** Opens the labs that have been reset, or that have one of these options set. */
  openConfigured(optionKeys: string[]): void {
    const owners = optionKeys.map((key) => key.split('.')[0])
    const configured = this.algorithms.filter(
      ({ name, lab }) =>
        this.ports.epochOf(lab) > 0 || owners.includes(lab) || owners.includes(name),
    )
    this.open(configured.map(({ lab }) => lab))
  }

  /** Starts every algorithm of an open lab that is not running yet, or whose lab has been reset. */
  refresh(): void {
    this.startDue([...this.openLabs])
    this.releaseHeld()
  }

  stopAll(): void {
    for (const name of this.running.keys()) this.stop(name)
  }

  save(): SavedState['processes'] {
    return [...this.running.values()].flatMap(({ algorithm, epoch, process }) => {
      const state = process.save?.()
      return state === undefined ? [] : { algorithm: algorithm.name, epoch, state }
    })
  }

  claims(): { lab: string; held: string[]; wanted: string[] }[] {
    return [...this.running.values()].flatMap(({ algorithm, process }) =>
      process.locks ? { lab: algorithm.lab, ...process.locks() } : [],
    )
  }

  each(step: (process: AnyProcess) => void): void {
    const begun = this.inOrder().filter(({ knew }) => !knew)
    for (const running of begun) this.run(running, () => step(running.process))
  }

  /** Without a lab, to all of them. */
  drawAttention(lab?: string): void {
    for (const running of this.inOrder()) {
      const { algorithm, process, knew } = running
      if (process.onAttention && !knew && (lab ?? algorithm.lab) === algorithm.lab)
        this.run(running, () => process.onAttention?.())
    }
  }

  /** `openLabs` are those that any member had open. */
  onView(view: View, openLabs: readonly string[]): void {
    this.inbox.onView(view)
    const { before, lastMajority = 0 } = view
    if (before && before.formed > lastMajority) this.lastMissed = before.formed
    for (const running of this.inOrder()) {
      // One that has not begun may still have been given a command, and sent to those who left.
      if (running.knew) running.knew = [...new Set([...running.knew, ...view.left])]
      else if (running.beganIn !== view) this.tellOfView(running, view)
    }
    this.open(openLabs)
    this.begin(this.inOrder())
    this.releaseHeld()
  }

  receive(from: PeerId, text: string, arrivedAt: number): void {
    const envelope = decode(Envelope, text)
    const algorithm = envelope && this.byName.get(envelope.algorithm)
    if (!algorithm) return this.ports.onMalformed(from)
    const { lab, name, messages } = algorithm
    this.open([lab])
    if (!this.pacing.affects(lab)) return this.deliver({ from, envelope, arrivedAt })
    this.pacing.admit({
      from,
      sendSeq: envelope.sendSeq,
      lab,
      type: match(Typed, envelope.message)?.type ?? '',
      preview: preview(JSON.stringify(envelope.message) ?? ''),
      deliver: (instead) =>
        this.deliver({ from, envelope, arrivedAt: this.pacing.time.now() }, instead),
      decision: () => {
        const message = match(messages, envelope.message)
        return message && this.running.get(name)?.process.decisionOn?.(from, message)
      },
    })
  }

  direct(from: PeerId, name: string, body: unknown): void {
    const algorithm = this.byName.get(name)
    const directive = algorithm?.directives && match(algorithm.directives, body)
    if (!algorithm || directive === undefined) this.ports.onMalformed(from)
    else this.ports.run(() => this.change(algorithm).onDirective?.(directive))
  }

  private find(wanted: unknown): Running {
    const algorithm = this.algorithms.find((one) => one === wanted)
    if (algorithm) this.use(algorithm.lab)
    const running = algorithm && this.running.get(algorithm.name)
    if (!running) throw new Error('That algorithm is not registered at this node.')
    return running
  }

  private run({ changed }: Running, step: () => void): void {
    changed()
    this.ports.run(step)
  }

  private tellOfView(running: Running, view: View): void {
    this.run(running, () => {
      running.node.viewChanged.emit(view)
      running.process.onView?.(view)
    })
  }

  private has(lab: string): boolean {
    return this.algorithms.some((algorithm) => algorithm.lab === lab)
  }

  private inOrder(): Running[] {
    return this.algorithms.flatMap(({ name }) => this.running.get(name) ?? [])
  }

  private startDue(labs: readonly string[]): void {
    const due = this.algorithms.filter(
      ({ name, lab }) =>
        labs.includes(lab) && this.running.get(name)?.epoch !== this.ports.epochOf(lab),
    )
    for (const { name } of due) this.stop(name)
    this.begin(due.map((algorithm) => this.resume(algorithm) ?? this.start(algorithm)))
  }

  /** Never in the middle of a step, which may be what opens a lab. */
  private releaseHeld(): void {
    for (const arrival of this.inbox.takeHeld()) this.deliver(arrival)
  }

  /** Tells new processes of the present view. */
  private begin(started: Running[]): void {
    const { ports } = this
    const view = ports.view()
    const others = (members: readonly PeerId[]): PeerId[] => members.filter((id) => id !== ports.id)
    const putOff: Running[] = []
    for (const running of started) {
      const { algorithm, process, knew } = running
      if (!knew || this.running.get(algorithm.name) !== running) continue
      // The next view may start the lab from nothing, so nothing may happen in this one.
      if (ports.isLeftOutOfNextView(algorithm.lab)) {
        putOff.push(running)
        continue
      }
      if (this.unannounced.delete(algorithm.lab)) ports.onOpened(algorithm.lab)
      running.knew = undefined
      running.beganIn = view
      const [joined, left] = [others(view.members), others(knew)]
      this.run(running, () => process.onCrashed?.(ports.isCrashed()))
      const lastMajority = this.lastMajorityFor(algorithm.lab)
      this.tellOfView(running, { ...view, lastMajority, joined, left })
      if (left.length > 0) this.run(running, () => process.onMajority?.(ports.hasMajority()))
    }
    for (const { knew, timers } of started) if (!knew) timers.thaw()
    if (putOff.length === 0) return
    // A lab's processes share their channels, so all must begin before any gets a message.
    this.pacing.time.after(BETWEEN_VIEWS_MS, () => {
      this.begin(putOff)
      this.releaseHeld()
    })
  }

  /** A reset wipes out what this tab missed before it, but not what it has missed since. */
  private lastMajorityFor(lab: string): number {
    const { number, lastMajority = 0 } = this.ports.view()
    const resetIn = this.ports.viewOfReset(lab)
    // A higher number may be from before the room began again, and numbered its views afresh.
    if (resetIn === undefined || resetIn > number) return lastMajority
    return this.lastMissed >= resetIn ? resetIn - 1 : Math.max(resetIn - 1, lastMajority)
  }

  private deliver(arrival: Arrival, instead?: () => void): void {
    const { from, envelope, arrivedAt } = arrival
    const running = this.running.get(envelope.algorithm)
    if (!running || running.knew) return this.inbox.hold(arrival)
    const { algorithm, process, epoch } = running
    if (!this.inbox.admit(arrival, epoch, algorithm.withinView ?? false)) return
    const message = match(algorithm.messages, envelope.message)
    if (!message) return this.ports.onMalformed(from)
    const { tracer } = this.ports
    tracer.merge(this.inbox.membersOf(envelope.view), envelope.clock)
    const { lab, name } = algorithm
    const { sendSeq } = envelope
    const { type } = message
    tracer.record({ kind: 'receive', lab, epoch, algorithm: name, type, from, sendSeq })
    this.run(running, instead ?? (() => process.onMessage(from, message, arrivedAt)))
  }

  private stop(name: string): void {
    const running = this.running.get(name)
    if (!running) return
    this.ports.run(() => {
      running.node.stopping.emit()
      running.process.onStop?.()
    })
    running.timers.freeze()
    const kept = { ...running, knew: running.knew ?? this.ports.view().members }
    setBounded(this.setAside, `${name} ${running.epoch}`, kept, MOST_SET_ASIDE)
  }

  /**
   * Resumes the old process when a reset made while this tab was cut off is undone. A new process
   * would reuse the old one's sequence numbers, and the other tabs would ignore its messages.
   */
  private resume({ name, lab }: AnyAlgorithm): Running | undefined {
    const key = `${name} ${this.ports.epochOf(lab)}`
    const kept = this.setAside.get(key)
    this.setAside.delete(key)
    if (kept) this.running.set(name, kept)
    return kept
  }

  private start(algorithm: AnyAlgorithm): Running {
    const { ports, storage } = this
    const epoch = ports.epochOf(algorithm.lab)
    const timers = new Gate(this.pacing.time)
    const node: RoomNode<Message> = roomNode(ports, {
      ...{ algorithm, epoch, timers, storage },
      otherCopies: ports.kept.classWork.otherCopiesOf(algorithm.kept),
      startingState: ports.startingState(algorithm.lab),
      idlePredecessors: ports.kept.keeper.has(algorithm.name, epoch) ? [] : ports.predecessors,
      run: (step) => this.run(running, step),
      storeNow: () => handle?.storeNow(),
      inFirstView: () => epoch === 0 && ports.wasClosed(algorithm.lab),
      deliver: (message) => process.onMessage(ports.id, message, timers.now()),
      use: (other) => this.get(other),
      announce: (topic) => this.each((other) => other.onAnnouncement?.(topic)),
    })
    const process = algorithm.create(node)
    const { name, kept = UNDECLARED } = algorithm
    const handle = process.save && ports.kept.keeper.keep(name, kept, () => process.save?.(), epoch)
    const { copy, changed = (): void => undefined } = handle ?? {}
    const running: Running = { algorithm, epoch, timers, node, process, changed, knew: [] }
    this.running.set(name, running)
    for (const one of [copy, ...ports.kept.parts.inherited(name, epoch)])
      if (one !== undefined) process.restore?.(one)
    return running
  }
}
