// The set-up of both lessons by hand. Every tab is a server, and two real leaders leave them with
// logs that differ.

import { groupBy } from '../../../helpers/collections'
import { Random } from '../../../helpers/random'
import { chanceOf, table } from '../../../teaching/lessons/by-hand'
import type { Stage } from '../../../teaching/lessons/lesson'
import type { Grid } from '../../../teaching/problems/picture'
import { termsOf } from '../by-hand'
import type { Report } from '../report'
import { Cluster, type Commands, type Server } from './steps'

const MOST_EMPTY_TERMS = 3
const MOST_ROWS = 7

export interface Roles {
  /** It led first, and its last entries reached only a minority. */
  deposed: Server
  /** It has all that the second leader committed. */
  ahead: Server
}

/** With `deposedHears`, the first leader learns of the second one's term. */
export async function unevenLogs(
  stage: Stage<Commands>,
  { deposed, ahead }: Roles,
  deposedHears: boolean,
): Promise<Cluster> {
  const { tabs } = stage
  const chance = chanceOf(stage) ?? new Random(0)
  const cluster = await Cluster.of(stage, tabs)
  const [second = ahead, ...rest] = tabs.filter((tab) => tab !== deposed && tab !== ahead)
  const minority = rest.slice(0, Math.floor(tabs.length / 3) - 1)
  const majority = tabs.filter((tab) => tab !== deposed && !minority.includes(tab))
  const some = (servers: Server[]): Server[] => servers.filter(() => chance.chance(0.6))

  async function lead(leader: Server, voters: Server[]): Promise<void> {
    // Some terms pass with no leader.
    for (let left = chance.integer(0, MOST_EMPTY_TERMS); left > 0; left--)
      await leader.cohort.raft.timeOut()
    await stage.drop(() => true)
    await cluster.elect(leader, voters)
  }
  async function add(leader: Server, count: number, receivers: Server[]): Promise<void> {
    for (let left = count; left > 0; left--) await cluster.append(leader, 'x', String(left))
    await cluster.exchange([leader, ...receivers])
  }

  await lead(deposed, tabs)
  await add(deposed, chance.integer(1, 2), tabs)
  await add(deposed, 1, some(minority))
  await add(deposed, chance.integer(1, 2), some(minority))
  // Its own log is the longest, and so it is the one that a hasty voter takes for the best.
  await add(deposed, 1, [])

  await lead(second, deposedHears ? tabs : tabs.filter((tab) => tab !== deposed))
  await add(second, 1, majority)
  if (chance.chance(0.7)) await add(second, 1, [ahead, ...some(majority)])
  // A few are further still, but not so many that `ahead` cannot be elected without them.
  const spare = majority.length - (Math.floor(tabs.length / 2) + 1)
  if (spare > 0)
    await add(second, 1, rest.slice(minority.length).slice(0, Math.floor((spare - 1) / 2)))
  return cluster
}

/** Servers that are alike share a row, so that the table names nobody and fits any class. */
export async function logTable(
  cluster: Cluster,
  column: string,
  valueOf: (state: Report) => string | number,
): Promise<Grid> {
  const rows = (await cluster.states()).map((state) => [termsOf(state.entries), valueOf(state)])
  const alike = [...groupBy(rows, String).values()].sort((a, b) => b.length - a.length)
  const shown = alike.slice(0, MOST_ROWS).map(([row = [], ...same]) => [...row, same.length + 1])
  const others = alike.slice(MOST_ROWS).flat().length
  shown.sort((a, b) => String(b).localeCompare(String(a)))
  if (others > 0) shown.push(['others', '', others])
  return table('Each log, as its entries’ terms', ['Log', column, 'Servers'], shown)
}
