// A key-value store on Raft's log: the state machine, at one server (the paper's §8).
//
// Idea:    every server applies the same commands in the same order, and the leader answers.
//          A get goes through the log too, because only a majority can tell a leader that it still
//          is one. A command that comes twice is known by its serial number, and applied once.
// Assumes: the log is short enough to remember every result. The paper keeps each client's latest.

import type { Node, PeerId, ReadOnly } from '../../../runtime/node'

/** `V` is a value. */
export type Operation<V> = { type: 'put'; key: string; value: V } | { type: 'get'; key: string }

export interface Command<V> {
  client: string
  serial: number
  operation: Operation<V>
}

export interface ClientRequest<V> {
  type: 'ClientRequest'
  command: Command<V>
}

export interface ClientReply<V> {
  type: 'ClientReply'
  serial: number
  /** Null for a put, and for a key that has no value. */
  result: V | null
}

export interface StoreNode<V> extends Pick<Node<ClientReply<V>>, 'send'> {
  /** Appends to Raft's log. Call it only at the leader. */
  submit(command: Command<V>): void
  currentTerm(): number
}

export interface Store<V> {
  data: ReadOnly<Map<string, V>>
  /** At the leader. Other servers ignore a request. */
  onRequest(from: PeerId, command: Command<V>): void
  apply(command: Command<V>): void
}

export function keyValueStore<V>(node: StoreNode<V>): Store<V> {
  const data = new Map<string, V>()
  const results = new Map<string, V | null>()
  const waiting = new Map<string, { from: PeerId; term: number }>()
  const idOf = ({ client, serial }: Command<V>): string => `${client} ${serial}`

  function onRequest(from: PeerId, command: Command<V>): void {
    const term = node.currentTerm()
    // What this leader appended in this term is still in its log.
    const isInLog = waiting.get(idOf(command))?.term === term
    waiting.set(idOf(command), { from, term })
    if (results.has(idOf(command))) answer(command)
    else if (!isInLog) node.submit(command)
  }

  function apply(command: Command<V>): void {
    if (!results.has(idOf(command))) results.set(idOf(command), execute(command.operation))
    answer(command)
  }

  function execute(operation: Operation<V>): V | null {
    if (operation.type === 'get') return data.get(operation.key) ?? null
    data.set(operation.key, operation.value)
    return null
  }

  function answer(command: Command<V>): void {
    const asked = waiting.get(idOf(command))
    if (!asked) return
    waiting.delete(idOf(command))
    const result = results.get(idOf(command)) ?? null
    node.send(asked.from, { type: 'ClientReply', serial: command.serial, result })
  }

  return { data: data as Store<V>['data'], onRequest, apply }
}
