import { linesOf } from '../../teaching/lessons/code'
import type {
  Actor,
  Picture,
  Script,
  Showing,
  Stage,
  Teaching,
} from '../../teaching/lessons/lesson'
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

const textbook = linesOf('chat/textbook/causal-multicast')
const MULTICAST = textbook('function multicast(text: string): void {')
const CONDITIONS = textbook(
  'const deliverable =',
  'It is the next message from i',
  'and we have all i had',
)
const RELEASE = textbook('function deliverReady(): void {')

/** Delivers the author's message to one tab, and works out the two conditions as that tab does. */
async function arrival(
  { deliver, write }: Stage<Commands>,
  roles: Actor<Commands>[],
  author: Actor<Commands>,
  reader: Actor<Commands>,
): Promise<Showing> {
  const V = await reader.cohort.chat.vector()
  const [message] = await deliver(({ from, to }) => from === author.id && to === reader.id)
  const ts = (message?.body.ts ?? {}) as Vector
  const conditions = roles.map(({ id }, k) => {
    const [stamped = 0, own = 0] = [ts[id], V[id]]
    const holds = id === author.id ? stamped === own + 1 : stamped <= own
    const test = id === author.id ? `${stamped} = ${own} + 1` : `${stamped} ≤ ${own}`
    return { isAuthors: id === author.id, text: `entry ${k}: ${test} ${holds ? '✓' : '✕'}` }
  })
  const told = (isAuthors: boolean): string =>
    conditions.flatMap((one) => (one.isAuthors === isAuthors ? one.text : [])).join(', ')
  const isHeld = (await reader.cohort.chat.held()).some(({ text }) => text === message?.body.text)
  write(message?.receiveDot ?? '', isHeld ? 'holds' : 'delivers')
  return {
    working: [
      `ts = ${written(ts, roles)} meets V = ${written(V, roles)}`,
      `The next from its author? ${told(true)}`,
      `Nothing else missing? ${told(false)}`,
    ],
    code: CONDITIONS,
  }
}

const askAndReply =
  (causal: boolean): Script<Commands> =>
  async (stage) => {
    const { host, cast, hold, watch, beat, ending, turn, deliver, write, amongCast, check } = stage
    const roles = cast('the sender', 'the answerer', 'the reader')
    const [asker, answerer, reader] = roles
    await host.cohort.chat.setCausal(causal)
    await hold('chat')
    await watch({ ...screens(causal ? roles : undefined), draws: amongCast })
    await beat(
      causal
        ? `This time each tab keeps a list V, which counts the messages that it has shown from ${roles.map(({ name }) => name).join(', ')}. A message carries its author’s V.`
        : `Messages are shown as they arrive, and the link from ${asker.name} to ${reader.name} is slow.`,
    )
    await turn(asker, 'Ask your question')
    await asker.cohort.chat.send(QUESTION)
    await deliver(({ to }) => to !== reader.id)
    await beat(
      `The question reaches ${answerer.name}, but is still on its way to ${reader.name}.`,
      {
        code: causal ? MULTICAST : undefined,
      },
    )
    await turn(answerer, 'Send your reply')
    await answerer.cohort.chat.send(REPLY)
    const V = written(await reader.cohort.chat.vector(), roles)
    const replies = await deliver(({ from }) => from === answerer.id)
    const reply = replies.find(({ to }) => to === reader.id)
    write(reply?.receiveDot ?? '', causal ? 'holds' : 'shows')
    if (causal) {
      await beat(
        `The reply counts a message from ${asker.name} that ${reader.name} lacks, so it is held back.`,
        {
          working: [
            `the reply has ${written(reply?.body.ts as Vector, roles)}, and ${reader.name} only ${V}`,
          ],
          code: CONDITIONS,
        },
      )
    } else await beat(`The reply gets to ${reader.name} first, and is shown at once.`)
    for (const { receiveDot } of await deliver()) write(receiveDot, causal ? 'shows both' : 'shows')
    await check('causal-order', causal ? 'pass' : 'fail')
    const order = (await shown(reader)).filter((text) => text === QUESTION || text === REPLY)
    return ending(`${reader.name} read “${order.join('” and then “')}”`, {
      code: causal ? RELEASE : undefined,
    })
  }

/** The textbook's example, in which V = [0,2,2] meets ts = [1,3,0]. */
const heldVector: Script<Commands> = async (stage) => {
  const { cast, hold, watch, beat, ending, turn, deliver, write, amongCast } = stage
  const roles = cast('entry 0', 'entry 1', 'entry 2')
  const [p0, p1, p2] = roles
  const vectorAt = async ({ cohort }: Actor<Commands>): Promise<string> =>
    written(await cohort.chat.vector(), roles)
  await hold('chat')
  for (const text of ['one', 'two']) for (const { cohort } of [p1, p2]) await cohort.chat.send(text)
  await deliver(({ from }) => from === p1.id)
  await watch({ ...screens(roles), draws: amongCast })
  await beat(
    `Each V counts the messages delivered from ${p0.name}, ${p1.name} and ${p2.name}. So far all have 2 from ${p1.name}, and ${p2.name}’s own 2 have reached nobody else.`,
  )
  await turn(p1, 'Ask your question')
  await p1.cohort.chat.send(QUESTION)
  await beat(
    `To send, ${p1.name} adds one to its own entry, and stamps the question with its V: ts = ${await vectorAt(p1)}.`,
    { code: MULTICAST },
  )
  const expected = await arrival(stage, roles, p1, p0)
  await beat(
    `It is the next message from ${p1.name}, and ${p0.name} lacks nothing else. So ${p0.name} delivers it, and counts it: V = ${await vectorAt(p0)}.`,
    expected,
  )
  await turn(p0, 'Send your reply')
  await p0.cohort.chat.send(REPLY)
  await beat(`${p0.name} replies, so its own entry rises: ts = ${await vectorAt(p0)}.`, {
    code: MULTICAST,
  })
  await beat(
    `The reply gets to ${p2.name} first. Its author had seen a message from ${p1.name} that ${p2.name} lacks, so it is held.`,
    await arrival(stage, roles, p0, p2),
  )
  const before = await vectorAt(p2)
  for (const { to, receiveDot } of await deliver())
    write(receiveDot, to === p2.id ? 'delivers both' : '')
  const after = await vectorAt(p2)
  return ending(`The question arrives and is delivered, which frees the reply. Now V = ${after}.`, {
    working: [`${before} + one from ${p1.name} + one from ${p0.name} = ${after}`],
    code: RELEASE,
  })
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
        'A tab must not show (“deliver”) a message before those that its author had seen, and may “hold” it until then. So each tab keeps a vector V, whose entries count the messages delivered from tabs 0, 1 and 2. A message carries its author’s V as its stamp, ts.',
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
      practice: { kind: 'causal' },
    }),
    byHand,
  ],
}
