import { shuffled } from '../../helpers/statistics'
import { causeOf } from '../../protocol/decode'
import type { SimulatedTab } from '../../simulation/simulated-room'
import { Pending } from '../../simulation/workloads/pending'
import { hostOf, type WorkloadFactory } from '../../simulation/workloads/workload'
import type { CommandsOf } from '../../teaching/lab'
import type { raftLab } from './lab'
import { raft } from './raft'
import { SERVERS } from './schemas'
import { isMajority } from './textbook/rules'

type Commands = CommandsOf<typeof raftLab>

const KEYS = ['x', 'y']
/** Heartbeats would make each run far dearer, so most runs leave the lab alone. */
const SHARE_OF_RUNS = 0.3

const raftWorkload: WorkloadFactory<Commands> = (room, random) => {
  const pending = new Pending(room)
  const isUsed = random.chance(SHARE_OF_RUNS)
  let puts = 0

  function disturb({ member }: SimulatedTab<Commands>): void {
    const server = member.act(raft).runningServer()
    if (random.chance(0.5)) server.forceTimeout()
    else if (server.hasOldMessage) server.repeatOldMessage()
  }

  return {
    async prepare() {
      const tabs = room.tabs.map(({ member }) => member.id)
      if (!isUsed || tabs.length < SERVERS.fewest || random.chance(0.3)) return
      const count = random.integer(SERVERS.fewest, SERVERS.most)
      const servers = shuffled(tabs, () => random.between(0, 1)).slice(0, count)
      await room.time.settle((await hostOf(room)).cohort.raft.use(servers))
    },
    step(tab) {
      const { member, cohort } = tab
      if (!isUsed || member.crashed) return
      const key = random.pick(KEYS)
      if (random.chance(0.15) && member.read(raft).isServer) disturb(tab)
      else if (random.chance(0.5)) pending.add(tab, 'A get', cohort.raft.get(key))
      else pending.add(tab, 'A put', cohort.raft.put(key, String(++puts % 5)))
    },
    // The checks judge what these see, together with all that went before.
    async verify() {
      if (!isUsed) return
      await pending.allEnd()
      const { length } = room.tab(0).cohort.raft.servers()
      const left = room.tabs.filter(({ member }) => member.read(raft).isServer)
      // A server whose browser is gone is gone for good, and Raft needs most of them.
      if (length > 0 && !isMajority(left.length, length)) return
      const [writer, reader] = [random.pick(room.tabs), random.pick(room.tabs)]
      try {
        await room.time.settle(Promise.all(KEYS.map((key) => reader.cohort.raft.get(key))))
        await room.time.settle(writer.cohort.raft.put('x', 'last'))
      } catch (cause) {
        throw new Error(`Raft made no progress in the healed room: ${causeOf(cause)}`, { cause })
      }
      const value = await room.time.settle(reader.cohort.raft.get('x'))
      if (value !== 'last') throw new Error(`A get after the last put gave ${value}.`)
    },
  }
}

export const workloads = { raft: raftWorkload }
