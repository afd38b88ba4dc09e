// The servers' logs, as both kinds of problem are given them: a line for each, with its entries' terms.

import { quote } from '../../../formats/input-error'
import { PROBLEM_LIMITS, requireAtMost, type Given } from '../../../teaching/problems/given'
import { readList, readName, readWhole } from '../../../teaching/problems/notation'
import type { Grid } from '../../../teaching/problems/picture'
import type { Log } from '../textbook/messages'
import { termAt } from '../textbook/rules'

const MOST_ENTRIES = 16

export interface Server {
  name: string
  log: Log<null>
}

export const LOGS_CONVENTION =
  'Each box is an entry, and its number is the term in which a leader received it. The first entry has index 1.'

export const logOf = (terms: number[]): Log<null> => terms.map((term) => ({ term, command: null }))

export const writeLog = (log: Log): string => log.map(({ term }) => term).join(' ') || 'empty'

/** How many entries two logs have in common, from the first. */
export function commonLength(a: Log, b: Log): number {
  const differs = a.findIndex(({ term }, place) => b[place]?.term !== term)
  return differs < 0 ? a.length : differs
}

function readLog(text: string): Log<null> {
  const terms = /^(empty|none|-)$/i.test(text) ? [] : readList(text).map(readWhole)
  requireAtMost(terms.length, MOST_ENTRIES, 'entries in a log')
  if (terms.includes(0)) throw new Error('Terms count from 1.')
  if (terms.some((term, place) => term < (terms[place - 1] ?? 0)))
    throw new Error('Terms never fall along a log. Give each entry’s term, from the first entry.')
  return logOf(terms)
}

/** `keys` are the kind's own, which name no server. */
export function readServers(given: Given, keys: string[]): Server[] {
  const servers: Server[] = []
  given.named(keys, (text, line) => {
    const [name, log] = [readName(line.name, 'server'), readLog(text)]
    for (const other of servers) {
      if (other.name === name) throw new Error(`Two servers are called ${quote(name)}.`)
      const common = commonLength(log, other.log)
      const later = log.findIndex(({ term }, k) => k >= common && other.log[k]?.term === term)
      if (later >= 0)
        throw new Error(
          `Raft cannot lead to these logs. ${other.name} and ${name} have the same entry ${later + 1}, so they would have the same entry ${common + 1}.`,
        )
    }
    requireAtMost(servers.push({ name, log }), PROBLEM_LIMITS.processes, 'servers')
  })
  if (servers.length < 2)
    throw given.lacks('a line for each of two servers or more, as “S1: 1 1 2”')
  return servers
}

/** A name is one word, so these places are never a server's own. */
export const entryAt = (name: string, index: number): string => `${name} ${index}`
export const remarkAt = (name: string): string => `${name} remark`

export function logsPicture(servers: Server[], remark: (name: string) => string): Grid {
  const length = Math.max(1, ...servers.map(({ log }) => log.length))
  const indexes = Array.from({ length }, (_, place) => place + 1)
  return {
    type: 'grid',
    caption: 'The term of each entry, under its index',
    columns: [...indexes.map(String), ''],
    rows: servers.map(({ name, log }) => [
      { id: name, text: name },
      ...indexes.map((index) => ({
        id: entryAt(name, index),
        text: String(termAt(log, index) || ''),
      })),
      { id: remarkAt(name), text: remark(name) },
    ]),
  }
}
