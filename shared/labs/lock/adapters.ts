// Starts each textbook lock from a run's opening state, and reads its variables for the page.

import { PeerId } from '../../protocol/basics'
import type { Decision } from '../../runtime/decision'
import { every, type Cancel } from '../../runtime/environment'
import { successorOf, type MessageHandler } from '../../runtime/node'
import { replyOrDefer } from './by-hand'
import { Picture, type MutexMessage, type Opening } from './messages'
import { centralized } from './textbook/centralized'
import { decentralized, majorityOf } from './textbook/decentralized'
import type { MutexNode } from './textbook/mutex-node'
import { ricartAgrawala } from './textbook/ricart-agrawala'
import { IDLE_LAP_MS, tokenRing } from './textbook/token-ring'

const SHORTEST_BACKOFF_MS = 10
const LONGEST_BACKOFF_MS = 400
const IN_USE_EVERY_MS = 1_000

export interface AdaptedMutex extends MessageHandler<MutexMessage> {
  /** A tab that is in the opening queue asks again with its `place` there, counted from 1. */
  request(place?: number): void
  release(): void
  waitingFor(): PeerId[]
  picture(): Picture
  decisionOn?(from: PeerId, message: MutexMessage): Decision | undefined
  forgetVote?(): void
  advanceClock?(time: number): void
  dropToken?(): void
}

export interface AdapterNode extends MutexNode<MutexMessage> {
  nameOf(id: PeerId): string
  patienceMs(): number
  onTokenOverdue(): void
}

type Adapter = (node: AdapterNode, opening: Opening) => AdaptedMutex

export function compareRequests(a: { id: PeerId; stamp: number }, b: typeof a): number {
  return a.stamp - b.stamp || (a.id < b.id ? -1 : a.id > b.id ? 1 : 0)
}

const adaptCentralized: Adapter = (node, { coordinator, holder, queue }) => {
  const { state, ...mutex } = centralized(node, coordinator, holder, queue)
  return {
    ...mutex,
    request: (place) => place ?? mutex.request(),
    waitingFor: () => [state.granted ?? coordinator],
    picture: () => ({
      kind: 'centralized',
      coordinator,
      granted: state.granted,
      queue: state.queue.map(({ id }) => id),
    }),
  }
}

const adaptDecentralized: Adapter = (node, { holder }) => {
  const n = node.members.length
  let [tries, triedAt] = [0, 0]
  let refusedBy: PeerId[] = []
  let cancelFirstTry: Cancel | undefined
  const who = (...answers: string[]): PeerId[] =>
    [...state.answers].filter(([, answer]) => answers.includes(answer)).map(([id]) => id)
  const counted = (request: () => void) => (): void => {
    tries++
    triedAt = node.now()
    request()
  }
  // The backoff window doubles with each try, until it is long enough for all to try in turn.
  const backOff = (retry: () => void): Cancel => {
    // A try whose messages the teacher has held says nothing of how long the next will take.
    const tookMs = Math.min(node.now() - triedAt, 2 * node.patienceMs())
    const tryMs = Math.max(SHORTEST_BACKOFF_MS, tookMs)
    const longestMs = Math.max(LONGEST_BACKOFF_MS, n * Math.max(tryMs, 3 * n))
    const windowMs = Math.min(longestMs, tryMs * 2 ** Math.min(tries, 16))
    return node.after(windowMs * node.random(), counted(retry))
  }
  const send: AdapterNode['send'] = (to, message) => {
    if (message.type === 'return-vote') refusedBy = who('deny', 'silent')
    node.send(to, message)
  }
  const { state, ...mutex } = decentralized({ ...node, send }, node.patienceMs, backOff, holder)
  return {
    ...mutex,
    request(place = 1) {
      tries = 0
      refusedBy = []
      // Waiters ask one after another, because asking all at once would split the vote.
      if (place === 1) counted(mutex.request)()
      else cancelFirstTry = node.after(place * SHORTEST_BACKOFF_MS, counted(mutex.request))
    },
    release() {
      cancelFirstTry?.()
      mutex.release()
    },
    waitingFor: () => (refusedBy.length > 0 ? [...refusedBy] : who('asked')),
    picture: () => ({
      kind: 'decentralized',
      votedFor: state.votedFor,
      votes: who('vote'),
      needed: majorityOf(n),
      tries,
    }),
  }
}

const adaptRicartAgrawala: Adapter = (node, { holder, queue }) => {
  // The places in the opening queue serve as its stamps, so new requests come after them.
  const mutex = ricartAgrawala(node, {
    status: holder === node.id ? 'holding' : 'released',
    clock: queue.length,
  })
  const { state } = mutex
  return {
    ...mutex,
    decisionOn: (from, message) =>
      message.type === 'ask' ? replyOrDefer(node, mutex, from, message.stamp) : undefined,
    request: (place) => (place ? mutex.requestAt(place) : mutex.request()),
    waitingFor: () => [...state.missing],
    picture: () => ({
      kind: 'ricart-agrawala',
      stamp: state.status === 'released' || state.stamp === 0 ? null : state.stamp,
      missing: [...state.missing],
      deferred: [...state.deferred].map(([id, stamp]) => ({ id, stamp })).sort(compareRequests),
    }),
  }
}

/** The first member watches for a lost token. A holder keeps telling it that it is in use. */
const adaptTokenRing: Adapter = (node, { holder, queue }) => {
  const { id, members } = node
  const [watcher = id] = members
  let drop: 'no' | 'next' | 'done' = 'no'
  let cancelTimer: Cancel | undefined
  const watch = (): void => {
    cancelTimer?.()
    const overdueMs = IDLE_LAP_MS + IN_USE_EVERY_MS + 2 * node.patienceMs()
    if (id === watcher) cancelTimer = node.after(overdueMs, node.onTokenOverdue)
  }
  const reportUse = (): void => {
    const report = (): void => node.send(watcher, { type: 'token-in-use' })
    if (id !== watcher) cancelTimer = every(node, IN_USE_EVERY_MS, report)
  }
  const send: AdapterNode['send'] = (to, token) => {
    if (drop === 'next') drop = 'done'
    else node.send(to, token)
    watch()
  }
  const enter = (): void => {
    reportUse()
    node.enter()
  }
  const { state, ...mutex } = tokenRing(
    { ...node, send, enter },
    holder ?? queue[0],
    holder !== null,
  )
  if (holder === id) reportUse()
  else if (!state.hasToken) watch()
  return {
    ...mutex,
    onMessage(from, message) {
      if (message.type === 'token') {
        cancelTimer?.()
        mutex.onMessage(from, message)
      } else if (!state.hasToken) watch()
    },
    dropToken: () => (drop = 'next'),
    waitingFor: () => [members.at(members.indexOf(id) - 1) ?? id],
    picture: () => ({
      kind: 'token-ring',
      token: state.hasToken ? 'here' : drop === 'done' ? 'dropped' : 'away',
      successor: successorOf(node),
    }),
  }
}

/** With the lock switched off, no textbook file runs. */
const noLock: Adapter = (node) => ({
  request: node.enter,
  release: () => undefined,
  onMessage: () => undefined,
  waitingFor: () => [],
  picture: () => ({ kind: 'none' }),
})

export const ADAPTERS: Record<Opening['algorithm'], Adapter> = {
  centralized: adaptCentralized,
  decentralized: adaptDecentralized,
  'ricart-agrawala': adaptRicartAgrawala,
  'token-ring': adaptTokenRing,
  none: noLock,
}
