import { clock } from '../algorithms/clocks/clock'
import { SYNC_ALGORITHMS } from '../algorithms/clocks/participant'
import { metronome } from '../algorithms/clocks/pulse'
import { rounds } from '../algorithms/clocks/rounds'
import { survey } from '../algorithms/clocks/survey'
import { clockForward } from '../checks/clock-forward'
import { clockMajority } from '../checks/clock-majority'
import { clockCommands, type ClockCommands } from '../commands/clock'
import type { Topic } from './topic'

export const time: Topic<{ clock: ClockCommands }> = {
  algorithms: [clock, metronome, survey, ...Object.values(SYNC_ALGORITHMS), rounds],
  checks: [clockForward, clockMajority],
  commands: (member) => ({ clock: clockCommands(member) }),
}
