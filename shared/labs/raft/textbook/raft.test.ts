import { describe, expect, test } from 'vitest'
import { HandNetwork } from '../../../simulation/hand-network'
import type { Message } from './messages'
import { ENTRIES_PER_MESSAGE, FIRST_BOOT, raftServer, type Persistent } from './raft'
import { isUpToDate, mayCommit, RULES, withEntries } from './rules'

const TIMEOUT_MS = 300
const logOf = (...terms: number[]) =>
  terms.map((term, i) => ({ term, command: `${term}.${i + 1}` }))

/** Servers S1, S2… with these logs, as lists of terms. A timer fires only when the test says so. */
function cluster(logs: number[][], rules = RULES) {
  const ids = logs.map((_, i) => `S${i + 1}`)
  const currentTerm = Math.max(0, ...logs.flat())
  const disks: Record<string, Persistent<string>> = Object.fromEntries(
    ids.map((id, i) => [id, { ...FIRST_BOOT, currentTerm, log: logOf(...logs[i]) }]),
  )
  const timers: Record<string, { delayMs: number; fire(): void }[]> = {}
  const applied: Record<string, string[]> = {}
  const net = new HandNetwork(ids, (node) => {
    const { id } = node
    applied[id] = []
    timers[id] = []
    return raftServer<string>(
      {
        ...node,
        stored: disks[id],
        store: (changes) => void Object.assign(disks[id], changes),
        apply: (command, index) => void applied[id].push(`${index}:${command}`),
        electionTimeoutMs: () => TIMEOUT_MS,
        random: () => 0.5,
        after(delayMs, fire) {
          const timer = { delayMs, fire }
          timers[id].push(timer)
          return () => void (timers[id] = timers[id].filter((other) => other !== timer))
        },
      },
      rules,
    )
  })
  /** Delivers among these servers until they are quiet. All else is lost. */
  function among(...part: string[]) {
    for (let count = 0; net.waiting.length > 0; count++) {
      if (count > 500) throw new Error('The servers never fell quiet.')
      const [{ from, to }] = net.waiting
      if (part.includes(from) && part.includes(to)) net.deliver(from, to)
      else net.lose(from, to)
    }
  }
  const timeOut = (id: string) => timers[id][0].fire()
  return {
    ...{ net, disks, timers, applied, among, timeOut },
    state: (id: string) => net.at(id).state,
    terms: () => ids.map((id) => disks[id].log.map(({ term }) => term).join('')),
    elect(id: string, ...voters: string[]) {
      timeOut(id)
      among(id, ...(voters.length > 0 ? voters : ids))
    },
    /** Hands a server one message, and returns what it sends. */
    tell(from: string, to: string, message: Message<string>) {
      among()
      net.at(to).onMessage(from, message)
      return net.inFlight()
    },
  }
}

const empty = (servers: number) => cluster(Array.from({ length: servers }, () => []))
const heartbeat = { type: 'AppendEntries' as const, leaderCommit: 0, entries: [] }
const atStart = { ...heartbeat, prevLogIndex: 0, prevLogTerm: 0 }
const askVote = { type: 'RequestVote' as const, lastLogIndex: 0, lastLogTerm: 0 }

test('a new server is in term 0, with no vote and no entries', () => {
  expect(FIRST_BOOT).toEqual({ currentTerm: 0, votedFor: null, log: [] })
})

