import { defineLab } from '../../teaching/lab'
import { electionLab } from '../election/lab'
import { board } from './board'
import { fencesRise, mutualExclusion, noStaleWrite } from './checks'
import { lockCommands } from './commands'
import { demonstrationTasks } from './demonstrations/tasks'
import { teaching } from './lessons/teaching'
import { lock } from './lock'

export { lock } from './lock'
export { type LockState } from './textbook/mutex-node'
export { RicartAgrawalaMessage } from './messages'
export { ricartAgrawala } from './textbook/ricart-agrawala'

export const lockLab = defineLab({
  id: 'lock',
  uses: [electionLab],
  algorithms: [lock, board, demonstrationTasks],
  checks: [mutualExclusion, fencesRise, noStaleWrite],
  commands: (member) => ({ lock: lockCommands(member) }),
  teaching,
  housekeeping: [
    'roll-call',
    'present',
    'resume',
    'alarm',
    'keep',
    'token-in-use',
    'copy',
    'board',
    'lock-drill/*',
  ],
  takeLocks: (member, tab) => member.host.direct(lock, [tab], 'let-go'),
  headlines: {
    enter: 'entered the critical section',
    keep: 'kept the lock in a new view',
    leave: 'left the critical section',
    write: 'took a write on the board',
  },
})
