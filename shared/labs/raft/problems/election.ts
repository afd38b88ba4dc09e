// With these logs, who would get whose vote, and who can become the leader?

import type { Random } from '../../../helpers/random'
import { shuffled } from '../../../helpers/statistics'
import { setOf } from '../../../teaching/problems/forms'
import type { Given } from '../../../teaching/problems/given'
import { defineKind, type Level } from '../../../teaching/problems/kind'
import { firstDifference } from '../../../teaching/problems/marking'
import { findNames, writeList } from '../../../teaching/problems/notation'
import type { Picture } from '../../../teaching/problems/picture'
import { askOfEach, once, plainAsk, type Sheet } from '../../../teaching/problems/sheet'
import { isMajority, isUpToDate, lastEntryOf, type LastEntry } from '../textbook/rules'
import { entryAt, LOGS_CONVENTION, logsPicture, readServers, remarkAt, type Server } from './logs'
import { makeLogs } from './make-logs'

const MISTAKES = {
  'by length':
    'You went by the lengths of the logs. The last entry’s term comes first, and length only breaks a tie.',
  'by term':
    'You went by the last entry’s term alone. Where those are equal, a longer log refuses a shorter one.',
  'own vote': 'You left out the candidate’s own vote. It always votes for itself.',
  'only the best':
    'You let only the most up-to-date log win. A candidate needs a majority, and not every vote.',
  'of the living':
    'You took a majority of the living servers. It must be a majority of all, since nobody can be sure who is dead.',
}
type ElectionSheet = Sheet<keyof typeof MISTAKES>

export const raftElectionKind = defineKind({
  id: 'raft-election',
  lab: 'raft',
  title: 'Who can win a Raft election',
  keys: {
    dead: 'servers that give no vote',
  },
  namesAsKeys: true,
  asks: {
    'votes SERVER': 'those that would vote for it; with no server, for each',
    'can win': 'those that would get a majority',
  },
  mistakes: MISTAKES,
  work,
  make,
})

/** A mistake is the right rule, on a last entry of which a part is overlooked. */
function lastEntryAsSeen({ log }: Server, sheet: ElectionSheet): LastEntry {
  const last = lastEntryOf(log)
  if (sheet.makes('by length')) return { ...last, lastLogTerm: 0 }
  return sheet.makes('by term') ? { ...last, lastLogIndex: 0 } : last
}

function comparison(candidate: Server, voter: Server): string {
  const [theirs, own] = [lastEntryOf(candidate.log), lastEntryOf(voter.log)]
  const compare = (a: number, b: number): string => `${a} ${a < b ? '<' : a > b ? '>' : '='} ${b}`
  const byTerm = `last terms ${compare(theirs.lastLogTerm, own.lastLogTerm)}`
  if (theirs.lastLogTerm !== own.lastLogTerm) return byTerm
  return `${byTerm}, lengths ${compare(theirs.lastLogIndex, own.lastLogIndex)}`
}

