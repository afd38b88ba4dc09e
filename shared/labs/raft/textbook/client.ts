// A client of the key-value store (the paper's §8).
//
// Idea:    number each command, and send it to the leader. If no answer comes, the leader may have
//          changed, so send it to every server, with the same number, until one answers.
// Cost:    2 messages, beside Raft's own.

import type { Cancel, Node, PeerId } from '../../../runtime/node'
import type { ClientReply, ClientRequest, Operation } from './store'

/** Its `members` are the servers. The client need not be one of them. */
export interface ClientNode<V> extends Node<ClientRequest<V>> {
  /** The last leader that it has heard of, which may be out of date. */
  leaderId(): PeerId | null
  retryMs(): number
  answered(serial: number, result: V | null): void
}

export interface Client<V> {
  /** The serial number that the next command will get. */
  nextSerial(): number
  request(operation: Operation<V>): void
  /** Stops asking. The command may take effect all the same. */
  giveUp(serial: number): void
  onReply(reply: ClientReply<V>): void
}

export function raftClient<V>(node: ClientNode<V>): Client<V> {
  const retries = new Map<number, Cancel>()
  let lastSerial = 0

  function request(operation: Operation<V>): void {
    const command = { client: node.id, serial: ++lastSerial, operation }
    const ask = (servers: PeerId | readonly PeerId[]): void => {
      node.send(servers, { type: 'ClientRequest', command })
      const cancel = node.after(node.retryMs(), () => ask(node.members))
      retries.set(command.serial, cancel)
    }
    ask(node.leaderId() ?? node.members)
  }

  function giveUp(serial: number): void {
    retries.get(serial)?.()
    retries.delete(serial)
  }

  function onReply({ serial, result }: ClientReply<V>): void {
    if (!retries.has(serial)) return
    giveUp(serial)
    node.answered(serial, result)
  }

  return { nextSerial: () => lastSerial + 1, request, giveUp, onReply }
}
