// A tab as a client. It runs the textbook's client, and tells the checks of each call and return.

import type { PeerId } from '../../protocol/basics'
import type { RoomNode } from '../../runtime/algorithm'
import { fixedMembers } from '../../runtime/fixed-members'
import type { Node } from '../../runtime/node'
import { OpenRequests } from '../../runtime/open-requests'
import { Called, Returned } from './notes'
import type { Operation, Value } from './operations'
import { OPTIONS } from './options'
import { MOST_ENTRIES, type Message, type ToClient } from './schemas'
import { raftClient, type Client } from './textbook/client'
import type { ClientRequest } from './textbook/store'
import { Timers } from './timers'

export const ANSWER_MS = 15_000
const MOST_OPEN = 1_000
const MAY_TAKE_EFFECT = 'A put may still take effect.'
const LATE = `No leader answered in ${ANSWER_MS / 1_000} s. Raft needs a majority of its servers, running and in touch with this tab. ${MAY_TAKE_EFFECT}`
const CRASHED = `This tab crashed before the answer came. ${MAY_TAKE_EFFECT}`
const STOPPED = 'The lab was reset, or this tab left, before the answer came.'
const FULL = `The log is full, with ${MOST_ENTRIES} entries. The host can reset the lab.`

export interface CallerPorts {
  servers: PeerId[]
  send: Node<Message>['send']
  leaderId(): PeerId | null
}

export class Caller {
  readonly retries: Timers
  private readonly deadlines: Timers
  private readonly client: Client<Value>
  private readonly open: OpenRequests<string | null>
  private tries = 0

  constructor(
    private readonly node: RoomNode<Message>,
    ports: CallerPorts,
  ) {
    this.retries = new Timers(node.after)
    this.deadlines = new Timers(node.after)
    this.open = new OpenRequests({ after: this.deadlines.after, stopping: node.stopping }, STOPPED)
    const send: Node<ClientRequest<Value>>['send'] = (to, request) =>
      ports.send(to, node.option(OPTIONS.serialNumbers) ? request : this.asIfNew(request))
    this.client = raftClient({
      ...fixedMembers(node, send, ports.servers),
      after: this.retries.after,
      leaderId: ports.leaderId,
      retryMs: node.patienceMs,
      answered: (serial, result) => {
        node.note(Returned, { serial, result })
        this.open.resolve(serial, result?.text ?? null)
      },
    })
  }

  /** With `text` it is a put, and without it a get. */
  ask(key: string, text: string | undefined, limitMs: number): Promise<string | null> {
    const { node, client } = this
    if (this.open.size >= MOST_OPEN)
      throw new Error(`This tab already awaits ${MOST_OPEN} answers.`)
    const serial = client.nextSerial()
    const operation: Operation =
      text === undefined
        ? { type: 'get', key }
        : { type: 'put', key, value: { text, put: `${node.id} ${serial}` } }
    // The call is noted first, since a check may take it to be earlier than it was, but not later.
    node.note(Called, { serial, operation })
    client.request(operation)
    return new Promise((resolve, reject) => {
      const giveUp = (error: Error): void => {
        client.giveUp(serial)
        reject(error)
      }
      const request = { send: () => undefined, limitMs, whyLate: () => LATE }
      this.open.add(request, { resolve, reject: giveUp }, serial)
    })
  }

  onMessage(message: Exclude<ToClient, { type: 'leader' }>): void {
    if (message.type === 'log-full') this.open.fail(message.serial, FULL)
    else this.client.onReply(message)
  }

  setTimersRunning(running: boolean): void {
    for (const timers of [this.retries, this.deadlines]) timers.setRunning(running)
  }

  crash(): void {
    this.open.failAll(CRASHED)
  }

  /** Under a new name, the servers cannot tell that they have seen the command before. */
  private asIfNew({ type, command }: ClientRequest<Value>): ClientRequest<Value> {
    return { type, command: { ...command, client: `${command.client}/${++this.tries}` } }
  }
}
