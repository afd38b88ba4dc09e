import { clock } from '../algorithms/clocks/clock'
import { SYNC_ALGORITHMS } from '../algorithms/clocks/participant'
import { metronome } from '../algorithms/clocks/pulse'
import { rounds } from '../algorithms/clocks/rounds'
import { survey } from '../algorithms/clocks/survey'
import { gnp } from '../algorithms/position/gnp'
import { gps } from '../algorithms/position/gps'
import { clockForward } from '../checks/clock-forward'
import { clockMajority } from '../checks/clock-majority'
import { gpsFits, placeFits } from '../checks/position-fits'
import { clockCommands, type ClockCommands } from '../commands/clock'
import { coordinatesCommands, type CoordinatesCommands } from '../commands/coordinates'
import { gpsCommands, type GpsCommands } from '../commands/gps'
import type { Topic } from './topic'

export const time: Topic<{
  clock: ClockCommands
  gps: GpsCommands
  coordinates: CoordinatesCommands
}> = {
  algorithms: [clock, metronome, survey, ...Object.values(SYNC_ALGORITHMS), rounds, gps, gnp],
  checks: [clockForward, clockMajority, gpsFits, placeFits],
  commands: (member) => ({
    clock: clockCommands(member),
    gps: gpsCommands(member),
    coordinates: coordinatesCommands(member),
  }),
}
