import { METHODS } from '../../../algorithms/clocks/options'
import { rounds } from '../../../algorithms/clocks/rounds'
import { spread } from '../../../helpers/statistics'
import type { PeerId } from '../../../protocol/basics'
import { eventually, hostOf, type WorkloadFactory } from '../workload'
import { Pending } from '../pending'

/** The simulated wires take 0.2 to 2 ms, all of which averaging may mistake for an offset. */
const AGREED_MS = 3

export const clocksWorkload: WorkloadFactory = (room, random) => {
  const syncs = new Pending(room)
  const lastReading = new Map<PeerId, number>()
  const method = random.pick(METHODS)
  return {
    async prepare() {
      const continuous = random.chance(0.3) ? method : null
      const filter = random.pick(['best', 'textbook'] as const)
      const settings = { continuous, filter, deltaMs: 4 }
      await room.time.settle(room.tab(0).cohort.clock.configure(settings))
    },
    step(tab) {
      const { id, clock } = tab.cohort
      const timeMs = clock.stamp('an event')
      if (timeMs < (lastReading.get(id) ?? timeMs)) throw new Error(`${id}'s clock went back.`)
      lastReading.set(id, timeMs)
      if (random.chance(0.15)) {
        // Only hours behind: a clock that is hours ahead needs hours to slew.
        const offsetMs = random.chance(0.1) ? -3 * 3_600_000 : random.between(-500, 500)
        clock.skew({ offsetMs, driftPpm: random.between(-200, 200) })
        lastReading.delete(id)
      }
      if (tab === room.host() && syncs.size === 0 && random.chance(0.3)) {
        syncs.add(tab, 'A sync', clock.sync(random.pick(METHODS)))
      }
    },
    async verify() {
      const host = await hostOf(room)
      const { clock } = host.cohort
      await room.time.settle(clock.configure({ continuous: null }))
      await syncs.allEnd(300_000)
      // A continuous round that is still running would undo the setting of the clocks below.
      await eventually(room, () =>
        host.member.read(rounds).report().running ? 'A round never ended.' : undefined,
      )
      // A part whose clocks were mostly hours behind may have left others slewing for hours.
      const statuses = room.tabs.map(({ cohort }) => cohort.clock.status())
      if (statuses.some((s) => s.slewLeftMs > 10_000 || Math.abs(s.offsetMs) > 10_000)) {
        clock.scatter()
        await room.time.elapse(100)
      }
      const last = method === 'rbs' && room.tabs.length < 3 ? 'berkeley' : method
      await room.time.settle(clock.sync(last), 300_000)
      const result = clock.status().lastRound
      if (!result || result.oneMachineSpreadMs > AGREED_MS) {
        throw new Error(`${last} left the clocks ${result?.oneMachineSpreadMs} ms apart.`)
      }
      await eventually(room, () => {
        const slewing = room.tabs.find(({ cohort }) => cohort.clock.status().slewLeftMs > 0)
        return slewing && `${slewing.member.id} never finished slewing.`
      })
      const apartMs = spread(room.tabs.map(({ cohort }) => cohort.clock.status().offsetMs))
      const driftMs = 1e-3 * result.convergeMs
      if (apartMs > AGREED_MS + driftMs) {
        throw new Error(`After slewing, ${last} left the clocks ${apartMs} ms apart.`)
      }
    },
  }
}
