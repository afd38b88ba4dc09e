import { defineLab } from '../../teaching/lab'
import { committedKept, logsMatch, oneLeader } from './checks'
import { raftCommands } from './commands'
import { linearizable } from './history-check'
import { teaching } from './lessons'
import { raft } from './raft'

export const raftLab = defineLab({
  id: 'raft',
  algorithms: [raft],
  checks: [oneLeader, logsMatch, committedKept, linearizable],
  commands: (member) => ({ raft: raftCommands(member) }),
  teaching,
  housekeeping: ['heartbeat', 'heartbeat-reply', 'leader', 'formerly'],
  headlines: {
    elected: 'was elected leader',
    append: 'appended an entry to its log',
    erase: 'erased an entry from its log',
    commit: 'applied a committed entry',
    call: 'called the store',
    return: 'got the store’s answer',
  },
})
