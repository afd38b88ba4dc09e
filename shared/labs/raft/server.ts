// One life of a server, from its start to its crash: the textbook's server and store, wired up.

import type { PeerId } from '../../protocol/basics'
import type { RoomNode } from '../../runtime/algorithm'
import { fixedMembers } from '../../runtime/fixed-members'
import type { Node } from '../../runtime/node'
import { timeOut } from '../../runtime/patience'
import type { Decision } from '../../runtime/decision'
import { acceptEntries, giveVote } from './by-hand'
import type { Disk } from './disk'
import { Committed, Elected } from './notes'
import type { Value } from './operations'
import { OPTIONS } from './options'
import { MOST_ENTRIES, type BetweenServers, type Command, type Message } from './schemas'
import type { AppendEntries, Message as RaftMessage } from './textbook/messages'
import { ENTRIES_PER_MESSAGE, raftServer, type RaftNode, type RaftServer } from './textbook/raft'
import { keyValueStore, type Store } from './textbook/store'
import { Timers } from './timers'
import { rulesInForce } from './traps'

/** On a LAN, a follower then waits from 0.75 s to 1.5 s. */
const TIMEOUT_PATIENCES = 1.5

export interface ServerPorts {
  /** This server's lasting id, and those of all the servers. */
  id: PeerId
  servers: PeerId[]
  disk: Disk
  /** To lasting ids. */
  send: Node<Message>['send']
  onElected(): void
}

export class Server {
  /** The election timer, or at a leader the one for heartbeats. */
  readonly timers: Timers
  private readonly textbookNode: RaftNode<Command>
  private readonly raft: RaftServer<Command>
  private readonly store: Store<Value>
  private electedIn = 0
  private isRoutine = false
  /** The first entries that came in this term, for the fault that repeats an old message. */
  private oldMessage?: [from: PeerId, message: AppendEntries<Command>]

  constructor(
    private readonly node: RoomNode<Message>,
    private readonly ports: ServerPorts,
  ) {
    const { id, servers, disk } = ports
    if (!node.option(OPTIONS.storeVote)) disk.store({ votedFor: null })
    this.timers = new Timers((delayMs, action) =>
      timeOut(node, { patiences: delayMs / node.patienceMs() }, () => this.step(action, true)),
    )
    const send: RaftNode<Command>['send'] = (to, message) => ports.send(to, this.renamed(message))
    this.textbookNode = {
      ...fixedMembers({ ...node, id }, send, servers),
      after: this.timers.after,
      get stored() {
        return disk.stored
      },
      store: (changes) => disk.store(changes),
      apply: (command, index) => this.apply(command, index),
      electionTimeoutMs: () => TIMEOUT_PATIENCES * node.patienceMs(),
    }
    this.raft = raftServer(this.textbookNode, rulesInForce(node))
    this.store = keyValueStore({
      send: ports.send,
      submit: (command) => this.submit(command),
      currentTerm: () => disk.stored.currentTerm,
    })
  }

  get state(): RaftServer<Command>['state'] {
    return this.raft.state
  }

  get hasOldMessage(): boolean {
    return this.oldMessage !== undefined
  }

  onMessage(from: PeerId, message: BetweenServers): void {
    if (!this.ports.servers.includes(from)) return
    const plain = inTextbookName(message)
    this.step(() => this.raft.onMessage(from, plain), message.type === 'heartbeat')
    if (plain.type !== 'AppendEntries' || plain.entries.length === 0) return
    if (plain.term > (this.oldMessage?.[1].term ?? 0)) this.oldMessage = [from, plain]
  }

  onRequest(from: PeerId, command: Command): void {
    if (this.state.role !== 'leader') return
    const { serial, operation } = command
    if (operation.type === 'get' && !this.node.option(OPTIONS.readThroughLog)) {
      const result = this.store.data.get(operation.key) ?? null
      this.ports.send(from, { type: 'ClientReply', serial, result })
    } else this.store.onRequest(from, command)
  }

  decisionOn(from: PeerId, message: Message, name: string): Decision | undefined {
    // A refused vote tells the textbook file of a term, and of nothing else.
    const learnTerm = (term: number): void =>
      this.onMessage(from, { type: 'RequestVoteReply', term, voteGranted: false })
    const arrival = { node: this.textbookNode, from, name, learnTerm }
    if (message.type === 'RequestVote') return giveVote(arrival, message)
    const hasEntries = message.type === 'AppendEntries' && message.entries.length > 0
    return hasEntries ? acceptEntries(arrival, message) : undefined
  }

  forceTimeout(): void {
    this.step(() => this.timers.runOut())
  }

  repeatOldMessage(): void {
    if (!this.oldMessage) throw new Error('This server has been sent no entries since it started.')
    this.node.log('Gets an old AppendEntries again (an injected fault).')
    this.onMessage(...this.oldMessage)
  }

  private step(action: () => void, isRoutine = false): void {
    this.isRoutine = isRoutine
    action()
    this.isRoutine = false
    const { currentTerm: term, log } = this.ports.disk.stored
    if (this.state.role !== 'leader' || term === this.electedIn) return
    this.electedIn = term
    const lastIndexByTerm = new Map(log.map((entry, i) => [entry.term, i + 1]))
    this.node.note(Elected, { server: this.ports.id, term, log: [...lastIndexByTerm] })
    this.ports.onElected()
  }

  private renamed(message: RaftMessage<Command>): BetweenServers {
    if (!this.isRoutine) return message
    if (message.type === 'AppendEntries' && message.entries.length === 0)
      return { ...message, type: 'heartbeat' }
    if (message.type === 'AppendEntriesReply' && message.success)
      return { ...message, type: 'heartbeat-reply' }
    return message
  }

  private submit(command: Command): void {
    if (this.ports.disk.stored.log.length < MOST_ENTRIES) return void this.raft.submit(command)
    this.ports.send(tabOfClient(command), { type: 'log-full', serial: command.serial })
  }

  private apply(command: Command, index: number): void {
    // After a crash the whole log is applied again. Its last notes speak for all before them.
    if (this.state.commitIndex - index < ENTRIES_PER_MESSAGE) this.ports.disk.note(Committed, index)
    this.store.apply(command)
  }
}

/** With serial numbers off, a client adds the number of each try to its name. */
const tabOfClient = ({ client }: Command): PeerId => client.split('/')[0] ?? client

function inTextbookName(message: BetweenServers): RaftMessage<Command> {
  if (message.type === 'heartbeat') return { ...message, type: 'AppendEntries' }
  if (message.type === 'heartbeat-reply') return { ...message, type: 'AppendEntriesReply' }
  return message
}
