import { dns } from '../../../algorithms/naming/dns'
import { closest, hashKey } from '../../../naming/ring'
import type { SimulatedRoom, SimulatedTab } from '../../simulated-room'
import { Pending } from '../pending'
import { eventually, type WorkloadFactory } from '../workload'

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'].map((label) => `${label}.example`)

/** Says how the room falls short of holding each name, alike, on exactly its three closest tabs. */
export function misplacement(room: SimulatedRoom): string | undefined {
  const ids = room.tabs.map(({ member }) => member.id)
  const stores = room.tabs.map(({ member }) => member.read(dns).store.holdings)
  for (const name of new Set(stores.flatMap((store) => [...store.keys()]))) {
    const holders = ids.filter((_, index) => stores[index]?.has(name))
    const wanted = closest(hashKey(name), ids, 3, hashKey)
    if ([...holders].sort().join() !== [...wanted].sort().join()) {
      return `${name} is on ${holders.join()} and not on ${wanted.join()}.`
    }
    const copies = stores.flatMap((store) => store.get(name) ?? [])
    if (new Set(copies.map(({ entry }) => JSON.stringify(entry.cells))).size > 1) {
      return `The copies of ${name} differ.`
    }
  }
  const unsettled = room.tabs.find(({ member }) => !member.read(dns).census.settled)
  return unsettled && `${unsettled.member.id} never heard that the handover had ended.`
}

export const dnsWorkload: WorkloadFactory = (room, random) => {
  const unfinished = new Pending(room)
  let written = 0
  const act = ({ cohort }: SimulatedTab): Promise<unknown> => {
    const name = random.pick(NAMES)
    if (random.chance(0.55)) return cohort.dns.resolve(name, 'TXT', { cache: random.chance(0.2) })
    if (random.chance(0.3)) return cohort.dns.delete({ name })
    if (random.chance(0.1)) return cohort.dns.put({ name, type: 'CNAME', data: random.pick(NAMES) })
    if (random.chance(0.05)) return cohort.dns.exportZone()
    return cohort.dns[random.pick(['put', 'change'] as const)]({
      name,
      type: 'TXT',
      data: `${++written}`,
    })
  }
  return {
    async prepare() {
      const { cohort } = room.tab(0)
      await room.time.settle(cohort.dns.configure({ base: random.pick([2, 4, 16] as const) }))
      await room.time.settle(
        cohort.dns.put({ name: 'first.example', type: 'A', data: '192.0.2.1' }),
      )
    },
    step: (tab) => unfinished.add(tab, 'A DNS operation', act(tab)),
    async verify() {
      await unfinished.allEnd()
      await eventually(room, () => misplacement(room))
      const last = { name: 'last.example', type: 'A', data: '192.0.2.2' }
      await room.time.settle(random.pick(room.tabs).cohort.dns.put(last))
      for (const name of [...NAMES, 'first.example', last.name]) {
        const asked = room.tabs.map(({ cohort }) =>
          cohort.dns.resolve(name, 'ANY', { cache: false }),
        )
        const answers = await room.time.settle(Promise.all(asked))
        const distinct = new Set(
          answers.map(({ status, records }) => JSON.stringify([status, records])),
        )
        if (distinct.size > 1)
          throw new Error(`The tabs disagree on ${name}: ${[...distinct].join()}`)
        if (name === last.name && answers[0]?.records[0]?.data !== last.data) {
          throw new Error('The healed room lost a new record.')
        }
      }
    },
  }
}
