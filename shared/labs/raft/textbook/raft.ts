// Raft (Ongaro and Ousterhout, 2014): one server. Read it beside the paper's Figure 2.
//
// Idea:    a majority elects a leader for a term. The leader copies its log to the others, and an
//          entry is committed once a majority holds it. Any two majorities share a server, so each
//          later leader has that entry.
// Assumes: a fixed set of servers, which may crash and keep only what they have stored.
//          Messages may be lost, repeated or reordered.
// Cost:    one round trip and 2(n − 1) messages, for an election or for a command.

import type { Cancel, MessageHandler, Node, PeerId, ReadOnly } from '../../../runtime/node'
import type { AppendEntries, AppendEntriesReply, Log, Message, RequestVote } from './messages'
import { isMajority, lastEntryOf, RULES, termAt } from './rules'

export const ENTRIES_PER_MESSAGE = 32
const HEARTBEATS_PER_TIMEOUT = 3

export type Role = 'follower' | 'candidate' | 'leader'

/** What survives a crash. */
export interface Persistent<C> {
  currentTerm: number
  votedFor: PeerId | null
  log: Log<C>
}

export const FIRST_BOOT: Persistent<never> = { currentTerm: 0, votedFor: null, log: [] }

export interface RaftNode<C> extends Node<Message<C>> {
  readonly stored: Readonly<Persistent<C>>
  /** The changes are on stable storage when it returns, and so before any answer is sent. */
  store(changes: Partial<Persistent<C>>): void
  /** Hands a committed command to the state machine. After a crash it begins again at index 1. */
  apply(command: C, index: number): void
  /** The least time that a follower waits for a leader. */
  electionTimeoutMs(): number
}

/** What a crash wipes out. */
interface Volatile {
  role: Role
  leaderId: PeerId | null
  commitIndex: number
  lastApplied: number
  /** A candidate's. */
  votes: Set<PeerId>
  /** A leader's, for each other server: the next entry to send, and the last known to be there. */
  nextIndex: Map<PeerId, number>
  matchIndex: Map<PeerId, number>
}

export interface RaftServer<C> extends MessageHandler<Message<C>> {
  state: ReadOnly<Volatile>
  /** Appends a client's command. False if this server is not the leader. */
  submit(command: C): boolean
}

