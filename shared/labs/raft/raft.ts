// One tab's part in Raft: a client always, and a server if its seat was chosen as one.
//
// The room's views only decide which messages get through. A server is whichever tab holds its stored
// term, vote and log, so the same seat on another device is no server: it could vote twice.

import * as v from 'valibot'
import { PeerIds, type PeerId } from '../../protocol/basics'
import { match } from '../../protocol/decode'
import { defineAlgorithm, type Process, type RoomNode, type View } from '../../runtime/algorithm'
import type { Decision } from '../../runtime/decision'
import { LastingIds } from '../../runtime/kept/lasting-ids'
import type { Node } from '../../runtime/node'
import { Caller } from './caller'
import { Disk } from './disk'
import { OPTIONS } from './options'
import { Report, reportOf } from './report'
import { Rest } from './rest'
import { Message, Servers, SERVERS, Stored } from './schemas'
import { Server } from './server'
import type { Role } from './textbook/raft'

const Saved = v.object({ ids: PeerIds, stored: Stored })
type Saved = v.InferOutput<typeof Saved>

const CRASHED = 'This tab has crashed. Recover it first.'

export interface RaftStatus {
  role: Role | 'client'
  term: number
  leader: PeerId | null
}

export class Raft implements Process<Message> {
  /** By their lasting ids. Empty until they have been chosen. */
  readonly servers: PeerId[]
  readonly ids: LastingIds
  readonly disk: Disk
  private readonly caller: Caller
  private readonly rest: Rest
  /** Undefined while the tab is crashed, and at a tab that is only a client. */
  private server?: Server
  private crashed = false
  /** The latest leader to announce itself, at a tab that is only a client. */
  private announced: { term: number; leaderId: PeerId | null } = { term: 0, leaderId: null }

  constructor(private readonly node: RoomNode<Message>) {
    const servers = (this.servers = match(Servers, node.startingState) ?? [])
    this.ids = new LastingIds(node)
    this.disk = new Disk(node)
    this.caller = new Caller(node, { servers, send: this.send, leaderId: () => this.leaderId })
    this.rest = new Rest(node, { isLeader: () => this.isLeader, changed: () => this.onOptions() })
  }

  get isServer(): boolean {
    return this.servers.includes(this.ids.own)
  }

  status(): RaftStatus {
    const { leaderId } = this
    const leader = leaderId && this.ids.tabOf(leaderId)
    if (!this.isServer) return { role: 'client', term: this.announced.term, leader }
    const { role = 'follower' } = this.server?.state ?? {}
    return { role, term: this.disk.stored.currentTerm, leader }
  }

  /** This tab's client, for a command. */
  runningCaller(): Caller {
    if (this.crashed) throw new Error(CRASHED)
    return this.caller
  }

  /** This tab's server, for a command. */
  runningServer(): Server {
    // During a change of view, a command may come before the process has been told to begin.
    if (!this.server && !this.crashed) this.onCrashed(false)
    if (!this.server) throw new Error(this.isServer ? CRASHED : 'That tab is not a server.')
    return this.server
  }

  onMessage(tab: PeerId, message: Message): void {
    const from = this.ids.of(tab)
    switch (message.type) {
      case 'formerly':
        return this.ids.learn(tab, message.ids)
      case 'leader':
        if (message.term >= this.announced.term)
          this.announced = { term: message.term, leaderId: from }
        return
      case 'ClientReply':
      case 'log-full':
        return this.caller.onMessage(message)
      case 'ClientRequest':
        this.onAttention()
        return this.server?.onRequest(tab, message.command)
      default:
        this.server?.onMessage(from, message)
    }
  }

  decisionOn(tab: PeerId, message: Message): Decision | undefined {
    return this.server?.decisionOn(this.ids.of(tab), message, this.node.nameOf(tab))
  }

  onView({ joined, left }: View): void {
    if ([...joined, ...left].some((tab) => this.servers.includes(this.ids.of(tab))))
      this.onAttention()
    if (this.isLeader) this.announceTo(joined)
  }

  onAttention(): void {
    if (this.server) this.rest.wake()
  }

  onOptions(): void {
    const timersRun = this.node.option(OPTIONS.timersRun)
    this.server?.timers.setRunning(timersRun && !this.rest.isResting)
    this.caller.setTimersRunning(timersRun)
  }

  onCrashed(crashed: boolean): void {
    this.crashed = crashed
    if (crashed) {
      this.caller.crash()
      this.server?.timers.setRunning(false)
      this.server = undefined
    } else if (this.isServer) {
      const { node, servers, disk, send } = this
      const onElected = (): void => this.announceTo(node.others)
      this.server ??= new Server(node, { id: this.ids.own, servers, disk, send, onElected })
      this.rest.wake()
    }
    this.onOptions()
  }

  report(): Report | undefined {
    if (!this.isServer) return undefined
    return reportOf(this.ids.own, this.servers, this.disk.stored, this.server)
  }

  save(): Saved | undefined {
    return this.isServer ? { ids: this.ids.save(), stored: this.disk.stored } : undefined
  }

  restore({ ids, stored }: Saved): void {
    this.ids.restore(ids)
    this.disk.stored = stored
  }

  private get isLeader(): boolean {
    return this.server?.state.role === 'leader'
  }

  private get leaderId(): PeerId | null {
    return this.isServer ? (this.server?.state.leaderId ?? null) : this.announced.leaderId
  }

  /** Raft needs no FIFO channels, but whoever steps through its messages expects them in order. */
  private readonly send: Node<Message>['send'] = (to, message) => {
    const fifo = !this.node.option(OPTIONS.timersRun)
    // Each tab numbers its commands afresh, so an answer must never reach the asker's next tab.
    const isAnswer = message.type === 'ClientReply' || message.type === 'log-full'
    this.node.send(isAnswer ? to : [to].flat().map(this.ids.tabOf), message, { fifo })
  }

  private announceTo(tabs: readonly PeerId[]): void {
    const clients = tabs.filter((tab) => !this.servers.includes(this.ids.of(tab)))
    this.node.send(clients, { type: 'leader', term: this.disk.stored.currentTerm })
  }
}

export const defaultServers = (longestPresentFirst: PeerId[]): PeerId[] =>
  longestPresentFirst.slice(0, SERVERS.byDefault)

export const raft = defineAlgorithm({
  name: 'raft',
  lab: 'raft',
  messages: Message,
  reports: Report,
  kept: { schema: Saved, policy: 'own' },
  defaultStart: defaultServers,
  create: (node) => new Raft(node),
})
