// A student plays Ricart–Agrawala. A copy of the textbook file marks the choices, and the
// student's choice is carried out even if it is wrong.

import type { PeerId } from '../../protocol/basics'
import type { Decision } from '../../runtime/decision'
import type { MutexMessage } from './messages'
import type { MutexNode } from './textbook/mutex-node'
import { ricartAgrawala, type RicartAgrawala } from './textbook/ricart-agrawala'

export const MISTAKES = {
  repliedWhileHolding: 'Replied while holding the lock',
  repliedToLater: 'Replied to a later stamp than its own',
  deferredEarlier: 'Deferred an earlier stamp than its own',
  deferredWhileIdle: 'Deferred without wanting the lock',
}

export function replyOrDefer(
  node: MutexNode<MutexMessage> & { nameOf(id: PeerId): string },
  { state, advanceClock, defer }: RicartAgrawala,
  from: PeerId,
  stamp: number,
): Decision {
  let replies = false
  const trial = ricartAgrawala({ ...node, send: () => (replies = true) }, state)
  trial.onMessage(from, { type: 'ask', stamp })

  const waiting = state.status === 'waiting'
  const tie = waiting && state.stamp === stamp
  const reasons = {
    released: 'You do not want the lock, so you have no reason to keep anyone waiting.',
    holding: 'You hold the lock, so the reply must wait until you leave.',
    waiting: `You are waiting too, and ${replies ? 'its' : 'your'} request is the earlier: ${tie ? 'the stamps are equal, and the lower id wins' : `${Math.min(stamp, state.stamp)} comes before ${Math.max(stamp, state.stamp)}`}.`,
  }
  const choice = (
    label: string,
    mistake: string,
    act: () => void,
  ): Decision['choices'][number] => ({
    label,
    mistake,
    act() {
      advanceClock(trial.state.clock)
      act()
    },
  })
  return {
    question: `${node.nameOf(from)} asks for the lock. Do you reply now, or defer?`,
    facts: [
      ['Your state', state.status],
      ['Your stamp', waiting ? String(state.stamp) : 'none'],
      ['Its stamp', String(stamp)],
      ...(tie ? [['Lower id', node.id < from ? 'yours' : 'its']] : []),
    ],
    choices: [
      choice('Reply now', waiting ? MISTAKES.repliedToLater : MISTAKES.repliedWhileHolding, () =>
        node.send(from, { type: 'reply', stamp }),
      ),
      choice(
        'Defer the reply',
        waiting ? MISTAKES.deferredEarlier : MISTAKES.deferredWhileIdle,
        () => defer(from, stamp),
      ),
    ],
    right: replies ? 0 : 1,
    why: reasons[state.status],
    subject: from,
  }
}
