import type { Actor, Picture, Script, Teaching } from '../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../teaching/lessons/one-act'
import type { Vector } from '../../helpers/vector'
import type { ChatCommands } from './commands'
import { byHand } from './by-hand-lesson'

type Commands = { chat: ChatCommands }

const QUESTION = 'Is the exam on Friday?'
const REPLY = 'No, on Monday.'
const NAMES = new Map([
  [QUESTION, 'question'],
  [REPLY, 'reply'],
])

const shown = async ({ cohort }: Actor<Commands>): Promise<string[]> =>
  (await cohort.chat.messages()).map(({ text }) => text)
const named = (texts: string[]): string =>
  texts.flatMap((text) => NAMES.get(text) ?? []).join('\n') || 'nothing'
const written = (vector: Vector, cast: Actor<Commands>[]): string =>
  `[${cast.map(({ id }) => vector[id] ?? 0).join(',')}]`

/** Each tab's screen. With `authors`, also its vector, which has an entry for each of them. */
const screens = (authors?: Actor<Commands>[]): Picture<Commands> => ({
  async state(tab): Promise<Record<string, string>> {
    const { chat } = tab.cohort
    const texts = (await shown(tab)).filter((text) => NAMES.has(text))
    if (!authors) return { Shows: texts.map((text) => `“${text}”`).join('\n') || 'nothing' }
    const held = (await chat.held()).map(({ text }) => text)
    return { V: written(await chat.vector(), authors), Shows: named(texts), Holds: named(held) }
  },
  label: ({ body: { text, ts } }) =>
    `${NAMES.get(String(text)) ?? 'chat'} ${ts && authors ? written(ts as Vector, authors) : ''}`.trim(),
})

const askAndReply =
  (causal: boolean): Script<Commands> =>
  async ({ host, cast, hold, watch, beat, turn, deliver, check }) => {
    const roles = cast('the sender', 'the answerer', 'the reader')
    const [asker, answerer, reader] = roles
    await host.cohort.chat.setCausal(causal)
    await hold('chat')
    await watch(screens(causal ? roles : undefined))
    await beat(
      causal
        ? 'This time each message carries a vector, which counts what its author had seen.'
        : `Messages are shown as they arrive, and the link from ${asker.name} to ${reader.name} is slow.`,
    )
    await turn(asker, 'Ask your question')
    await asker.cohort.chat.send(QUESTION)
    await deliver(({ to }) => to !== reader.id)
    await beat(`The question reaches ${answerer.name}, but is still on its way to ${reader.name}.`)
    await turn(answerer, 'Send your reply')
    await answerer.cohort.chat.send(REPLY)
    await deliver(({ from }) => from === answerer.id)
    await beat(
      causal
        ? `The reply counts a message that ${reader.name} lacks, so it is held back.`
        : `The reply gets to ${reader.name} first, and is shown at once.`,
    )
    await deliver()
    await check('causal-order', causal ? 'pass' : 'fail')
    const order = (await shown(reader)).filter((text) => text === QUESTION || text === REPLY)
    return `${reader.name} read “${order.join('” and then “')}”`
  }

/** The textbook's example, in which V = [0,2,2] meets ts = [1,3,0]. */
const heldVector: Script<Commands> = async ({ cast, hold, watch, beat, turn, deliver }) => {
  const roles = cast('entry 0', 'entry 1', 'entry 2')
  const [p0, p1, p2] = roles
  const vectorAt = async ({ cohort }: Actor<Commands>): Promise<string> =>
    written(await cohort.chat.vector(), roles)
  await hold('chat')
  for (const text of ['one', 'two']) for (const { cohort } of [p1, p2]) await cohort.chat.send(text)
  await deliver(({ from }) => from === p1.id)
  await watch(screens(roles))
  await beat('Each tab’s vector V counts the messages that it has delivered from each author.')
  await turn(p1, 'Ask your question')
  await p1.cohort.chat.send(QUESTION)
  await deliver(({ to }) => to !== p2.id)
  await beat(
    `${p1.name}’s third message is the next one that ${p0.name} expects, so it is delivered.`,
  )
  await turn(p0, 'Send your reply')
  await p0.cohort.chat.send(REPLY)
  await beat(`${p0.name} replies, and stamps the reply with V: ts = ${await vectorAt(p0)}.`)
  await deliver(({ from }) => from === p0.id)
  await beat(
    `${p2.name} has V = ${await vectorAt(p2)}, which lacks ${p1.name}’s third message, so the reply is held.`,
  )
  await deliver()
  return `${p1.name}'s third message arrives, both are delivered, and V = ${await vectorAt(p2)}.`
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ chat }) => chat.setCausal(true),
  examples: [
    {
      id: 'held-vector',
      title: 'V = [0,2,2] meets ts = [1,3,0]',
      tabs: 3,
      play: heldVector,
      shows: 'V = [1,3,2]',
    },
  ],
  lessons: [
    {
      id: 'overtaking',
      title: 'A question, a reply and a slow link',
      kind: 'experiment',
      tabs: 3,
      problem:
        'A question and its reply come from different tabs, so they travel on different links. Each link keeps its own order, but nothing orders one link against another.',
      question: {
        text: 'One link is slow, and messages are shown as they arrive. What does the tab at its far end see?',
        answers: {
          'The question, then the reply':
            'Being sent first is no promise of arriving first, except on one link.',
          'The reply, then the question': null,
          'Only the reply': 'A slow link delays a message, but does not lose it.',
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'A slow link, with no ordering',
          why: 'The reply took two fast links while the question was still on the slow one.',
          play: askAndReply(false),
        },
        {
          id: 'cure',
          title: 'Again, with vector clocks',
          why: "The reply's vector counts the question, so the reader knows that one is missing and waits for it.",
          play: askAndReply(true),
        },
      ],
    },
    walkThroughLesson({
      id: 'causal',
      title: 'How causal delivery works',
      tabs: 3,
      problem:
        'A tab must not show a message before those that its author had seen. It has to tell that from the message alone.',
      question: {
        text: 'Your vector is V = [0,2,2]. A message from tab 0 arrives with ts = [1,3,0]. What do you do?',
        answers: {
          'Deliver it, since it is the next one from tab 0':
            'That is only the first condition. Its author had also seen a message from tab 1 that you lack.',
          'Hold it for a message from tab 1': null,
          'Hold it, since its last entry is behind yours':
            'You may know more than its author did. Only knowing less is a reason to wait.',
        },
      },
      act: 'Causal delivery',
      why: 'A message from i is delivered when ts[i] = V[i] + 1, and ts[k] ≤ V[k] for every other k.',
      play: heldVector,
    }),
    byHand,
  ],
}