describe('an election', () => {
  test('takes one round trip, and the winner says so at once', () => {
    const { net, timeOut, state, timers, disks } = empty(3)
    expect(state('S1')).toMatchObject({ role: 'follower', leaderId: null })
    expect(timers.S1).toMatchObject([{ delayMs: 450 }])
    timeOut('S1')
    expect(net.deliverAll()).toEqual([
      'S1 → S2 RequestVote 1 0 0',
      'S1 → S3 RequestVote 1 0 0',
      'S2 → S1 RequestVoteReply 1 true',
      'S3 → S1 RequestVoteReply 1 true',
      'S1 → S2 AppendEntries 1 0 0 0 []',
      'S1 → S3 AppendEntries 1 0 0 0 []',
      'S2 → S1 AppendEntriesReply 1 true 0',
      'S3 → S1 AppendEntriesReply 1 true 0',
    ])
    expect(state('S1')).toMatchObject({ role: 'leader', leaderId: 'S1' })
    expect(state('S2')).toMatchObject({ role: 'follower', leaderId: 'S1' })
    expect(disks.S2).toEqual({ currentTerm: 1, votedFor: 'S1', log: [] })
    expect(timers.S1).toMatchObject([{ delayMs: 100 }])
  })

  test('with a split vote has no winner, and its votes do not count in the next term', () => {
    const { net, timeOut, state, among, elect, timers } = empty(4)
    const [first] = timers.S1
    timeOut('S1')
    expect(timers.S1).not.toContain(first)
    timeOut('S2')
    net.deliver('S1', 'S3')
    net.deliver('S2', 'S4')
    among('S1', 'S2', 'S3', 'S4')
    expect([...state('S1').votes]).toEqual(['S1', 'S3'])
    expect([state('S1').role, state('S2').role]).toEqual(['candidate', 'candidate'])
    elect('S1', 'S4')
    expect(state('S1').role).toBe('candidate')
    elect('S1')
    expect([state('S1').role, state('S2').role]).toEqual(['leader', 'follower'])
  })

  test('counts neither a repeated vote nor one of an earlier term', () => {
    const { timeOut, tell, state } = empty(5)
    timeOut('S1')
    timeOut('S1')
    const vote = { type: 'RequestVoteReply', voteGranted: true } as const
    tell('S2', 'S1', { ...vote, term: 2 })
    tell('S2', 'S1', { ...vote, term: 2 })
    tell('S3', 'S1', { ...vote, term: 1 })
    expect(state('S1').role).toBe('candidate')
  })

  test('gets one vote from a server, even across a crash, and none for an old term', () => {
    const { net, tell, timers } = empty(3)
    const [first] = timers.S3
    expect(tell('S1', 'S3', { ...askVote, term: 2 })).toEqual(['S3 → S1 RequestVoteReply 2 true'])
    expect(timers.S3).not.toContain(first)
    net.restart('S3')
    const [second] = timers.S3
    expect(tell('S2', 'S3', { ...askVote, term: 2 })).toEqual(['S3 → S2 RequestVoteReply 2 false'])
    expect(tell('S1', 'S3', { ...askVote, term: 1 })).toEqual(['S3 → S1 RequestVoteReply 2 false'])
    expect(timers.S3).toContain(second)
    expect(tell('S1', 'S3', { ...askVote, term: 2 })).toEqual(['S3 → S1 RequestVoteReply 2 true'])
  })

  test('is lost by a stale log, which deposes the leader but holds up no follower’s timer', () => {
    const { net, elect, among, state, timers } = empty(3)
    elect('S1')
    net.at('S1').submit('x')
    among('S1', 'S2')
    const [waiting] = timers.S2
    elect('S3')
    expect(state('S3')).toMatchObject({ role: 'candidate', leaderId: null })
    expect(state('S1')).toMatchObject({ role: 'follower', leaderId: null })
    expect(timers.S1).toMatchObject([{ delayMs: 450 }])
    expect(timers.S2).toContain(waiting)
  })

  test('ends for a candidate that hears from the leader of its term', () => {
    const { timeOut, tell, state, timers } = empty(3)
    timeOut('S2')
    const [standing] = timers.S2
    tell('S1', 'S2', { ...atStart, term: 1 })
    expect(state('S2')).toMatchObject({ role: 'follower', leaderId: 'S1' })
    expect(timers.S2).not.toContain(standing)
  })
})

