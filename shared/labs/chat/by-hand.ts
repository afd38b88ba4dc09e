// A student plays causal delivery. A copy of the textbook file marks the choices, and the student's
// choice is carried out even if it is wrong.

import { entry, type Vector } from '../../helpers/vector'
import type { PeerId } from '../../protocol/basics'
import type { Decision } from '../../runtime/decision'
import type { RoomNode } from '../../runtime/algorithm'
import type { Post } from './history'
import { causalMulticast, type CausalNode } from './textbook/causal-multicast'

export const MISTAKES = {
  early: 'Delivered a message while an earlier one was missing',
  held: 'Held a message though nothing was missing',
}

export function deliverOrHold(
  node: Omit<CausalNode, 'deliver'> & Pick<RoomNode<never>, 'nameOf'>,
  V: Vector,
  { author, text, ts }: Post,
  acts: { deliver(): void; hold(): void },
): Decision {
  let delivered = false
  const trial = causalMulticast({ ...node, deliver: () => (delivered = true) }, V)
  trial.onMessage(author, { type: 'chat', text, ts })

  const authors = Object.keys({ ...V, ...ts })
  const missing = authors.find((k) => entry(ts, k) > entry(V, k) + (k === author ? 1 : 0))
  const told = (nameOf: (id: PeerId) => string): Pick<Decision, 'facts' | 'why'> => ({
    facts: [
      ['Author', ...authors.map(nameOf)],
      ['Its stamp ts', ...authors.map((k) => String(entry(ts, k)))],
      ['Your vector V', ...authors.map((k) => String(entry(V, k)))],
    ],
    why: missing
      ? `Its stamp has ${entry(ts, missing)} for ${nameOf(missing)} and your vector has ${entry(V, missing)}, so a message that came before it is missing.`
      : `It is the next message from ${nameOf(author)}, and you have everything that ${nameOf(author)} had seen.`,
  })
  return {
    question: `“${text}” has arrived from ${node.nameOf(author)}. Do you deliver it, or hold it?`,
    choices: [
      { label: 'Deliver it', mistake: MISTAKES.early, act: acts.deliver },
      { label: 'Hold it', mistake: MISTAKES.held, act: acts.hold },
    ],
    right: delivered ? 0 : 1,
    subject: text,
    ...told(node.nameOf),
    unnamed: told((id) => (id === author ? 'its author' : 'the other author')),
  }
}
