import type { PeerId } from '../protocol/basics'
import { demand } from '../protocol/decode'
import { Logged } from '../protocol/trace'
import type {
  AnyAlgorithm,
  AnyProcess,
  Message,
  Option,
  RoomNode,
  View,
} from '../runtime/algorithm'
import { Gate } from '../runtime/environment'
import { Signal } from '../runtime/signal'
import { VirtualTime } from './virtual-time'

export interface BareOptions {
  seed?: number
  /** Channels stay FIFO whatever this returns. The default is 1. */
  latencyMs?(from: PeerId, to: PeerId): number
  /** Keep `transcript`. Turn it off for thousands of nodes. */
  transcribe?: boolean
}

interface BareNode {
  processes: Map<AnyAlgorithm, AnyProcess>
  timers: Gate
  view: View
  viewChanged: Signal<[View]>
}

/**
 * Algorithms over perfect channels with no runtime beneath them, as in the textbook's figures.
 * Nobody is told of a crash, and a view is whatever the caller says it is.
 */
export class BareNetwork {
  readonly time: VirtualTime
  /** Delivered messages, as "p4 → p5 election". */
  readonly transcript: string[] = []
  /** By message type. Messages to dead nodes are sent but not delivered. */
  readonly sent: Record<string, number> = {}
  readonly delivered: Record<string, number> = {}
  readonly notes: { node: PeerId; type: string; data: unknown }[] = []
  private readonly nodes = new Map<PeerId, BareNode>()
  private readonly options = new Map<string, unknown>()
  private readonly channelFreeAt = new Map<string, number>()
  private viewNumber = 0

  constructor(
    private readonly algorithms: readonly AnyAlgorithm[],
    private readonly setup: BareOptions = {},
  ) {
    this.time = new VirtualTime(setup.seed ?? 1)
  }

  /** Adds nodes p0, p1… that all know each other, and returns their ids. */
  addGroup(count: number): PeerId[] {
    const ids = Array.from({ length: count }, (_, index) => `p${index}`)
    ids.forEach((id) => this.add(id))
    this.install(ids)
    return ids
  }

  /** The node's processes exist, but hear of no view until `install`. */
  add(id: PeerId): void {
    const view = { number: 0, members: [id], primary: true, follows: 0, joined: [], left: [] }
    const timers = new Gate(this.time)
    const node: BareNode = { processes: new Map(), timers, view, viewChanged: new Signal() }
    this.nodes.set(id, node)
    const storage = new Map<string, number>()
    for (const algorithm of this.algorithms) {
      const roomNode = this.nodeFor(id, node, algorithm, storage)
      const process = algorithm.create(roomNode)
      node.processes.set(algorithm, process)
      node.viewChanged.on((next) => {
        roomNode.viewChanged.emit(next)
        process.onView?.(next)
      })
    }
  }

  /** Gives a view of `members` to the nodes in `at`. */
  install(members: PeerId[], at = members): void {
    const number = ++this.viewNumber
    const nodes = at.flatMap((id) => this.nodes.get(id) ?? [])
    for (const node of nodes) {
      const before = node.view.members
      const joined = members.filter((id) => !before.includes(id))
      const left = before.filter((id) => !members.includes(id))
      node.view = { number, members, primary: true, follows: number - 1, joined, left }
    }
    for (const { viewChanged, view } of nodes) viewChanged.emit(view)
  }

  crash(id: PeerId): void {
    this.nodes.get(id)?.timers.close()
    this.nodes.delete(id)
  }

  at<P>(id: PeerId, algorithm: { create(node: never): P }): P {
    const process = this.nodes.get(id)?.processes.get(algorithm as unknown as AnyAlgorithm)
    if (!process) throw new Error(`Node ${id} is not running that algorithm.`)
    return process as P
  }

  setOption<T>(option: Option<T>, value: T): void {
    this.options.set(option.key, demand(option.schema, value))
    for (const { processes } of this.nodes.values()) processes.forEach((p) => p.onOptions?.())
  }

  /** Forgets the transcript, counts and notes so far, such as those of setting up. */
  clear(): void {
    this.transcript.length = this.notes.length = 0
    for (const counts of [this.sent, this.delivered]) for (const type in counts) delete counts[type]
  }

  private nodeFor(
    id: PeerId,
    node: BareNode,
    algorithm: AnyAlgorithm,
    storage: Map<string, number>,
  ): RoomNode<Message> {
    const others = (): PeerId[] => node.view.members.filter((member) => member !== id)
    const send = (to: PeerId | readonly PeerId[], message: Message): void => {
      const body = JSON.stringify(message)
      for (const receiver of typeof to === 'string' ? [to] : to) {
        this.carry(id, receiver, algorithm, message.type, body)
      }
    }
    const note: RoomNode<Message>['note'] = ({ type }, data) => {
      if (this.setup.transcribe !== false) this.notes.push({ node: id, type, data })
    }
    return {
      id,
      get view() {
        return node.view
      },
      get members() {
        return node.view.members
      },
      get others() {
        return others()
      },
      senior: () => node.view.members[0] ?? id,
      viewChanged: new Signal(),
      stopping: new Signal(),
      nameOf: (peer) => peer.toUpperCase(),
      hasMajority: () => true,
      inFirstView: () => false,
      send,
      broadcast: (message) => send(others(), message),
      now: () => this.time.now(),
      after: (delayMs, action) => node.timers.after(delayMs, action),
      patienceMs: () => 500,
      isCrowded: () => false,
      isOnScreen: () => false,
      storeNow: () => undefined,
      crash: () => void node.timers.after(0, () => this.crash(id)),
      random: () => this.time.random(),
      note,
      log: (text) => note(Logged, { text }),
      option: <T>({ key, initial }: Option<T>) => (this.options.get(key) as T) ?? initial,
      use: (other) => this.at(id, other),
      announce: (topic) => node.processes.forEach((process) => process.onAnnouncement?.(topic)),
      otherCopies: {
        areExpected: () => false,
        whyUnknown: undefined,
        requireWritable: () => undefined,
      },
      storage,
    }
  }

  private carry(
    from: PeerId,
    to: PeerId,
    algorithm: AnyAlgorithm,
    type: string,
    body: string,
  ): void {
    const counted = from !== to
    if (counted) this.sent[type] = (this.sent[type] ?? 0) + 1
    const channel = `${from}>${to}`
    const now = this.time.now()
    const latencyMs = counted ? (this.setup.latencyMs?.(from, to) ?? 1) : 0
    const dueAt = Math.max(now + latencyMs, this.channelFreeAt.get(channel) ?? 0)
    this.channelFreeAt.set(channel, dueAt)
    this.time.after(dueAt - now, () => {
      if (this.channelFreeAt.get(channel) === dueAt) this.channelFreeAt.delete(channel)
      const process = this.nodes.get(to)?.processes.get(algorithm)
      if (!process) return
      if (counted) this.delivered[type] = (this.delivered[type] ?? 0) + 1
      if (counted && this.setup.transcribe !== false)
        this.transcript.push(`${from} → ${to} ${type}`)
      process.onMessage(from, demand(algorithm.messages, JSON.parse(body)), this.time.now())
    })
  }
}