describe('a command', () => {
  test('is committed after one round trip to a majority, and followers hear of that next', () => {
    const { net, elect, applied, timeOut } = empty(3)
    elect('S1')
    expect([net.at('S2').submit('y'), net.at('S1').submit('x')]).toEqual([false, true])
    expect(net.deliver('S1', 'S2')).toEqual(['S1 → S2 AppendEntries 1 0 0 0 [(1 x)]'])
    expect(applied.S1).toEqual([])
    expect(net.deliver('S2', 'S1')).toEqual(['S2 → S1 AppendEntriesReply 1 true 1'])
    expect(applied).toEqual({ S1: ['1:x'], S2: [], S3: [] })
    net.lose('S1', 'S3')
    timeOut('S1')
    expect(net.inFlight()).toEqual([
      'S1 → S2 AppendEntries 1 1 1 1 []',
      'S1 → S3 AppendEntries 1 0 0 1 [(1 x)]',
    ])
    net.deliverAll()
    expect(applied).toEqual({ S1: ['1:x'], S2: ['1:x'], S3: ['1:x'] })
  })

  test('is committed at once by a server that is alone', () => {
    const { net, timeOut, applied } = empty(1)
    timeOut('S1')
    net.at('S1').submit('x')
    expect(applied.S1).toEqual(['1:x'])
  })

  test('is refused from a deposed leader, which then steps down', () => {
    const { net, elect, state, terms } = empty(3)
    elect('S1')
    elect('S2', 'S3')
    net.at('S1').submit('x')
    expect(net.deliverAll()).toContain('S3 → S1 AppendEntriesReply 2 false 0')
    expect(state('S1').role).toBe('follower')
    expect(state('S3').leaderId).toBe('S2')
    expect(terms()).toEqual(['1', '', ''])
  })

  test('survives a late message, and late replies change nothing', () => {
    const { net, elect, among, tell, terms, state, timeOut } = empty(3)
    elect('S1')
    net.at('S1').submit('x')
    const late = net.lose('S1', 'S2')
    net.at('S1').submit('y')
    among('S1', 'S2')
    timeOut('S1')
    among('S1', 'S2')
    tell('S1', 'S2', late)
    expect(net.deliverAll()).toEqual(['S2 → S1 AppendEntriesReply 1 true 1'])
    expect(terms()).toEqual(['11', '11', ''])
    expect(state('S2').commitIndex).toBe(2)
    const reply = { type: 'AppendEntriesReply', term: 1, index: 0 } as const
    expect(tell('S3', 'S1', { ...reply, success: false })).toEqual([])
    expect(tell('S3', 'S1', { ...reply, success: true })).toEqual([])
    expect([state('S1').matchIndex.get('S2'), state('S1').nextIndex.get('S2')]).toEqual([2, 3])
  })

  test('is not committed at a follower beyond what is known to match', () => {
    const { tell, applied } = cluster([[1, 2], [1, 1], []])
    tell('S1', 'S2', { ...heartbeat, term: 2, prevLogIndex: 1, prevLogTerm: 1, leaderCommit: 2 })
    expect(applied.S2).toEqual(['1:1.1'])
  })

  test('is not sent by a server that has crashed since it led', () => {
    const { net, elect, tell } = cluster([[1], [], []])
    elect('S1')
    net.restart('S1')
    const reply = { type: 'AppendEntriesReply', term: 2, success: true, index: 1 } as const
    tell('S2', 'S1', reply)
    expect(net.at('S1').state.matchIndex.size).toBe(0)
  })
})

