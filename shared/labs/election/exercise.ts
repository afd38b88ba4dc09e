import * as v from 'valibot'
import type { PeerId } from '../../protocol/basics'
import { allAgree, highestWins, oneWinner, winnerTookPart } from './exercise-rules'
import { defineExercise } from '../../teaching/workshop/exercises/exercise'
import { bully } from './textbook/bully'

export const election = defineExercise({
  id: 'election',
  title: 'Election',
  lab: 'election',
  task: [
    'Cohort calls `start()` at one or more nodes. Every live node must then call `node.elected(id)` with the highest live id. `node.members` is in rising order.',
    'Nodes may crash before or during the election, and nobody is told. A message takes at most 100 ms, so `node.after` can detect silence. Never name a node while a higher one is alive. If the winner crashes, you may name another.',
  ],
  starter: `export default function (node) {
  return {
    start() {
      // Is there a higher node that is still alive?
      node.broadcast({ type: 'coordinator' })
      node.elected(node.id)
    },

    onMessage(from, message) {
      if (message.type === 'coordinator') node.elected(from)
    },
  }
}
`,
  calls: {
    start: { label: 'Start an election', answer: { output: 'elected', due: 'once everywhere' } },
  },
  outputs: { elected: 'member' },
  delayBoundMs: 100,
  crashes: 'node',
  liveRules: [oneWinner],
  safety: [highestWins, winnerTookPart],
  progress: [allAgree],
  search: { scene: 'Ada starts, and Cleo crashes at some point', plan: ['0 start', '2 crash'] },
  cost: {
    operation: 'One election, begun by the lowest with the highest dead',
    plan: ['4 crash', '0 start'],
    formula: 'of the order of n²',
  },
  statedMessages: [
    "`{ type: 'election' }` challenges a higher node.",
    "`{ type: 'ok' }` answers a challenge. The textbook waits 500 ms for it.",
    "`{ type: 'coordinator' }` says that its sender has won.",
  ],
  messages: v.object({ type: v.picklist(['election', 'ok', 'coordinator']) }),
  textbookName: 'the textbook’s bully election',
  // The textbook file is one election. A node's weight is its place in the list, so none is sent.
  textbook(node) {
    const weightOf = (id: PeerId): number => node.members.indexOf(id)
    const fresh = (): ReturnType<typeof bully> =>
      bully({
        ...node,
        weightOf,
        send: (to, { type }) => node.send(to, { type }),
        elected: ({ id }) => node.output('elected', id),
        startAgain: () => (current = fresh()).start(),
      })
    let current = fresh()
    return {
      calls: {
        start() {
          if (current.state.phase === 'over') current = fresh()
          if (current.state.phase === 'idle') current.start()
        },
      },
      onMessage(from, { type }) {
        if (type === 'election' && current.state.phase === 'over') current = fresh()
        current.onMessage(from, { type, weight: weightOf(from) })
      },
    }
  },
})
