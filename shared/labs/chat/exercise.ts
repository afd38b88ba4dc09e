import { entry, Vector } from '../../helpers/vector'
import { Label, messageType } from '../../protocol/basics'
import {
  allDeliver,
  causalOrder,
  deliveredOnce,
  nothingInvented,
} from '../../teaching/workshop/delivery-rules'
import { defineExercise } from '../../teaching/workshop/exercises/exercise'
import { causalMulticast } from './textbook/causal-multicast'

export const causal = defineExercise({
  id: 'causal',
  title: 'Causal delivery',
  lab: 'chat',
  task: [
    'Cohort calls `multicast(text)`. Every node must then call `node.deliver(text)` once, the sender too. No two texts are the same.',
    'A text must be delivered after every text that its sender had sent or delivered before. Nobody crashes.',
  ],
  starter: `export default function (node) {
  return {
    multicast(text) {
      node.broadcast({ type: 'chat', text, ts: {} })
      node.deliver(text)
    },

    onMessage(from, message) {
      // This may be an answer to a message that has not come yet.
      node.deliver(message.text)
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
  liveRules: [causalOrder, deliveredOnce],
  safety: [nothingInvented],
  progress: [allDeliver],
  search: {
    scene: 'Ada multicasts twice, and Ben once',
    plan: ['0 multicast', '0 multicast', '1 multicast'],
  },
  cost: { operation: 'One multicast', plan: ['0 multicast'], formula: 'n − 1' },
  statedMessages: [
    "`{ type: 'chat', text, ts }` goes from the sender to all the others. `ts[id]` counts the texts from `id` that the sender has delivered, this one included. A missing entry is 0.",
  ],
  messages: messageType('chat', { text: Label, ts: Vector }),
  textbookName: 'the textbook’s causal multicast',
  textbook(node) {
    const { V, multicast, onMessage } = causalMulticast({
      ...node,
      deliver: (text) => node.output('deliver', text),
    })
    return {
      calls: { multicast },
      onMessage,
      ignores: (from, { ts }) =>
        entry(ts, from) > entry(V, from)
          ? undefined
          : `ts must count this text too, so its sender’s entry must be over ${entry(V, from)}`,
    }
  },
})
