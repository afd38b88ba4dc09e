import { Method } from '../../../algorithms/election/candidate'
import type { SimulatedRoom } from '../../simulated-room'
import { eventually, type WorkloadFactory } from '../workload'

function disagreement(room: SimulatedRoom): string | false {
  const beliefs = room.tabs.map(({ cohort }) => cohort.election.coordinator())
  const busy = room.tabs.find(({ cohort }) => cohort.election.status().phase !== 'idle')
  if (busy) return `${busy.cohort.id} is still in an election.`
  const agreed = new Set(beliefs).size === 1 && room.tabs.some((t) => t.cohort.id === beliefs[0])
  return !agreed && `The tabs follow ${beliefs.join(', ')}.`
}

export const electionWorkload: WorkloadFactory = (room, random) => ({
  step({ cohort }) {
    if (random.chance(0.3)) cohort.election.setWeight(random.integer(0, 4))
    else if (random.chance(0.4)) cohort.election.start(random.pick(Method.options))
  },
  async verify() {
    await eventually(room, () => disagreement(room), 120_000)
    // A weight counts only from the next election on.
    random.pick(room.tabs).cohort.election.start(random.pick(Method.options))
    const weightOf = new Map(
      room.tabs.map(({ cohort }) => [cohort.id, cohort.election.weights()[cohort.id] ?? NaN]),
    )
    await eventually(room, () => {
      const winner = room.tab(0).cohort.election.coordinator() ?? ''
      const heaviest = weightOf.get(winner) === Math.max(...weightOf.values())
      return disagreement(room) || (!heaviest && `${winner} won, but is not the heaviest.`)
    })
  },
})