describe('the repair of logs', () => {
  test('steps back to where they agree, and a refusal counts as no copy', () => {
    const { net, timeOut, terms, state } = cluster([[1, 3, 3], [1, 2, 2, 2]]) // prettier-ignore
    timeOut('S1')
    for (let trips = 0; trips < 2; trips++) {
      net.deliver('S1', 'S2')
      net.deliver('S2', 'S1')
    }
    expect(state('S1').matchIndex.get('S2')).toBe(0)
    expect(net.deliverAll()).toEqual([
      'S1 → S2 AppendEntries 4 2 3 0 [(3 3.3)]',
      'S2 → S1 AppendEntriesReply 4 false 1',
      'S1 → S2 AppendEntries 4 1 1 0 [(3 3.2) (3 3.3)]',
      'S2 → S1 AppendEntriesReply 4 true 3',
    ])
    expect(terms()).toEqual(['133', '133'])
  })

  test('mends all six followers of Figure 7', () => {
    const figure = '1114455666 111445566 1114 11144556666 111445566677 1114444 11122233333'
    const { net, elect, terms, state } = cluster(
      figure.split(' ').map((log) => [...log].map(Number)),
    )
    elect('S1')
    expect([...state('S1').votes]).toEqual(['S1', 'S2', 'S3', 'S6'])
    expect(state('S1').commitIndex).toBe(0)
    net.at('S1').submit('x')
    net.deliverAll()
    expect(terms()).toEqual(Array(7).fill('11144556668'))
    expect(state('S1').commitIndex).toBe(11)
  })

  test('sends a long log in parts', () => {
    const { net, timeOut, terms } = cluster([Array(ENTRIES_PER_MESSAGE + 1).fill(1), []])
    timeOut('S1')
    expect(net.deliverAll().filter((line) => line.includes('AppendEntriesReply'))).toEqual([
      'S2 → S1 AppendEntriesReply 2 false 0',
      'S2 → S1 AppendEntriesReply 2 true 32',
      'S2 → S1 AppendEntriesReply 2 true 33',
    ])
    expect(terms()[1]).toBe(terms()[0])
  })
})

describe('Figure 8', () => {
  /** Up to (c), where S1 leads term 4 and has copied its entry of term 2 to a majority. */
  function untilC() {
    const run = cluster([[1, 2], [1, 2], [1], [1], [1, 3]]) // prettier-ignore
    run.elect('S1', 'S2', 'S3')
    expect(run.terms()).toEqual(['12', '12', '12', '1', '13'])
    return run
  }

  test('(d): an earlier term’s entry is not committed by its copies, and is overwritten', () => {
    const { net, state, elect, terms } = untilC()
    expect(state('S1').commitIndex).toBe(0)
    net.crash('S1')
    elect('S5')
    elect('S5')
    expect(terms()).toEqual(['12', '13', '13', '13', '13'])
  })

  test('(e): an entry of the leader’s own term commits it, and S5 can no longer win', () => {
    const { net, state, elect, among, applied } = untilC()
    net.at('S1').submit('x')
    among('S1', 'S2', 'S3')
    expect(applied.S1).toEqual(['1:1.1', '2:2.2', '3:x'])
    net.crash('S1')
    elect('S5')
    elect('S5')
    expect([...state('S5').votes]).toEqual(['S5', 'S4'])
  })
})

describe('the rules', () => {
  test.each([
    [3, 1, true],
    [2, 6, true],
    [2, 5, true],
    [2, 4, false],
    [1, 9, false],
  ])('last term %i and length %i, against 2 and 5: %s', (lastLogTerm, lastLogIndex, expected) => {
    const voter = { lastLogTerm: 2, lastLogIndex: 5 }
    expect(isUpToDate({ lastLogTerm, lastLogIndex }, voter)).toBe(expected)
  })

  test('a conflict cuts all that follows it', () => {
    expect(withEntries(logOf(1, 1, 2, 2), 1, logOf(1, 1, 3).slice(1))).toEqual(logOf(1, 1, 3))
  })

  test('entries that the log has already cut nothing, also across terms', () => {
    const log = logOf(1, 2, 3, 3)
    expect(withEntries(log, 1, log.slice(1, 3))).toEqual(log)
  })

  test('half is no majority', () => {
    const leader = { log: logOf(1), currentTerm: 1 }
    expect(mayCommit(1, { ...leader, matchIndex: [1, 1, 0, 0] })).toBe(false)
    expect(mayCommit(1, { ...leader, matchIndex: [1, 1, 1, 0] })).toBe(true)
  })
})