/** The lab passes other `rules` when a safeguard is switched off. */
export function raftServer<C>(node: RaftNode<C>, rules = RULES): RaftServer<C> {
  const state: Volatile = {
    role: 'follower',
    leaderId: null,
    commitIndex: 0,
    lastApplied: 0,
    votes: new Set(),
    nextIndex: new Map(),
    matchIndex: new Map(),
  }
  let cancelTimer: Cancel | undefined

  function setTimer(delayMs: number, action: () => void): void {
    cancelTimer?.()
    cancelTimer = node.after(delayMs, action)
  }

  // All servers

  function onMessage(from: PeerId, message: Message<C>): void {
    if (message.term > node.stored.currentTerm) {
      node.store({ currentTerm: message.term, votedFor: null })
      if (state.role === 'leader') resetElectionTimer()
      state.role = 'follower'
      state.leaderId = null
    }
    if (message.type === 'RequestVote') onRequestVote(from, message)
    else if (message.type === 'AppendEntries') onAppendEntries(from, message)
    else if (message.term < node.stored.currentTerm) return
    else if (message.type === 'AppendEntriesReply') onAppendEntriesReply(from, message)
    else if (message.voteGranted) countVote(from)
  }

  function commitUpTo(index: number): void {
    state.commitIndex = Math.max(state.commitIndex, index)
    for (const { command } of node.stored.log.slice(state.lastApplied, state.commitIndex))
      node.apply(command, ++state.lastApplied)
  }

  // Followers

  /** The time is random, so that one server usually stands well before the others. */
  function resetElectionTimer(): void {
    setTimer(node.electionTimeoutMs() * (1 + node.random()), becomeCandidate)
  }

  function onRequestVote(candidateId: PeerId, request: RequestVote): void {
    const { currentTerm, votedFor, log } = node.stored
    const voteGranted =
      request.term === currentTerm &&
      (votedFor === null || votedFor === candidateId) &&
      rules.isUpToDate(request, lastEntryOf(log))
    if (voteGranted) {
      node.store({ votedFor: candidateId })
      resetElectionTimer()
    }
    node.send(candidateId, { type: 'RequestVoteReply', term: currentTerm, voteGranted })
  }

  function onAppendEntries(leaderId: PeerId, request: AppendEntries<C>): void {
    const { term, prevLogIndex, prevLogTerm, entries, leaderCommit } = request
    const { currentTerm, log } = node.stored
    const reply = (success: boolean, index: number): void =>
      node.send(leaderId, { type: 'AppendEntriesReply', term: currentTerm, success, index })

    if (term < currentTerm) return reply(false, log.length)
    state.role = 'follower'
    state.leaderId = leaderId
    resetElectionTimer()
    if (termAt(log, prevLogIndex) !== prevLogTerm)
      return reply(false, Math.min(prevLogIndex - 1, log.length))

    node.store({ log: rules.withEntries(log, prevLogIndex, entries) })
    const lastNewIndex = prevLogIndex + entries.length
    commitUpTo(Math.min(leaderCommit, lastNewIndex))
    reply(true, lastNewIndex)
  }

  // Candidates

  function becomeCandidate(): void {
    const term = node.stored.currentTerm + 1
    node.store({ currentTerm: term, votedFor: node.id })
    state.role = 'candidate'
    state.leaderId = null
    state.votes.clear()
    resetElectionTimer()
    node.broadcast({ type: 'RequestVote', term, ...lastEntryOf(node.stored.log) })
    countVote(node.id)
  }

  function countVote(voter: PeerId): void {
    if (state.role !== 'candidate') return
    state.votes.add(voter)
    if (isMajority(state.votes.size, node.members.length)) becomeLeader()
  }

  // Leaders

  function becomeLeader(): void {
    state.role = 'leader'
    state.leaderId = node.id
    for (const server of node.others) {
      state.nextIndex.set(server, node.stored.log.length + 1)
      state.matchIndex.set(server, 0)
    }
    sendHeartbeats()
  }

  /** A heartbeat also carries whatever its receiver still lacks, which makes up for any loss. */
  function sendHeartbeats(): void {
    setTimer(node.electionTimeoutMs() / HEARTBEATS_PER_TIMEOUT, sendHeartbeats)
    node.others.forEach(sendAppendEntries)
  }

  function sendAppendEntries(server: PeerId): void {
    const { currentTerm, log } = node.stored
    const prevLogIndex = nextIndexOf(server) - 1
    node.send(server, {
      type: 'AppendEntries',
      term: currentTerm,
      prevLogIndex,
      prevLogTerm: termAt(log, prevLogIndex),
      leaderCommit: state.commitIndex,
      entries: log.slice(prevLogIndex, prevLogIndex + ENTRIES_PER_MESSAGE),
    })
  }

  const nextIndexOf = (server: PeerId): number => state.nextIndex.get(server) ?? 1

  function submit(command: C): boolean {
    if (state.role !== 'leader') return false
    const { currentTerm, log } = node.stored
    node.store({ log: [...log, { term: currentTerm, command }] })
    sendHeartbeats()
    advanceCommitIndex()
    return true
  }

  function onAppendEntriesReply(server: PeerId, { success, index }: AppendEntriesReply): void {
    if (state.role !== 'leader') return
    if (success) {
      state.matchIndex.set(server, Math.max(index, state.matchIndex.get(server) ?? 0))
      advanceCommitIndex()
    }
    // A success only moves nextIndex on, and a refusal only moves it back. Others are old news.
    const isNews = success ? index + 1 > nextIndexOf(server) : index + 1 < nextIndexOf(server)
    if (!isNews) return
    state.nextIndex.set(server, index + 1)
    if (index < node.stored.log.length) sendAppendEntries(server)
  }

  function advanceCommitIndex(): void {
    const { currentTerm, log } = node.stored
    const matchIndex = [log.length, ...state.matchIndex.values()]
    for (let N = log.length; N > state.commitIndex; N--)
      if (rules.mayCommit(N, { log, currentTerm, matchIndex })) commitUpTo(N)
  }

  resetElectionTimer()
  return { state, submit, onMessage }
}
