import * as v from 'valibot'
import { Count } from '../../protocol/basics'
import { allEnter, oneAtATime, onlyWhenAsked } from './exercise-rules'
import { defineExercise } from '../../teaching/workshop/exercises/exercise'
import { ricartAgrawala } from './textbook/ricart-agrawala'

export const mutex = defineExercise({
  id: 'mutex',
  title: 'Mutual exclusion',
  lab: 'lock',
  task: [
    'Cohort calls `request()`. Call `node.enter()` when this node may go into the critical section. Some time after that, Cohort calls `release()`, and it may then ask again.',
    'At most one node may be inside at a time, and every request must be granted in the end. Nobody crashes. The requests stop at some point, so the tests cannot see starvation.',
  ],
  starter: `export default function (node) {
  let missing = 0 // how many replies we still need

  return {
    request() {
      missing = node.others.length
      node.broadcast({ type: 'ask', stamp: 0 })
    },

    release() {},

    onMessage(from, { type, stamp }) {
      // Should we always reply at once?
      if (type === 'ask') node.send(from, { type: 'reply', stamp })
      else if (--missing === 0) node.enter()
    },
  }
}
`,
  calls: {
    request: {
      label: 'Request',
      allowed: (last) => last === undefined || last === 'release',
      answer: { output: 'enter', due: 'here' },
    },
    release: { label: 'Release', allowed: (last) => last === 'enter', owed: true },
  },
  outputs: { enter: 'nothing' },
  liveRules: [oneAtATime],
  safety: [onlyWhenAsked],
  progress: [allEnter],
  search: { scene: 'Ben asks twice, and Cleo once', plan: ['1 request', '1 request', '2 request'] },
  cost: { operation: 'One entry and exit', plan: ['1 request'], formula: '2(n − 1)' },
  statedMessages: [
    "`{ type: 'ask', stamp }` goes to all the others. `stamp` is a Lamport time. The lower stamp goes first, and in a tie the lower id.",
    "`{ type: 'reply', stamp }` gives permission, and repeats the stamp of the request.",
  ],
  messages: v.object({ type: v.picklist(['ask', 'reply']), stamp: Count }),
  textbookName: 'the textbook’s Ricart–Agrawala',
  textbook(node) {
    const { state, request, release, onMessage } = ricartAgrawala({
      ...node,
      enter: () => node.output('enter'),
    })
    return {
      calls: { request, release },
      onMessage,
      ignores(_from, { type, stamp }) {
        if (type === 'ask') return undefined
        if (state.status !== 'waiting') return 'no request is waiting for a reply'
        if (stamp === state.stamp) return undefined
        return `a reply must repeat the stamp of the request, which was ${state.stamp}`
      },
    }
  },
})
