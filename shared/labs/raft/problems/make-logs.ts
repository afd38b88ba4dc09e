import type { Random } from '../../../helpers/random'
import { isMajority, isUpToDate, lastEntryOf, withEntries } from '../textbook/rules'
import { logOf, writeLog, type Server } from './logs'

/** Logs that Raft can lead to: in each term a leader is elected, and reaches only some servers. */
export function makeLogs(
  random: Random,
  count: number,
  terms: number,
): { servers: Server[]; leader: Server; lines: string[] } {
  const first: Server = { name: 'S1', log: [] }
  const servers = Array.from({ length: count }, (_, k) => ({ ...first, name: `S${k + 1}` }))
  const canWin = ({ log }: Server): boolean => {
    const voters = servers.filter((voter) => isUpToDate(lastEntryOf(log), lastEntryOf(voter.log)))
    return isMajority(voters.length, count)
  }
  let leader = first
  for (let term = 1; term <= terms; term++) {
    leader = random.pick(servers.filter(canWin))
    leader.log = [...leader.log, ...logOf(Array<number>(random.integer(1, 3)).fill(term))]
    for (const follower of servers.filter(() => term === 1 || random.chance(0.5))) {
      const sent = leader.log.slice(0, random.integer(1, leader.log.length))
      follower.log = withEntries(follower.log, 0, sent)
    }
  }
  return { servers, leader, lines: servers.map(({ name, log }) => `${name}: ${writeLog(log)}`) }
}
