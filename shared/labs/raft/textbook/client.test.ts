import { expect, test } from 'vitest'
import { loneNode } from '../../../simulation/lone-node'
import { raftClient } from './client'
import type { ClientRequest } from './store'

const GET = { type: 'get', key: 'x' } as const

function clientOf(leaderId: string | null) {
  const node = loneNode<ClientRequest<string>>('a', ['S1', 'S2', 'S3'])
  const answers: unknown[] = []
  const client = raftClient<string>({
    ...node,
    leaderId: () => leaderId,
    retryMs: () => 500,
    answered: (serial, result) => void answers.push([serial, result]),
  })
  const asked = () => node.sent().map(([to, { command }]) => `${to} ${command.serial}`)
  return { node, client, answers, asked }
}

test('a client asks the leader, then everyone with the same number, until the first answer', () => {
  const { node, client, answers, asked } = clientOf('S2')
  expect(client.nextSerial()).toBe(1)
  client.request(GET)
  expect(node.sent()).toEqual([
    ['S2', { type: 'ClientRequest', command: { client: 'a', serial: 1, operation: GET } }],
  ])
  node.wait(500)
  expect(asked()).toEqual(['S1 1', 'S2 1', 'S3 1'])
  client.onReply({ type: 'ClientReply', serial: 1, result: 'one' })
  client.onReply({ type: 'ClientReply', serial: 1, result: 'one' })
  node.wait(5_000)
  expect(asked()).toEqual([])
  expect(answers).toEqual([[1, 'one']])
})

test('a client that knows no leader asks everyone, and may give up on one command', () => {
  const { node, client, asked } = clientOf(null)
  client.request(GET)
  expect(asked()).toEqual(['S1 1', 'S2 1', 'S3 1'])
  client.request(GET)
  client.giveUp(1)
  client.giveUp(1)
  asked()
  node.wait(500)
  expect(asked()).toEqual(['S1 2', 'S2 2', 'S3 2'])
})
