// What may a leader commit with these logs, and what does it do to each follower's?

import type { Random } from '../../../helpers/random'
import { wholeNumber } from '../../../teaching/problems/forms'
import type { Given } from '../../../teaching/problems/given'
import { defineKind, type Level } from '../../../teaching/problems/kind'
import { findName, readWhole } from '../../../teaching/problems/notation'
import type { Picture } from '../../../teaching/problems/picture'
import { askOfEach, once, plainAsk, type Sheet } from '../../../teaching/problems/sheet'
import { isMajority, mayCommit, termAt } from '../textbook/rules'
import {
  commonLength,
  entryAt,
  LOGS_CONVENTION,
  logsPicture,
  readServers,
  remarkAt,
  type Server,
} from './logs'
import { makeLogs } from './make-logs'

const MISTAKES = {
  'old term':
    'You committed an earlier term’s entry by counting its copies. It can still be overwritten, until an entry of the leader’s own term is committed after it.',
  'by length':
    'You counted entries that only have the same index as the leader’s. They must have the same term too.',
  'leader left out': 'You left out the leader’s own copy. It counts towards the majority.',
  everyone: 'You waited for every server. A majority is enough.',
}
type CommitSheet = Sheet<keyof typeof MISTAKES>

export const raftCommitKind = defineKind({
  id: 'raft-commit',
  lab: 'raft',
  title: 'What Raft has committed',
  keys: {
    leader: 'the server that leads now',
    term: 'the leader’s term, if later than that of its last entry',
    'commit index': 'up to where the leader knew entries to be committed already; 0 by default',
  },
  namesAsKeys: true,
  asks: {
    'match SERVER': 'up to which index its log is the leader’s; with no server, for each',
    committed: 'the highest index that the leader may commit',
  },
  mistakes: MISTAKES,
  work,
  make,
})

interface Cluster {
  servers: Server[]
  leader: Server
  currentTerm: number
  commitIndex: number
}

function readCluster(given: Given): Cluster {
  const servers = readServers(given, ['leader', 'term', 'commit index'])
  const names = servers.map(({ name }) => name)
  const name = given.one('leader', names[0] ?? '', (text) => findName(text, names, 'server'))
  const leader = servers[names.indexOf(name)] as Server
  const lastTermOf = ({ log }: Server): number => termAt(log, log.length)
  // Only this leader makes entries in its term, so no other log has more of them.
  const earliest = Math.max(
    1,
    ...servers.map(
      (one) => lastTermOf(one) + Number(commonLength(one.log, leader.log) < one.log.length),
    ),
  )
  const currentTerm = given.optional('term', (text) => {
    if (readWhole(text) >= earliest) return readWhole(text)
    throw new Error(`With these logs, ${name} can only lead in term ${earliest} or later.`)
  })
  if (currentTerm === undefined && earliest > Math.max(1, lastTermOf(leader)))
    throw given.lacks(`the leader’s term, in a line such as “term: ${earliest}”`)
  const commitIndex = given.optional('commit index', (text) => {
    const holders = servers.filter(({ log }) => commonLength(log, leader.log) >= readWhole(text))
    if (isMajority(holders.length, servers.length)) return readWhole(text)
    throw new Error(`No majority holds the leader’s entry ${text}, so it cannot be committed.`)
  })
  return { servers, leader, currentTerm: currentTerm ?? earliest, commitIndex: commitIndex ?? 0 }
}

