import * as v from 'valibot'
import { Count, Label, messageType, PeerId } from '../../protocol/basics'
import {
  allDeliver,
  deliveredOnce,
  nothingInvented,
  sameOrder,
} from '../../teaching/workshop/delivery-rules'
import { defineExercise } from '../../teaching/workshop/exercises/exercise'
import { totalOrderMulticast } from './textbook/total-order'

const Update = v.object({ text: Label, node: PeerId, lamport: Count })

export const totalOrder = defineExercise({
  id: 'total-order',
  title: 'Total order',
  lab: 'account',
  task: [
    'Cohort calls `multicast(text)`, often at several nodes at once. Every node must call `node.deliver(text)` once for each text, its own too. No two texts are the same.',
    'All nodes must deliver in the same order. Any order will do. Nobody crashes.',
  ],
  starter: `export default function (node) {
  let time = 0 // a Lamport clock

  return {
    multicast(text) {
      const update = { text, node: node.id, lamport: ++time }
      node.broadcast({ type: 'update', update })
      node.deliver(text)
    },

    onMessage(from, message) {
      // An update with an earlier stamp may still be on its way.
      if (message.type === 'update') node.deliver(message.update.text)
    },
  }
}
`,
  calls: {
    multicast: {
      label: 'Multicast',
      args: ['text'],
      answer: { output: 'deliver', due: 'everywhere' },
    },
  },
  outputs: { deliver: 'text' },
  liveRules: [sameOrder, deliveredOnce],
  safety: [nothingInvented],
  progress: [allDeliver],
  search: { scene: 'Ben and Cleo each multicast', plan: ['1 multicast', '2 multicast'] },
  cost: { operation: 'One multicast', plan: ['1 multicast'], formula: 'n(n − 1)' },
  statedMessages: [
    "`{ type: 'update', update: { text, node, lamport } }` goes from the sender, `node`, to all the others. Updates are delivered in order of `lamport`, and then of `node`.",
    "`{ type: 'ack', lamport, of: [name] }` goes from each receiver to all the others. `lamport` is the receiver’s clock, and `name` is `update.lamport + '.' + update.node`.",
  ],
  messages: v.variant('type', [
    messageType('update', { update: Update }),
    messageType('ack', { lamport: Count, of: v.array(Label) }),
  ]),
  textbookName: 'the textbook’s totally ordered multicast',
  textbook(node) {
    const { multicast, onMessage } = totalOrderMulticast<v.InferOutput<typeof Update>>({
      ...node,
      deliver: ({ text }) => node.output('deliver', text),
    })
    const isName = (name: string): boolean =>
      node.members.includes(/^\d+\.(.*)/.exec(name)?.[1] ?? '')
    return {
      calls: { multicast: (text) => multicast({ text }) },
      onMessage,
      ignores: (_from, message) =>
        message.type === 'ack' && !message.of.some(isName)
          ? "an update’s name must be update.lamport + '.' + update.node"
          : undefined,
    }
  },
})
