// The class runs the textbook files while tabs come and go. The live check must accuse none of them.

import { allowRefusal, eventually, hostOf, type WorkloadFactory } from './workload'

const CALL_AGAIN_MS = 2_000

export const workshopWorkload: WorkloadFactory = (room, random) => {
  const judged = room.course.workshop.exercises.filter(({ liveRules }) => liveRules.length > 0)
  // An exercise that assumes a bound on delay is rightly red under faults, so it runs only after them.
  const underFaults = judged.filter(({ delayBoundMs }) => delayBoundMs === undefined)
  return {
    async prepare() {
      await room.time.settle(room.tab(0).cohort.workshop.start(random.pick(underFaults).id))
    },
    step(tab) {
      const { workshop } = tab.cohort
      const { calls } = workshop.status()
      if (tab === room.host() && random.chance(0.3))
        void workshop.start(random.pick(underFaults).id).catch(allowRefusal)
      else if (calls.length > 0) workshop.call(random.pick(calls), { crash: random.chance(0.05) })
    },
    async verify() {
      const { id, calls, unreliable } = random.pick(judged)
      const host = await hostOf(room)
      await room.time.settle(host.cohort.workshop.start(id))
      const [first = ''] = Object.keys(calls)
      const { workshop } = random.pick(room.tabs).cohort
      const due = id === 'mutex' || id === 'snapshot' ? 1 : room.tabs.length
      let nextCallAt = 0
      await eventually(room, () => {
        if (room.time.now() >= nextCallAt) {
          workshop.call(first)
          // Such an exercise may drop a call, as when there is no leader yet.
          nextCallAt = unreliable ? room.time.now() + CALL_AGAIN_MS : Infinity
        }
        const done = room.tabs.filter(({ cohort }) => cohort.workshop.status().outputs > 0)
        return done.length < due && `The workshop's ${id} got nowhere.`
      })
    },
  }
}
