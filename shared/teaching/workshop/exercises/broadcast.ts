import * as v from 'valibot'
import { Label } from '../../../protocol/basics'
import { allDeliver, allOrNone, deliveredOnce, nothingInvented } from '../delivery-rules'
import { reliableBroadcast } from '../textbook/reliable-broadcast'
import { defineExercise } from './exercise'

export const broadcast = defineExercise({
  id: 'broadcast',
  title: 'Reliable broadcast',
  task: [
    'Cohort calls `broadcast(text)`. Every live node must then call `node.deliver(text)` once, the sender too. No two texts are the same.',
    'Any node may crash, and what it had in flight may be lost. Nobody is told. If one live node delivers a text, all the live nodes must.',
  ],
  starter: `export default function (node) {
  return {
    broadcast(text) {
      node.broadcast({ type: 'data', text })
      node.deliver(text)
    },

    onMessage(from, message) {
      // What if the sender crashed, and only this node got the message?
      node.deliver(message.text)
    },
  }
}
`,
  calls: {
    broadcast: {
      label: 'Broadcast',
      args: ['text'],
      answer: { output: 'deliver', due: 'everywhere' },
    },
  },
  outputs: { deliver: 'text' },
  crashes: 'node and messages',
  liveRules: [deliveredOnce],
  safety: [nothingInvented],
  progress: [allDeliver, allOrNone],
  search: {
    scene: 'Ada broadcasts, and she and Ben crash at some point',
    plan: ['0 broadcast', '0 crash', '1 crash'],
  },
  cost: { operation: 'One broadcast', plan: ['0 broadcast'], formula: 'n(n − 1)' },
  statedMessages: ["`{ type: 'data', text }` carries a text, from its sender or from anyone else."],
  messages: v.object({ type: v.literal('data'), text: Label }),
  textbookName: 'the textbook’s reliable broadcast',
  textbook(node) {
    const { broadcast, onMessage } = reliableBroadcast({
      ...node,
      deliver: (text) => node.output('deliver', text),
    })
    return { calls: { broadcast }, onMessage }
  },
})
