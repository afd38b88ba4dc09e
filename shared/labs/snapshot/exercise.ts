import * as v from 'valibot'
import { Label, messageType } from '../../protocol/basics'
import { deliveredOnce } from '../../teaching/workshop/delivery-rules'
import {
  coinsArrive,
  countedOnce,
  onlyWhatHappened,
  recordsOnce,
  snapshotCompletes,
} from './exercise-rules'
import { defineExercise } from '../../teaching/workshop/exercises/exercise'
import { chandyLamport } from './textbook/chandy-lamport'

export const snapshot = defineExercise({
  id: 'snapshot',
  title: 'Consistent snapshot',
  lab: 'snapshot',
  task: [
    'Nodes pay each other coins, each with a name of its own. Cohort calls `pay(to, coin)`, and that node must call `node.deliver(coin)`. A coin has left its payer as soon as `pay` is called.',
    'Cohort calls `snapshot()` at one or more nodes, all for the same snapshot. Every node must then call `node.record()` once, which notes the coins that it has. Call `node.inFlight(coin)` for each coin that was paid before its sender recorded, and delivered after its receiver did. Every coin must be counted exactly once. Nobody crashes.',
  ],
  starter: `export default function (node) {
  let recorded = false

  function record() {
    if (recorded) return
    recorded = true
    node.record()
    node.broadcast({ type: 'marker' })
  }

  return {
    snapshot: record,

    pay(to, coin) {
      node.send(to, { type: 'coin', coin })
    },

    onMessage(from, message) {
      if (message.type === 'marker') record()
      // Was this coin on its way when the snapshot was taken?
      else node.deliver(message.coin)
    },
  }
}
`,
  calls: {
    pay: { label: 'Pay a coin', args: ['member', 'text'] },
    snapshot: { label: 'Take the snapshot', answer: { output: 'record', due: 'once everywhere' } },
  },
  outputs: { deliver: 'text', record: 'nothing', inFlight: 'text' },
  liveRules: [countedOnce, recordsOnce, deliveredOnce],
  safety: [onlyWhatHappened],
  progress: [coinsArrive, snapshotCompletes],
  search: {
    scene: 'Ada takes a snapshot and pays Ben, and Ben pays Cleo',
    plan: ['0 snapshot', '0 pay 1', '1 pay 2'],
  },
  cost: { operation: 'One snapshot', plan: ['0 snapshot'], formula: 'n(n − 1)' },
  statedMessages: [
    "`{ type: 'coin', coin }` is a payment.",
    "`{ type: 'marker' }` goes to all the others, right after its sender has recorded.",
  ],
  messages: v.variant('type', [messageType('coin', { coin: Label }), messageType('marker', {})]),
  textbookName: 'the textbook’s Chandy–Lamport',
  // There is one snapshot, and each node reports its own part, as if it were the initiator.
  textbook(node) {
    const id = { initiator: node.id, number: 1 }
    let recorded = false
    const markers = chandyLamport<unknown, string>({
      ...node,
      send: () => undefined,
      broadcast: () => node.broadcast({ type: 'marker' }),
      recordState() {
        recorded = true
        node.output('record')
      },
      collect(_from, _number, { channels }) {
        for (const coin of Object.values(channels).flat()) node.output('inFlight', coin)
      },
    })
    return {
      calls: {
        pay: (to, coin) => node.send(to, { type: 'coin', coin }),
        snapshot: () => recorded || markers.start(id.number),
      },
      onMessage(from, message) {
        if (message.type === 'marker') return markers.onMessage(from, { type: 'marker', id })
        markers.onApplicationMessage(from, message.coin)
        node.output('deliver', message.coin)
      },
    }
  },
})
