import { expect, test } from 'vitest'
import { loneNode } from '../../../simulation/lone-node'
import { keyValueStore, type ClientReply, type Command } from './store'

const put = (client: string, serial: number, value: string): Command<string> => ({
  ...{ client, serial },
  operation: { type: 'put', key: 'x', value },
})
const get = (client: string, serial: number): Command<string> => ({
  ...{ client, serial },
  operation: { type: 'get', key: 'x' },
})

function leader() {
  const { send, sent } = loneNode<ClientReply<string>>('S1', ['S1'])
  const raft = { term: 1, log: [] as Command<string>[] }
  const store = keyValueStore<string>({
    send,
    submit: (command) => void raft.log.push(command),
    currentTerm: () => raft.term,
  })
  return { store, raft, sent }
}

test('even a get is answered only once it is committed, and only by the server that was asked', () => {
  const { store, raft, sent } = leader()
  store.onRequest('a', get('a', 1))
  store.onRequest('a', get('a', 2))
  expect(sent()).toEqual([])
  for (const command of [raft.log[0], put('b', 1, 'one'), raft.log[1]]) store.apply(command)
  expect(sent()).toEqual([
    ['a', { type: 'ClientReply', serial: 1, result: null }],
    ['a', { type: 'ClientReply', serial: 2, result: 'one' }],
  ])
})

test('a command that is in the log twice is applied once, and answered once', () => {
  const { store, sent } = leader()
  store.onRequest('a', put('a', 1, 'one'))
  for (const command of [put('a', 1, 'one'), put('b', 1, 'two'), put('a', 1, 'one')])
    store.apply(command)
  expect(store.data.get('x')).toBe('two')
  expect(sent()).toEqual([['a', { type: 'ClientReply', serial: 1, result: null }]])
})

test('a repeated request gets the first result, with no new entry', () => {
  const { store, raft, sent } = leader()
  for (const command of [put('b', 1, 'one'), get('a', 1), put('b', 2, 'two')]) store.apply(command)
  store.onRequest('a', get('a', 1))
  expect(sent()).toEqual([['a', { type: 'ClientReply', serial: 1, result: 'one' }]])
  expect(raft.log).toEqual([])
})

test('a request that still waits is appended again only in a later term', () => {
  const { store, raft } = leader()
  store.onRequest('a', get('a', 1))
  store.onRequest('a', get('a', 1))
  expect(raft.log).toHaveLength(1)
  raft.term = 3
  store.onRequest('a', get('a', 1))
  expect(raft.log).toHaveLength(2)
})
