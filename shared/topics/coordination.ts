import { election } from '../algorithms/election/election'
import { weights } from '../algorithms/election/weights'
import { board } from '../algorithms/mutex/board'
import { drill } from '../algorithms/mutex/drill'
import { lock } from '../algorithms/mutex/lock'
import { electionTakenOver } from '../checks/election-taken-over'
import { fencesRise, noStaleWrite } from '../checks/fencing'
import { heaviestWins } from '../checks/heaviest-wins'
import { mutualExclusion } from '../checks/mutual-exclusion'
import { electionCommands, type ElectionCommands } from '../commands/election'
import { lockCommands, type LockCommands } from '../commands/lock'
import type { Topic } from './topic'

export const coordination: Topic<{ election: ElectionCommands; lock: LockCommands }> = {
  algorithms: [weights, election, lock, board, drill],
  checks: [mutualExclusion, fencesRise, noStaleWrite, heaviestWins, electionTakenOver],
  commands: (member) => ({ election: electionCommands(member), lock: lockCommands(member) }),
}