function work(given: Given, sheet: CommitSheet): Picture[] {
  const { servers, leader, currentTerm, commitIndex } = readCluster(given)
  const { log } = leader
  const followers = servers.filter((server) => server !== leader)
  sheet.conventions.push(
    LOGS_CONVENTION,
    `The leader has heard how much of its log each follower holds. ${commitIndex > 0 ? `It knows that entry ${commitIndex} is committed.` : 'It knows of no earlier commit.'}`,
  )

  function compare(follower: Server): { answer: number; step: number } {
    const answer = sheet.makes('by length')
      ? Math.min(follower.log.length, log.length)
      : commonLength(follower.log, log)
    const extra = follower.log.length > answer ? ' What follows there will be overwritten.' : ''
    const step = sheet.step({
      what: `${follower.name} has the leader’s entries up to index ${answer}.${extra}`,
      rule: 'Two entries are the same only if they have the same index and the same term.',
      state: `matchIndex of ${follower.name} is ${answer}.`,
      writes: [[remarkAt(follower.name), `match ${answer}`]],
      lit: answer > 0 ? [follower, leader].map(({ name }) => entryAt(name, answer)) : [],
    })
    return { answer, step }
  }
  const matches = new Map(followers.map((one) => [one.name, once(() => compare(one))]))
  const matchOf = (name: string): ReturnType<typeof compare> =>
    matches.get(name)?.() ?? { answer: log.length, step: 0 }

  function isCommitted(N: number, matchIndex: number[]): boolean {
    if (sheet.makes('everyone') && Math.min(...matchIndex) < N) return false
    const term = sheet.makes('old term') ? termAt(log, N) : currentTerm
    const own = sheet.makes('leader left out') ? 0 : log.length
    return mayCommit(N, { log, currentTerm: term, matchIndex: [own, ...matchIndex] })
  }

  const committed = once(() => {
    const matchIndex = followers.map(({ name }) =>
      sheet.carry(`match ${name}`, matchOf(name).answer),
    )
    const steps = followers.map(({ name }) => matchOf(name).step).sort((a, b) => a - b)
    let N = log.length
    for (; N > commitIndex; N--) {
      const holders = [leader, ...followers.filter((_, k) => (matchIndex[k] ?? 0) >= N)]
      const commits = isCommitted(N, matchIndex)
      const [term, held] = [termAt(log, N), isMajority(holders.length, servers.length)]
      const why = held ? 'it is of an earlier term' : 'too few hold it'
      steps.push(
        sheet.step({
          what: commits ? `Entry ${N} is committed.` : `Entry ${N} is not committed: ${why}.`,
          rule: 'A leader commits an entry of its own term once a majority holds it.',
          sum: `${holders.length} of ${servers.length} hold it, and its term ${term} ${term === currentTerm ? '=' : '<'} ${currentTerm}`,
          state: `commitIndex is ${commits ? N : commitIndex}.`,
          lit: holders.map(({ name }) => entryAt(name, N)),
        }),
      )
      if (commits) break
    }
    const last = sheet.step({
      what: N > 0 ? `The entries up to index ${N} are committed.` : 'Nothing is committed.',
      rule: 'An entry that is committed takes all earlier ones with it, whatever their terms.',
      state: `commitIndex is ${N}.`,
      lit: log.slice(0, N).map((_, place) => entryAt(leader.name, place + 1)),
    })
    return { answer: N, steps: [...steps, last] }
  })

  sheet.answer({
    match: askOfEach([...matches.keys()], 'follower', (name) => ({
      ask: `match ${name}`,
      prompt: `Up to which index is the log of ${name} the same as the leader’s?`,
      form: wholeNumber,
      answer: matchOf(name).answer,
      steps: [matchOf(name).step],
    })),
    committed: plainAsk(() => ({
      ask: 'committed',
      prompt: 'Up to which index may the leader commit? Answer 0 for nothing.',
      form: wholeNumber,
      ...committed(),
    })),
  })
  const known = commitIndex > 0 ? `, committed ${commitIndex}` : ''
  return [
    logsPicture(servers, (name) =>
      name === leader.name ? `leads term ${currentTerm}${known}` : '',
    ),
  ]
}

/** Some follower has an entry that the leader lacks, and more than one entry is on a majority. */
function make(random: Random, level: Level): string[] {
  const wantsCommit = level === 1 || random.chance(0.6)
  for (;;) {
    const currentTerm = level + 1
    const { servers, leader, lines } = makeLogs(random, level === 1 ? 3 : 5, currentTerm)
    const { log } = leader
    const matchIndex = servers.map((server) => commonLength(server.log, log))
    const stray = servers.find((server, k) => server.log.length > (matchIndex[k] ?? 0))
    const onMajority = matchIndex.toSorted((a, b) => b - a)[Math.floor(servers.length / 2)] ?? 0
    const commits = mayCommit(onMajority, { log, currentTerm, matchIndex })
    if ((level > 1 && !stray) || onMajority < 2 || commits !== wantsCommit) continue
    const asked = stray ?? random.pick(servers.filter((server) => server !== leader))
    return [...lines, `leader: ${leader.name}`, `ask: match ${asked.name}`, 'ask: committed']
  }
}