function work(given: Given, sheet: ElectionSheet): Picture[] {
  const servers = readServers(given, ['dead'])
  const names = servers.map(({ name }) => name)
  const dead = given.optional('dead', (text) => {
    const found = findNames(text, names, 'server')
    if (names.every((name) => found.includes(name))) throw new Error('Leave a server alive.')
    return found
  })
  const living = servers.filter(({ name }) => !dead?.includes(name))
  const candidates = living.map(({ name }) => name)
  const lastBox = ({ name, log }: Server): string => entryAt(name, Math.max(1, log.length))
  sheet.conventions.push(
    LOGS_CONVENTION,
    'Each candidate is thought of alone, in a new term in which nobody has voted yet. No message is lost.',
  )

  function stand(candidate: Server): { votes: string[]; steps: number[] } {
    const votes: string[] = []
    const steps = living.map((voter) => {
      const isSelf = voter === candidate
      const grants = isSelf
        ? !sheet.makes('own vote')
        : isUpToDate(lastEntryAsSeen(candidate, sheet), lastEntryAsSeen(voter, sheet))
      if (grants) votes.push(voter.name)
      const earlier = living.slice(0, living.indexOf(voter) + 1).map(({ name }) => name)
      const remark = (name: string): string =>
        earlier.includes(name) ? (votes.includes(name) ? 'yes' : 'no') : ''
      return sheet.step({
        what: isSelf
          ? `${voter.name} votes for itself.`
          : `${voter.name} ${grants ? 'votes for' : 'refuses'} ${candidate.name}.`,
        rule: isSelf
          ? 'A candidate has its own vote.'
          : 'Vote only for a log that is at least as up to date as your own: by the last entry’s term, then by length.',
        sum: isSelf
          ? undefined
          : `${candidate.name} to ${voter.name}: ${comparison(candidate, voter)}`,
        state: `Votes for ${candidate.name}: ${writeList(votes)}.`,
        writes: candidates.map((name) => [remarkAt(name), remark(name)]),
        lit: [lastBox(candidate), lastBox(voter)],
      })
    })
    return { votes, steps }
  }
  const elections = new Map(living.map((server) => [server.name, once(() => stand(server))]))
  const electionOf = (name: string): ReturnType<typeof stand> =>
    elections.get(name)?.() ?? { votes: [], steps: [] }

  const winners = once(() => {
    const answer: string[] = []
    const counts = new Map<string, number>()
    for (const name of candidates) {
      const { length } = sheet.carry(`votes ${name}`, electionOf(name).votes)
      const among = sheet.makes('of the living') ? living.length : servers.length
      const wins = sheet.makes('only the best')
        ? length === living.length
        : isMajority(length, among)
      if (wins) answer.push(name)
      const step = sheet.step({
        what: `${name} ${wins ? 'can' : 'cannot'} win.`,
        rule: 'A leader needs the votes of more than half of all servers.',
        sum: `${length} of ${servers.length} is ${wins ? '' : 'not '}more than half`,
        state: `Can win, so far: ${writeList(answer)}.`,
        lit: [name],
      })
      counts.set(name, step)
    }
    const steps = [...candidates.flatMap((name) => electionOf(name).steps), ...counts.values()]
    return { answer, counts, steps: steps.sort((a, b) => a - b) }
  })

  sheet.answer({
    votes: askOfEach(candidates, 'living server', (name) => {
      const { votes, steps } = electionOf(name)
      return {
        ask: `votes ${name}`,
        prompt: `If ${name} stands, whose votes does it get?`,
        form: setOf(names, 'server'),
        answer: votes,
        steps,
        astray: firstDifference(votes, (voter) => steps[candidates.indexOf(voter)]),
      }
    }),
    'can win': plainAsk(() => {
      const { answer, counts, steps } = winners()
      return {
        ask: 'can win',
        prompt: 'Which servers can become the leader?',
        form: setOf(names, 'server'),
        answer,
        steps,
        astray: firstDifference(answer, (name) => counts.get(name)),
      }
    }),
  })
  return [logsPicture(servers, (name) => (dead?.includes(name) ? 'dead' : ''))]
}

/** Some log is longer than another and yet less up to date. At level 3, two servers are dead. */
function make(random: Random, level: Level): string[] {
  for (;;) {
    const { servers, lines } = makeLogs(random, 2 * level + 1, level + 1)
    const dead = level === 3 ? shuffled(servers, random.next).slice(0, 2) : []
    const living = servers.filter((server) => !dead.includes(server))
    const misleading = living.find(({ log }) =>
      living.some(
        (other) =>
          log.length > other.log.length && !isUpToDate(lastEntryOf(log), lastEntryOf(other.log)),
      ),
    )
    if (!misleading) continue
    const asked = [misleading, random.pick(living.filter((other) => other !== misleading))]
    return [
      ...lines,
      ...(dead.length > 0
        ? [
            `dead: ${dead
              .map(({ name }) => name)
              .sort()
              .join(' ')}`,
          ]
        : []),
      ...asked.map(({ name }) => `ask: votes ${name}`).sort(),
      'ask: can win',
    ]
  }
}
