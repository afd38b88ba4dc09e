import { groupBy } from '../../helpers/collections'
import type { Random } from '../../helpers/random'
import { entry, type Vector } from '../../helpers/vector'
import type { PeerId } from '../../protocol/basics'
import { byHandOutcome, chanceOf, table, type ClassMistake } from '../../teaching/lessons/by-hand'
import type { Consequence } from '../../teaching/lessons/findings'
import type { Actor, Picture, Script, Stage } from '../../teaching/lessons/lesson'
import { byHandLesson } from '../../teaching/lessons/one-act'
import { MISTAKES } from './by-hand'
import type { ChatCommands } from './commands'
import { NAMES, QUESTION, REPLY } from './conversation'

type Commands = { chat: ChatCommands }

const MOST_EARLIER = 6

/** Which of the two messages the tab has shown, in order. */
const shownAt = async ({ cohort }: Actor<Commands>): Promise<string[]> =>
  (await cohort.chat.messages()).flatMap(({ text }) => NAMES.get(text) ?? [])

/** The readers whom the question reaches late. The first always is one, and the second never. */
function slowAmong(readers: Actor<Commands>[], chance?: Random): PeerId[] {
  const isSlow = (index: number): boolean =>
    chance && index > 1 ? chance.chance(0.6) : index % 3 !== 1
  return readers.filter((_, index) => isSlow(index)).map(({ id }) => id)
}

function follow({ mistake, subject }: ClassMistake, shown: string[] = []): Consequence {
  const message = NAMES.get(subject) ?? 'message'
  if (mistake === MISTAKES.early)
    return shown[0] === 'reply'
      ? {
          harm: 'wrong',
          cameOfIt: 'This node showed the reply before the question that it answers.',
        }
      : {
          harm: 'none',
          cameOfIt: 'This node had already shown the question, so it read the two in order.',
        }
  return shown.includes(message)
    ? {
        harm: 'none',
        cameOfIt: `The ${message} was only late. It was delivered when the node next looked at what it held.`,
      }
    : {
        harm: 'stuck',
        cameOfIt: `When the lesson ended, this node still had not shown the ${message}. It looks at what it holds only when another message comes.`,
      }
}

function picture(
  { tabs, amongCast }: Stage<Commands>,
  authors: Actor<Commands>[],
): Picture<Commands> {
  const written = (vector: Vector): string => `[${authors.map(({ id }) => entry(vector, id))}]`
  const stateOf = async (tab: Actor<Commands>): Promise<string[]> => [
    (await shownAt(tab)).join(', then ') || 'neither',
    written(await tab.cohort.chat.vector()),
  ]
  return {
    draws: amongCast,
    label: ({ body: { text, ts } }) => `${NAMES.get(String(text))} ${written(ts as Vector)}`,
    async pictures() {
      const alike = groupBy(await Promise.all(tabs.map(stateOf)), String).values()
      const rows = [...alike].map((states) => [...(states[0] ?? []), states.length])
      return [table('V = [sender, answerer]', ['Has shown', 'V', 'Nodes'], rows)]
    },
  }
}

const play: Script<Commands> = async (stage) => {
  const { tabs, cast, hold, watch, beat, turn, offer, deliver } = stage
  const [asker, answerer] = cast('the sender', 'the answerer', 'a reader')
  const chance = chanceOf(stage)
  const slow = slowAmong(tabs.slice(2), chance)
  await hold('chat')
  if (chance) {
    for (const { cohort } of [asker, answerer]) {
      for (let left = chance.integer(1, MOST_EARLIER); left > 0; left--)
        await cohort.chat.send('An earlier message')
      // So every vector has the sender's entry first, as the wall writes it.
      await deliver()
    }
  }
  await watch(picture(stage, [asker, answerer]))
  await beat(
    'Each message will appear on your screen, and you say whether to deliver it or hold it.',
  )
  await turn(asker, 'Ask your question')
  await asker.cohort.chat.send(QUESTION)
  await offer(({ to }) => !slow.includes(to))
  await beat('The question has reached only some of you, because some links are slow.')
  await turn(answerer, 'Send your reply')
  await answerer.cohort.chat.send(REPLY)
  await offer(({ from }) => from === answerer.id)
  await beat('The reply has reached everyone, with or without the question.')
  await offer()
  const shown = new Map(
    await Promise.all(tabs.map(async (tab) => [tab.id, await shownAt(tab)] as const)),
  )
  return byHandOutcome(stage, 'The late question has arrived', (mistake) =>
    follow(mistake, shown.get(mistake.by)),
  )
}

export const byHand = byHandLesson({
  title: 'Deliver or hold?',
  problem:
    'You are the algorithm. Your vector V counts the messages that you have delivered from each author, and a message’s stamp ts is its author’s vector. Deliver a message from i only if ts[i] = V[i] + 1, and ts[k] ≤ V[k] for every other k. If not, hold it.',
  act: 'Causal delivery by hand',
  why: 'One tab that delivers too early is enough to break causal order.',
  play,
})
