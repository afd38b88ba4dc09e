import { expect, test } from 'vitest'
import { HandNetwork } from '../../../simulation/hand-network'
import { coordinator } from './coordinator'
import { strictLocking } from './locking'
import { participant } from './participant'
import type { LogRecord, Message } from './protocol'

const ROUND_TRIP_MS = 10

/** C coordinates. A and B each keep an account that starts with 100, and A pays B. */
function bank() {
  const logs: Record<string, LogRecord[]> = { C: [], A: [], B: [] }
  const balanceOf = (id: string) => {
    const commit = logs[id]!.findLast(({ state }) => state === 'COMMIT')
    return logs[id]!.find(({ tx }) => tx === commit?.tx)?.balance ?? 100
  }
  const net = new HandNetwork(
    Object.keys(logs),
    (bare) => {
      const log = logs[bare.id]!
      const node = {
        ...bare,
        write(record: LogRecord) {
          log.push(record)
          bare.log(`logs ${record.state}`)
        },
        read: (tx: string) => log.filter((record) => record.tx === tx),
        readAll: () => log,
        afterRoundTrips: (count: number, action: () => void) =>
          bare.after(count * ROUND_TRIP_MS, action),
        balance: () => balanceOf(bare.id),
      }
      return node.id === 'C' ? coordinator(node) : participant(node, strictLocking(node))
    },
    ({ type }) => type,
  )
  const pay = (amount: number, tx = 't1') =>
    net.at('C').begin(tx, { coordinator: 'C', from: 'A', to: 'B', amount, startedAt: 0 })
  /** Both have voted to commit, and the votes are in flight. */
  const untilReady = (tx?: string) => {
    pay(30, tx)
    net.deliver('C', 'A')
    net.deliver('C', 'B')
  }
  /** The same, and the decision to commit is in flight. */
  const untilDecided = () => {
    untilReady()
    net.deliver('A', 'C')
    net.deliver('B', 'C')
  }
  const hand = (from: string, to: string, type: string) => {
    net.at(to).onMessage(from, { type, tx: 't1' } as Message)
    return net.deliverAll()
  }
  const roundTrips = (count: number) => [...net.wait(count * ROUND_TRIP_MS), ...net.deliverAll()]
  const balances = () => ['A', 'B'].map(balanceOf)
  return { net, pay, untilReady, untilDecided, hand, roundTrips, balances }
}

test('both vote to commit, so the transfer commits, in 4N messages', () => {
  const { net, pay, roundTrips, balances } = bank()
  pay(100)
  expect(net.deliverAll()).toEqual([
    'C logs START',
    ...['C → A vote-request', 'A logs READY', 'C → B vote-request', 'B logs READY'],
    ...['A → C vote-commit', 'B → C vote-commit', 'C logs GLOBAL-COMMIT'],
    ...['C → A global-commit', 'A logs COMMIT', 'C → B global-commit', 'B logs COMMIT'],
    ...['A → C ack', 'B → C ack', 'C logs END'],
  ])
  expect(balances()).toEqual([0, 200])
  expect(net.at('C').rounds.size).toBe(0)
  expect(roundTrips(20)).toEqual([])
})

test('one vote to abort is enough, and the locks are free afterwards', () => {
  const { net, pay, balances } = bank()
  pay(101)
  expect(net.deliverAll()).toEqual([
    'C logs START',
    ...['C → A vote-request', 'A logs ABORT', 'C → B vote-request', 'B logs READY'],
    ...['A → C vote-abort', 'C logs GLOBAL-ABORT', 'B → C vote-commit'],
    ...['C → A global-abort', 'C → B global-abort', 'B logs ABORT'],
    ...['A → C ack', 'B → C ack', 'C logs END'],
  ])
  pay(30, 't2')
  net.deliverAll()
  expect(balances()).toEqual([70, 130])
})

test('the coordinator aborts if a vote is missing after five round trips', () => {
  const { net, pay, hand, roundTrips } = bank()
  pay(30)
  net.lose('C', 'B')
  net.deliverAll()
  expect(hand('B', 'C', 'decision-request'), 'a question is no vote').toEqual([])
  net.at('C').resend()
  expect(roundTrips(4)).toEqual([])
  expect(roundTrips(1).slice(0, 5)).toEqual([
    'C logs GLOBAL-ABORT',
    ...['C → A global-abort', 'A logs ABORT', 'C → B global-abort', 'B logs ABORT'],
  ])
})

test('a decision stands, and is repeated to whoever has not acknowledged it', () => {
  const { net, untilDecided, hand, roundTrips } = bank()
  untilDecided()
  net.lose('C', 'B')
  net.deliverAll()
  expect(roundTrips(5)).toEqual([])
  expect(hand('B', 'C', 'vote-abort')).toEqual([])
  net.at('C').resend()
  expect(net.deliverAll()).toEqual([
    'C → B global-commit',
    'B logs COMMIT',
    'B → C ack',
    'C logs END',
  ])
  expect(hand('B', 'C', 'ack')).toEqual([])
})

test.each([
  ['the coordinator', 'A', 'C → B global-commit'],
  ['the other participant', 'C', 'A → B global-commit'],
])('a participant that missed the decision learns it from %s', (_, crashed, answer) => {
  const { net, untilDecided, roundTrips, balances } = bank()
  untilDecided()
  net.lose('C', 'B')
  net.deliverAll()
  net.crash(crashed)
  expect(roundTrips(6).slice(2, 4)).toEqual([answer, 'B logs COMMIT'])
  expect(balances()).toEqual([70, 130])
})

