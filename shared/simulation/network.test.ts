import { test } from 'vitest'
import { TRANSPORT_CONTRACT } from '../runtime/net/transport-contract'
import { SimulatedNetwork } from './network'
import { VirtualTime } from './virtual-time'

test.each(Object.entries(TRANSPORT_CONTRACT))('the simulated transport %s', async (_, clause) => {
  const time = new VirtualTime(1)
  const network = new SimulatedNetwork(time)
  let count = 0
  await clause({
    path: 'direct',
    connect: async () =>
      network.connect({ id: `p${++count}`, seat: `s${count}`, name: 'N', since: count, colour: 0 }),
    async until(condition) {
      if (!time.runUntil(condition, 1_000)) throw new Error('It never came true.')
    },
  })
})
