// A student plays the bully. A copy of the textbook file marks the choices, and the student's
// choice is carried out even if it is wrong.

import type { PeerId } from '../../protocol/basics'
import type { RoomNode } from '../../runtime/algorithm'
import type { Decision } from '../../runtime/decision'
import { fixedMembers } from '../../runtime/fixed-members'
import { bully, type BullyMessage } from './textbook/bully'

export interface Challenge {
  from: PeerId
  weight: number
  ownWeight: number
  /** Whether this node has held its own election in this round, or knows who won it. */
  hasStood: boolean
}

export const MISTAKES = {
  silent: 'Stayed silent to a lighter challenger',
  noElection: 'Answered OK, but held no election',
  secondElection: 'Held a second election',
  okToHeavier: 'Answered OK to a heavier challenger',
}

export function answerOrNot(
  node: RoomNode<never>,
  { from, weight, ownWeight, hasStood }: Challenge,
  answer: (ok: boolean, stand: boolean) => void,
): Decision {
  let ok = false
  const nothing = (): void => undefined
  const trial = bully(
    {
      ...fixedMembers<BullyMessage>(node, (_, { type }) => (ok ||= type === 'ok')),
      after: () => nothing,
      weightOf: () => ownWeight,
      elected: nothing,
      startAgain: nothing,
    },
    false,
    hasStood,
  )
  trial.onMessage(from, { type: 'election', weight })
  const right = !ok ? 2 : hasStood || trial.state.phase === 'idle' ? 1 : 0

  return {
    question: `${node.nameOf(from)} sends you ELECTION. What do you do?`,
    facts: [
      ['Its weight', String(weight)],
      ['Your weight', String(ownWeight)],
      ...(weight === ownWeight ? [['Wins a tie', ok ? 'your id' : 'its id']] : []),
      ['Your own election', hasStood ? 'held already' : 'not held yet'],
    ],
    choices: [
      {
        label: 'Answer OK, and hold my own election',
        mistake: ok ? MISTAKES.secondElection : MISTAKES.okToHeavier,
        act: () => answer(true, true),
      },
      {
        label: 'Answer OK, and no more',
        mistake: ok ? MISTAKES.noElection : MISTAKES.okToHeavier,
        act: () => answer(true, false),
      },
      { label: 'Stay silent', mistake: MISTAKES.silent, act: () => answer(false, false) },
    ],
    right,
    subject: from,
    why: !ok
      ? 'The challenger is heavier than you, so you have no say.'
      : hasStood
        ? 'You are heavier, so the challenger must stand down. One election of your own is enough.'
        : 'You are heavier, so the challenger must stand down. Unless you then take over, nobody wins.',
  }
}