test('with the coordinator down and both READY, they block, and go on asking', () => {
  const { net, untilReady, roundTrips } = bank()
  untilReady()
  net.crash('C')
  net.deliverAll()
  for (let round = 0; round < 2; round++) {
    expect(roundTrips(5)).toEqual([])
    expect(roundTrips(1)).toEqual([
      ...['A → B decision-request', 'A → C decision-request, lost'],
      ...['B → A decision-request', 'B → C decision-request, lost'],
      ...['B → A still-ready', 'A → B still-ready'],
    ])
  }
})

test('a participant that is asked before it has voted aborts, and holds to that', () => {
  const { net, pay, roundTrips } = bank()
  pay(30)
  const late = net.lose('C', 'B')
  net.crash('C')
  net.deliverAll()
  expect(roundTrips(6).slice(0, 5)).toEqual([
    ...['A → B decision-request', 'B logs ABORT', 'A → C decision-request, lost'],
    ...['B → A global-abort', 'A logs ABORT'],
  ])
  net.at('B').onMessage('C', late)
  expect(net.deliverAll()).toEqual(['B → C vote-abort, lost'])
})

test('only a participant that is READY can commit', () => {
  expect(bank().hand('C', 'A', 'global-commit')).toEqual(['A logs ABORT', 'A → C ack'])
})

test('a participant that cannot get the lock votes to abort', () => {
  const { net, pay, untilReady, roundTrips } = bank()
  untilReady()
  pay(1, 't2')
  net.crash('C')
  net.deliverAll()
  expect(roundTrips(6).filter((line) => /logs|vote/.test(line))).toEqual([
    ...['A logs ABORT', 'B logs ABORT', 'A → C vote-abort, lost', 'B → C vote-abort, lost'],
  ])
})

test.each([
  ['commit', 30],
  ['abort', 101],
])('a coordinator that recovers repeats its decision to %s', (outcome, amount) => {
  const { net, pay } = bank()
  pay(amount)
  for (const channel of ['CA', 'CB', 'AC', 'BC']) net.deliver(channel[0]!, channel[1]!)
  for (const id of ['A', 'B']) net.lose('C', id)
  net.restart('C').recover()
  expect(net.story()).toEqual([])
  expect(net.inFlight()).toEqual([`C → A global-${outcome}`, `C → B global-${outcome}`])
})

test('a coordinator that recovers aborts what it had not decided, and forgets what had ended', () => {
  const { net, pay, untilReady } = bank()
  pay(30)
  net.deliverAll()
  untilReady('t2')
  net.crash('C')
  net.deliverAll()
  net.restart('C').recover()
  expect([...net.at('C').rounds.keys()]).toEqual(['t2'])
  expect(net.story()).toEqual(['C logs GLOBAL-ABORT'])
  expect(net.inFlight()).toEqual(['C → A global-abort', 'C → B global-abort'])
})

test('a node may be both, so each role passes over the other’s records', () => {
  const transfer = { coordinator: 'A', from: 'A', to: 'B', amount: 30, startedAt: 0 }
  const log: LogRecord[] = [
    { state: 'START', tx: 't1', transfer },
    { state: 'READY', tx: 't1', transfer, balance: 70 },
    { state: 'START', tx: 't2', transfer },
  ]
  const net = new HandNetwork(['A'], (bare) => {
    const node = {
      ...bare,
      write: ({ state, tx }: LogRecord) => bare.log(`logs ${state} ${tx}`),
      read: (tx: string) => log.filter((record) => record.tx === tx),
      readAll: () => log,
      afterRoundTrips: bare.after,
      balance: () => 100,
    }
    return { ...coordinator(node), keeper: participant(node, strictLocking(node)) }
  })
  net.at('A').recover()
  net.at('A').keeper.recover()
  expect(net.story()).toEqual(['A logs GLOBAL-ABORT t1', 'A logs GLOBAL-ABORT t2'])
  expect([...net.at('A').keeper.ready.keys()]).toEqual(['t1'])
})

test('a participant that recovers in READY has its lock again, and waits for the decision', () => {
  const { net, pay, untilReady, balances } = bank()
  pay(30)
  net.deliverAll()
  untilReady('t2')
  net.restart('A').recover()
  expect([...net.at('A').ready.keys()]).toEqual(['t2'])
  pay(30, 't3')
  expect(net.deliver('C', 'A')).toEqual(['C logs START', 'C → A vote-request'])
  net.deliverAll()
  expect(balances()).toEqual([10, 190])
})

test('word that a participant is queued buys it one more timeout, at both other parties', () => {
  const { net, pay, hand, roundTrips } = bank()
  pay(30)
  net.lose('C', 'B')
  net.deliverAll()
  for (const party of ['A', 'C']) hand('B', party, 'queued')
  expect(roundTrips(9)).toEqual([])
  expect(net.wait(ROUND_TRIP_MS)).toEqual(['C logs GLOBAL-ABORT'])
  net.lose('C', 'A')
  expect(roundTrips(2)).toContain('A → B decision-request')
})

test('word of a queue that comes before a participant has voted buys no time', () => {
  const { net, untilReady, hand, roundTrips } = bank()
  hand('B', 'A', 'queued')
  untilReady()
  net.crash('C')
  net.deliverAll()
  expect(roundTrips(6)).toContain('A → B decision-request')
})
