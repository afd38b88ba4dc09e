import { election } from '../algorithms/election/election'
import { weights } from '../algorithms/election/weights'
import { electionTakenOver } from '../checks/election-taken-over'
import { heaviestWins } from '../checks/heaviest-wins'
import { electionCommands, type ElectionCommands } from '../commands/election'
import type { Topic } from './topic'

export const coordination: Topic<{ election: ElectionCommands }> = {
  algorithms: [weights, election],
  checks: [heaviestWins, electionTakenOver],
  commands: (member) => ({ election: electionCommands(member) }),
}
