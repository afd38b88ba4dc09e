// The rules of a replicated log. They see only what is applied at which index, and nothing of
// leaders, terms or votes, so they hold for Paxos as they do for Raft.

import type { PeerId } from '../../protocol/basics'
import { CRASH } from '../../protocol/workshop-notes'
import {
  breach,
  named,
  survivors,
  type NotedCall,
  type Rule,
  type Run,
} from '../../teaching/workshop/calls'

const indexOf = ({ data }: NotedCall): number => data.index ?? 0
const entry = (call: NotedCall): string => `${call.data.value} at index ${indexOf(call)}`

/** The first two applications that have the same of one field, and differ in the other. */
function clash(run: Run, same: 'index' | 'value', other: 'index' | 'value'): NotedCall[] {
  const firsts = new Map<unknown, NotedCall>()
  for (const call of named(run, 'apply')) {
    const first = firsts.get(call.data[same]) ?? call
    if (first.data[other] !== call.data[other]) return [first, call]
    firsts.set(call.data[same], first)
  }
  return []
}

/** The log as anyone has applied it: the first application at each index, in rising order. */
function logOf(run: Run): NotedCall[] {
  const latestFirst = named(run, 'apply').reverse()
  const firsts = new Map(latestFirst.map((call) => [indexOf(call), call]))
  return [...firsts.values()].sort((a, b) => indexOf(a) - indexOf(b))
}

/** What a node applied between one crash and the next. The last is what it has now. */
function livesOf({ calls }: Run, id: PeerId): NotedCall[][] {
  const lives: NotedCall[][] = [[]]
  for (const call of calls.filter(({ node }) => node === id)) {
    if (call.data.name === CRASH) lives.push([])
    else if (call.data.name === 'apply') lives.at(-1)?.push(call)
  }
  return lives
}

export const sameCommand: Rule<Run> = {
  id: 'same-command',
  title: 'No two commands are ever applied at the same index',
  judge(run) {
    const [first, second] = clash(run, 'index', 'value')
    if (!first || !second) return undefined
    const who = first.node === second.node ? 'later' : run.nameOf(second.node)
    const message = `${run.nameOf(first.node)} applied ${entry(first)}, but ${who} applied ${second.data.value} there.`
    return breach(message, first, second)
  },
}

export const oneIndex: Rule<Run> = {
  id: 'one-index',
  title: 'No command is applied at two indexes',
  judge(run) {
    const [first, second] = clash(run, 'value', 'index')
    if (!first || !second) return undefined
    const who = first.node === second.node ? 'also' : run.nameOf(second.node)
    const message = `${run.nameOf(first.node)} applied ${entry(first)}, and ${who} at index ${indexOf(second)}.`
    return breach(message, first, second)
  },
}

export const onlySubmitted: Rule = {
  id: 'genuine',
  title: 'Only what was submitted is applied',
  judge(run) {
    const submitted = new Set(named(run, 'submit').map(({ data }) => data.value))
    const call = named(run, 'apply').find(({ data }) => !submitted.has(data.value))
    if (!call) return undefined
    const message = `${run.nameOf(call.node)} applied "${call.data.value}", which nobody submitted.`
    return breach(message, call)
  },
}

export const inOrder: Rule = {
  id: 'in-order',
  title: 'From each start, a node applies the log in order, and skips no command',
  judge(run) {
    const log = logOf(run)
    for (const id of run.members)
      for (const [crashes, life] of livesOf(run, id).entries()) {
        const at = life.findIndex((call, i) => call.data.index !== log[i]?.data.index)
        const [before, call, due] = [life[at - 1], life[at], log[at]]
        if (!call) continue
        const applied = `${run.nameOf(id)} applied ${entry(call)}`
        if (due && indexOf(due) < indexOf(call)) {
          const since = crashes > 0 ? ' since restarting' : ''
          return breach(`${applied}, but had not applied ${entry(due)}${since}.`, call, due)
        }
        if (before) return breach(`${applied}, after ${entry(before)}.`, before, call)
      }
    return undefined
  },
}

export const nothingLost: Rule = {
  id: 'all-apply',
  title: 'Every live node applies what any node ever applied',
  judge(run) {
    const log = logOf(run)
    for (const id of survivors(run)) {
      const lives = livesOf(run, id)
      const has = new Set(lives.at(-1)?.map(indexOf))
      const lacked = log.find((call) => !has.has(indexOf(call)))
      if (!lacked) continue
      const lack = lacked.node === id ? 'never did so again' : `${run.nameOf(id)} never did`
      const since = lives.length > 1 ? ' after restarting' : ''
      const message = `${run.nameOf(lacked.node)} applied ${entry(lacked)}, but ${lack}${since}.`
      return breach(message, lacked)
    }
    return undefined
  },
}

export const goesOn: Rule = {
  id: 'goes-on',
  title: 'Once the faults stop, a majority applies a new command',
  judge(run) {
    const calm = { ...run, calls: run.calls.slice(run.callsBeforeCalm) }
    const submitted = named(calm, 'submit')
    const fresh = new Set(submitted.map(({ data }) => data.value))
    const appliers = named(calm, 'apply').filter(({ data }) => fresh.has(data.value))
    if (new Set(appliers.map(({ node }) => node)).size > run.members.length / 2) return undefined
    const alive = `${survivors(run).length} of the ${run.members.length} nodes`
    const message = `The faults had stopped, and ${alive} were up, but no majority applied a new command.`
    return breach(message, ...submitted.slice(0, 1))
  },
}
