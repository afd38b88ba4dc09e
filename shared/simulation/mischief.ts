import type { Random } from './random'
import type { SimulatedRoom, SimulatedTab } from './simulated-room'

const MOST_TABS = 8

/** Does one thing to the room and says what, or returns undefined if it does not apply now. */
type Mischief = (room: SimulatedRoom, random: Random, tab: SimulatedTab) => string | undefined

export const MISCHIEF: Record<string, Mischief> = {
  shape(room, random, { member, cohort }) {
    const others = member.roster.others()
    const to = others.length > 0 && random.chance(0.6) ? random.pick(others) : undefined
    const shape = {
      to,
      delayMs: random.pick([0, 20, 300, 2_000]),
      jitterMs: random.pick([0, 50, 400]),
      lossRate: random.pick([0, 0, 0.1, 0.4]),
    }
    cohort.faults.shape(shape)
    return `${member.id} shapes ${JSON.stringify(shape)}`
  },
  crash(room, random, { cohort }) {
    const condition = random.pick(['crash', 'pause'] as const)
    const forMs = random.pick([300, 2_000, 3_400, 8_000])
    cohort.faults[condition]()
    room.time.after(forMs, () =>
      room.tabs.find((tab) => tab.cohort === cohort)?.cohort.faults.recover(),
    )
    return `${cohort.id}: ${condition} for ${forMs} ms`
  },
  join: (room) => (room.tabs.length < MOST_TABS ? `${room.join().member.id} joins` : undefined),
  leave(room, random, tab) {
    if (room.tabs.length <= 2) return undefined
    const how = random.pick(['leave', 'kill'] as const)
    room[how](tab)
    return `${tab.member.id}: ${how}`
  },
  reload(room, random, tab) {
    if (room.tabs.length <= 2) return undefined
    room.leave(tab)
    room.time.run(random.between(10, 500))
    return `${tab.member.id} reloads as ${room.join(tab.member.roster.self).member.id}`
  },
  partition(room, random) {
    const host = room.host()
    if (!host) return undefined
    const part = host.member.roster.others().filter(() => random.chance(0.5))
    if (part.length === 0) return undefined
    host.cohort.faults.partition([part])
    return `${part.join(', ')} are split off`
  },
  cut(room, random, { member }) {
    const other = random.pick(room.tabs).member.id
    if (other === member.id) return undefined
    room.network.cut(member.id, other)
    return `the wire between ${member.id} and ${other} is cut`
  },
  heal(room) {
    room.network.mend()
    room.host()?.cohort.faults.heal()
    return 'splits and cuts are healed'
  },
}
