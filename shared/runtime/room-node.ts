// The `RoomNode` that a process is given: its way to the other tabs, the clock and the trace.

import { shorten } from '../helpers/wording'
import type { PeerId } from '../protocol/basics'
import { seal } from '../protocol/envelope'
import { LIMITS } from '../protocol/limits'
import { Logged, PREVIEW_CHARS } from '../protocol/trace'
import type { AnyAlgorithm, Message, Option, RoomNode, View } from './algorithm'
import type { Environment } from './environment'
import { Signal } from './signal'
import type { Tracer } from './tracer'

/** What all the processes of a tab share. */
export interface NodePorts extends Pick<
  RoomNode<Message>,
  'id' | 'nameOf' | 'hasMajority' | 'patienceMs' | 'isCrowded' | 'crash' | 'resolutionMs'
> {
  tracer: Tracer
  view(): View
  isOnScreen(lab: string): boolean
  option<T>(option: Option<T>): T
  send(to: PeerId, lab: string, envelope: string, fifo: boolean): void
}

/** What is one process's own. */
export interface NodeParts extends Pick<
  RoomNode<Message>,
  'use' | 'announce' | 'storage' | 'otherCopies' | 'startingState' | 'storeNow' | 'idlePredecessors'
> {
  algorithm: AnyAlgorithm
  epoch: number
  timers: Environment
  inFirstView(): boolean
  /** Wraps every call into the process. */
  run(step: () => void): void
  /** Hands the process a message that it sent to itself. */
  deliver(message: Message): void
}

export function roomNode(ports: NodePorts, parts: NodeParts): RoomNode<Message> {
  const { id, tracer, nameOf, hasMajority, patienceMs, isCrowded, crash, option } = ports
  const { algorithm, epoch, timers, use, announce, storage, otherCopies } = parts
  const { lab, name } = algorithm
  const others = (): PeerId[] => ports.view().members.filter((member) => member !== id)

  function send(receivers: readonly PeerId[], message: Message, fifo: boolean): void {
    const view = ports.view()
    const { type } = message
    const body = JSON.stringify(message)
    if (body.length > LIMITS.messageChars - 10_000) {
      throw new Error(`A "${type}" message is too large to send.`)
    }
    if (receivers.includes(id)) sendToSelf(body)
    const to = receivers.filter((member) => member !== id && view.members.includes(member))
    if (to.length === 0) return
    const event = { lab, epoch, algorithm: name, type, to, preview: preview(body) }
    const sendSeq = tracer.record({ kind: 'send', ...event })
    const clock = tracer.clock()
    const envelope = seal({ algorithm: name, epoch, view: view.number, sendSeq, clock }, body)
    for (const member of to) ports.send(member, lab, envelope, fifo)
  }

  function sendToSelf(body: string): void {
    const sentIn = ports.view().number
    node.after(0, () => {
      if (!algorithm.withinView || sentIn === ports.view().number)
        parts.deliver(JSON.parse(body) as Message)
    })
  }

  const node: RoomNode<Message> = {
    ...{ id, nameOf, hasMajority, patienceMs, isCrowded, crash, option, use, announce, storage },
    otherCopies,
    wasReset: epoch > 0,
    startingState: parts.startingState,
    idlePredecessors: parts.idlePredecessors,
    storeNow: parts.storeNow,
    isOnScreen: () => ports.isOnScreen(lab),
    resolutionMs: ports.resolutionMs,
    get view() {
      return ports.view()
    },
    get members() {
      return ports.view().members
    },
    get others() {
      return others()
    },
    senior: () => ports.view().members[0] ?? id,
    viewChanged: new Signal(),
    stopping: new Signal(),
    inFirstView: parts.inFirstView,
    send: (to, message, options) =>
      send(typeof to === 'string' ? [to] : to, message, options?.fifo ?? true),
    broadcast: (message) => send(others(), message, true),
    now: () => timers.now(),
    after(delayMs, action) {
      // `run` may first report a lost majority, and the process may cancel this very timer then.
      let wanted = true
      const cancel = timers.after(delayMs, () => parts.run(() => wanted && action()))
      return () => {
        wanted = false
        cancel()
      }
    },
    random: () => timers.random(),
    note: (type, data) => tracer.note(lab, epoch, type, data),
    log: (text) => node.note(Logged, { text: shorten(String(text), PREVIEW_CHARS) }),
  }
  return node
}

/** Copied, because a slice of a long string would keep all of it in memory. */
export function preview(body: string): string {
  return body.length <= PREVIEW_CHARS ? body : [...shorten(body, PREVIEW_CHARS)].join('')
}
