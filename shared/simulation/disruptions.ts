import type { Random } from '../helpers/random'
import { ClassAway } from '../runtime/kept/class-work'
import { cutOff } from './room-steps'
import type { SimulatedClass } from './simulated-class'
import type { SimulatedRoom, SimulatedTab } from './simulated-room'
import { allowRefusal } from './workloads/workload'

export const MOST_TABS = 8
/** From too short to be noticed to long enough for a stand-in to take over. */
export const SLEEPS_MS = [1_000, 3_000, 5_000, 6_500, 15_000]
/** The share of phones that freeze before they can stand down. */
export const NOTICES_LOST = 0.1

/** Does one thing to the tab's room and says what, or returns undefined if it does not apply now. */
export type Disruption = (
  room: SimulatedRoom,
  random: Random,
  tab: SimulatedTab,
  whole: SimulatedClass,
) => string | undefined

/** The tab sleeps, and wakes by itself. Returns a line for the log. */
export function nap(room: SimulatedRoom, tab: SimulatedTab, forMs: number): string {
  room.sleep(tab)
  room.time.after(forMs, () => room.wake(tab))
  return `${tab.member.id} sleeps for ${Math.round(forMs)} ms`
}

export function reload(whole: SimulatedClass, random: Random, tabs: SimulatedTab[]): string {
  for (const tab of tabs) whole.roomOf(tab).leave(tab)
  const ids = tabs.map(({ member }) => {
    whole.time.run(random.between(10, 500))
    return `${member.id} as ${whole.join(member.roster.self).member.id}`
  })
  return `reloads: ${ids.join(', ')}`
}

const leave: Disruption = (room, random, tab, whole) => {
  // Only the teacher can call the groups back, and her plan may still be on its way to the server.
  const awaitsGroups = whole.inGroups || tab.member.classState(ClassAway)
  if (room.tabs.length <= 2 || (awaitsGroups && room === whole.room)) return undefined
  const how = random.pick(['leave', 'kill'] as const)
  room[how](tab)
  return `${tab.member.id}: ${how}`
}

/** Any tab that takes itself for the host: a stand-in too, even one that is cut off. */
function anyHost(room: SimulatedRoom, random: Random): SimulatedTab | undefined {
  const hosts = room.awake.filter(({ member }) => member.room.host.isHost && member.joined)
  return hosts.length > 0 ? random.pick(hosts) : undefined
}

export const DISRUPTIONS: Record<string, Disruption> = {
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
  crash(room, random, { cohort, member, power }) {
    const condition = random.pick(['crash', 'pause'] as const)
    const forMs = random.pick([300, 2_000, 3_400, 8_000])
    cohort.faults[condition]()
    room.time.after(forMs, () => power.whenOpen(() => member.ended ?? cohort.faults.recover()))
    return `${cohort.id}: ${condition} for ${forMs} ms`
  },
  join: (_room, _random, _tab, whole) =>
    whole.tabs.length < MOST_TABS || whole.tabs.length > 2 * MOST_TABS
      ? `${whole.join().member.id} joins`
      : undefined,
  leave,
  reload: (_, random, tab, whole) => reload(whole, random, [tab]),
  reloadMany: (room, random, tab, whole) =>
    reload(
      whole,
      random,
      room.awake.filter((other) => other === tab || random.chance(0.5)),
    ),
  sleep: (room, random, tab) => nap(room, tab, random.pick(SLEEPS_MS)),
  lockPhones(room, random, tab) {
    const share = random.pick([0.5, 0.8, 1])
    const [withinMs, forMs] = [random.pick([1, 50, 1_000]), random.pick(SLEEPS_MS)]
    const locked = room.awake.filter((other) => other === tab || random.chance(share))
    for (const phone of locked) phone.member.room.statuses.declarePhone()
    const ids = locked.map((phone) => {
      const noticeLost = random.chance(NOTICES_LOST)
      room.time.run(random.between(0, withinMs))
      room.lock(phone, noticeLost)
      room.time.after(random.between(0.1, 1) * forMs, () => room.wake(phone))
      return phone.member.id + (noticeLost ? ' (unheard)' : '')
    })
    return `phones lock in a burst, for up to ${forMs} ms: ${ids.join(', ')}`
  },
  changeHost(room, random, _, whole) {
    const host = room.host()
    if (!host) return undefined
    if (random.chance(0.5)) return nap(room, host, random.pick(SLEEPS_MS.slice(-2)))
    return random.chance(0.5) ? reload(whole, random, [host]) : leave(room, random, host, whole)
  },
  cutOff(room, random, tab) {
    const part = room.tabs.filter((other) => other === tab || random.chance(0.2))
    cutOff(room, part)
    return `the network cuts off ${part.map(({ member }) => member.id).join(', ')}`
  },
  reset(room, random) {
    const [host, lab] = [anyHost(room, random), random.pick(room.course.labs).id]
    host?.cohort.host.resetLab(lab).catch(allowRefusal)
    return host && `${host.member.id} resets ${lab}`
  },
  goOn(room, random) {
    const host = anyHost(room, random)
    if (!host || host.member.membership.view.primary) return undefined
    const { roster, membership } = host.member
    host.cohort.host.goOn(membership.view.members.filter((id) => roster.isPresent(id)))
    return `${host.member.id} says to go on`
  },
  lesson(room, random) {
    const [host, { id: lab }] = [
      anyHost(room, random),
      random.pick(room.course.labs.filter(({ teaching }) => teaching)),
    ]
    // Among these faults a lesson may well fail. It must still leave the room fit to go on.
    host?.cohort.lessons.play(lab, 'cure').catch(() => undefined)
    return host && `${host.member.id} plays the cure of ${lab}`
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
