import { orbitSlot } from '../../../algorithms/position/sky'
import { eventually, hostOf, type WorkloadFactory } from '../workload'
import { Pending } from '../pending'

export const gpsWorkload: WorkloadFactory = (room, random) => {
  const fixes = new Pending(room)
  return {
    step(tab) {
      const { id, gps } = tab.cohort
      gps.setReceiver({
        dimensions: random.pick([2, 3] as const),
        biasMs: random.between(-20, 20),
        noiseUs: random.pick([0, 1, 100]),
      })
      if (random.chance(0.2)) gps.moveSatellite(id, orbitSlot(random.integer(10, 1_000)))
      if (random.chance(0.3)) fixes.add(tab, 'A fix', gps.fix())
    },
    async verify() {
      await fixes.allEnd(300_000)
      room.tabs.forEach(({ cohort }, index) =>
        cohort.gps.moveSatellite(cohort.id, orbitSlot(-1 - index)),
      )
      const { id, gps } = random.pick(room.tabs).cohort
      gps.setReceiver({ dimensions: 3, noiseUs: 0 })
      const { errorKm } = await room.time.settle(gps.fix())
      if (errorKm > 0.001) throw new Error(`With no noise, ${id}'s fix is ${errorKm} km out.`)
      const heard = gps.reception().signals.filter(({ standIn }) => !standIn).length
      if (heard < room.tabs.length) throw new Error(`${id} heard only ${heard} satellites.`)
    },
  }
}

export const coordinatesWorkload: WorkloadFactory = (room, random) => {
  const surveys = new Pending(room)
  return {
    step(tab) {
      if (tab !== room.host() || surveys.size > 0 || !random.chance(0.3)) return
      const dimensions = random.integer(1, 3)
      surveys.add(tab, 'A survey', tab.cohort.coordinates.place({ dimensions }))
    },
    async verify() {
      await surveys.allEnd(300_000)
      const { coordinates } = (await hostOf(room)).cohort
      const dimensions = Math.min(2, room.tabs.length - 1)
      const map = await room.time.settle(coordinates.place({ dimensions }))
      if (map.tabs.length < room.tabs.length) throw new Error('A tab is missing from the map.')
      await eventually(room, () => {
        const behind = room.tabs.find(
          ({ cohort }) => JSON.stringify(cohort.coordinates.map()) !== JSON.stringify(map),
        )
        return behind && `${behind.member.id} does not have the latest map.`
      })
    },
  }
}
