// The answers are compared with what whole Raft servers do when they are given the same logs.

import { expect, test } from 'vitest'
import { HandNetwork } from '../../../simulation/hand-network'
import { LEVELS } from '../../../teaching/problems/kind'
import { makeProblem, solve } from '../../../teaching/problems/solve'
import { raftServer } from '../textbook/raft'
import { raftCommitKind } from './commit'
import { raftElectionKind } from './election'

const KINDS = [raftElectionKind, raftCommitKind]
const answersOf = (text: string) => solve(KINDS, text).questions.map(({ answer }) => answer)
const made = (kind) =>
  LEVELS.flatMap((level) => Array.from({ length: 30 }, (_, seed) => makeProblem(kind, seed, level)))
const logsIn = (text: string) =>
  new Map(
    [...text.matchAll(/^(S\d): (.*)/gm)].map(([, name, terms]) => [
      name,
      terms.split(' ').map((term) => ({ term: Number(term), command: null })),
    ]),
  )

/** Only the candidate's timer ever runs out. */
function stand(candidate: string, logs: Map<string, unknown[]>, term: number) {
  const network = new HandNetwork([...logs.keys()], (node) => {
    const stored = { currentTerm: term - 1, votedFor: null, log: logs.get(node.id) }
    const server = raftServer({
      ...node,
      stored,
      random: () => 0,
      store: (changes) => Object.assign(stored, changes),
      apply: () => undefined,
      electionTimeoutMs: () => (node.id === candidate ? 100 : 1e9),
    })
    return { ...server, stored }
  })
  network.wait(100)
  return network
}

test('those that can win are those that are elected when they stand alone', () => {
  for (const text of made(raftElectionKind)) {
    const [logs, dead] = [logsIn(text), /dead: (.*)/.exec(text)?.[1].split(' ') ?? []]
    const elected = [...logs.keys()].filter((candidate) => {
      const network = stand(candidate, logs, 9)
      for (const name of dead) network.crash(name)
      network.deliverAll()
      return !dead.includes(candidate) && network.at(candidate).state.role === 'leader'
    })
    expect(answersOf(text).at(-1), text).toEqual(elected)
  }
})

test('what is committed is held by every server that can win the next election', () => {
  let cases = 0
  for (const text of made(raftCommitKind)) {
    const [logs, N] = [logsIn(text), answersOf(text).at(-1) as number]
    const committed = logs.get(/leader: (.*)/.exec(text)![1])!.slice(0, N)
    cases += Number(N > 0)
    for (const [candidate, log] of logs) {
      const network = stand(candidate, logs, 9)
      network.deliverAll()
      if (network.at(candidate).state.role === 'leader')
        expect(log.slice(0, N), text).toEqual(committed)
    }
  }
  expect(cases).toBeGreaterThan(45)
})

test('the paper’s Figure 8: a majority holds entry 2, and yet S5 can win and overwrite it', () => {
  const c = 'S1: 1 2 4\nS2: 1 2\nS3: 1 2\nS4: 1\nS5: 1 3\n'
  const e = 'S1: 1 2 4\nS2: 1 2 4\nS3: 1 2 4\nS4: 1\nS5: 1 3\n'
  const commit = 'kind: raft-commit\nleader: S1\ncommit index: 1\nask: committed\n'
  const election = 'kind: raft-election\ndead: S1\nask: can win\n'
  expect([answersOf(commit + c), answersOf(election + c)]).toEqual([[1], [['S2', 'S3', 'S5']]])
  expect([answersOf(commit + e), answersOf(election + e)]).toEqual([[3], [['S2', 'S3']]])
})

test.each([
  ['A: 1 2 1\nB: 1', 'Line 4: Terms never fall'],
  ['A: 1 1 3\nB: 1 2 3', 'Line 5: Raft cannot lead to these logs'],
  ['A: 1 1\nB: 1 2', 'the leader’s term, in a line such as “term: 3”'],
  ['A: 1 1\nB: 1 2\nterm: 2', 'Line 6: With these logs, A can only lead in term 3 or later'],
  ['A: 1 1\nB: empty\ncommit index: 2', 'Line 6: No majority holds'],
])('refuses %j', (logs, cause) => {
  expect(() => answersOf(`kind: raft-commit\nleader: A\nask: committed\n${logs}`)).toThrow(cause)
})
