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
import { NAMES, QUESTION, REPLY } from './conversation'
import { byHand } from './by-hand-lesson'

type Commands = { chat: ChatCommands }

const shown = async ({ cohort }: Actor<Commands>): Promise<string[]> =>
  (await cohort.chat.messages()).map(({ text }) => text)
const named = (texts: string[]): string =>
  texts.flatMap((text) => NAMES.get(text) ?? []).join('\n') || 'nothing'
const written = (vector: Vector, cast: Actor<Commands>[]): string =>
  `[${cast.map(({ id }) => vector[id] ?? 0).join(',')}]`

/** Each tab's screen. With `authors`, also its vector, which has an entry for each of them. */
const screens = (authors?: Actor<Commands>[], heading = 'Shows'): Picture<Commands> => ({
  async state(tab): Promise<Record<string, string>> {
    const { chat } = tab.cohort
    const texts = (await shown(tab)).filter((text) => NAMES.has(text))
    if (!authors) return { Shows: texts.map((text) => `“${text}”`).join('\n') || 'nothing' }
    const held = (await chat.held()).map(({ text }) => text)
    return { V: written(await chat.vector(), authors), [heading]: named(texts), Holds: named(held) }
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

const onlyReaders = ({ tabs }: Stage<Commands>, authors: Actor<Commands>[]): string[] =>
  tabs.length > authors.length ? ['the other tabs only read, so V leaves them out'] : []

const ENTRIES = ['first', 'second', 'third'] as const

/** The two conditions of delivery, entry by entry, with the numbers put in. */
function conditions(ts: Vector, V: Vector, author: string, roles: Actor<Commands>[]): string[] {
  const tests = roles.map(({ id }, k) => {
    const [stamped = 0, own = 0] = [ts[id], V[id]]
    const holds = id === author ? stamped === own + 1 : stamped <= own
    const test = id === author ? `${stamped} = ${own} + 1` : `${stamped} ≤ ${own}`
    return `${ENTRIES[k]} entry ${test} ${holds ? '✓' : '✕'}`
  })
  const isAuthors = (_: string, k: number): boolean => roles[k]?.id === author
  return [
    `The next from its author? ${tests.filter(isAuthors).join(', ')}`,
    `Nothing else missing? ${tests.filter((test, k) => !isAuthors(test, k)).join(', ')}`,
  ]
}

/** Delivers the author's message to one tab, and works out the conditions as that tab does. */
async function arrival(
  { deliver, write }: Stage<Commands>,
  roles: Actor<Commands>[],
  author: Actor<Commands>,
  reader: Actor<Commands>,
): Promise<Showing> {
  const V = await reader.cohort.chat.vector()
  const [message] = await deliver(({ from, to }) => from === author.id && to === reader.id)
  const ts = (message?.body.ts ?? {}) as Vector
  const isHeld = (await reader.cohort.chat.held()).some(({ text }) => text === message?.body.text)
  write(message?.receiveDot ?? '', isHeld ? 'holds' : 'delivers')
  return {
    working: [
      `ts = ${written(ts, roles)} meets V = ${written(V, roles)}`,
      ...conditions(ts, V, author.id, roles),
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
        ? `This time each tab keeps a vector V, a list that counts the messages that it has shown from ${roles.map(({ name }) => name).join(', ')}. An author counts its new message too, and sends V along.`
        : `Messages are shown as they arrive, and the link from ${asker.name} to ${reader.name} is slow.`,
      { working: causal ? onlyReaders(stage, roles) : [] },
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
            'a message may be ahead by one in its author’s entry, which is itself, but in no other',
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
  const { cast, hold, watch, beat, ending, turn, deliver, sent, write, amongCast } = stage
  const roles = cast('first entry', 'second entry', 'third entry')
  const [p0, p1, p2] = roles
  const vectorAt = async ({ cohort }: Actor<Commands>): Promise<string> =>
    written(await cohort.chat.vector(), roles)
  await hold('chat')
  for (const text of ['one', 'two']) for (const { cohort } of [p1, p2]) await cohort.chat.send(text)
  await deliver(({ from }) => from === p1.id)
  await watch({ ...screens(roles, 'Newly shown'), draws: amongCast })
  await beat(
    `Each V counts the messages delivered from ${p0.name}, ${p1.name} and ${p2.name}. Earlier, ${p1.name} sent 2 that all have, and ${p2.name} sent 2 that nobody else has yet.`,
    {
      working: onlyReaders(stage, roles),
    },
  )
  await turn(p1, 'Ask your question')
  await p1.cohort.chat.send(QUESTION)
  await beat(
    `To send, ${p1.name} adds one to its own entry, and stamps the question with its V: ts = ${await vectorAt(p1)}.`,
    { code: MULTICAST },
  )
  const expected = await arrival(stage, roles, p1, p0)
  await beat(
    `It is the next message from ${p1.name}, and ${p0.name} lacks nothing else. So ${p0.name} delivers it, and raises only that entry: V = ${await vectorAt(p0)}.`,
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
  const before = await p2.cohort.chat.vector()
  const [question] = await deliver(({ from, to }) => from === p1.id && to === p2.id)
  const [reply] = await sent(({ from }) => from === p0.id)
  write(question?.receiveDot ?? '', 'delivers both')
  // The tab delivers both in one step, so its V in between is worked out here.
  const between = { ...before, [p1.id]: (question?.body.ts as Vector)[p1.id] ?? 0 }
  await deliver()
  return ending(
    `The question arrives and is delivered. ${p2.name} then tests the held reply again, and delivers it too: V = ${await vectorAt(p2)}.`,
    {
      working: [
        `after the question, ts = ${written(reply?.body.ts as Vector, roles)} meets V = ${written(between, roles)}`,
        ...conditions(reply?.body.ts as Vector, between, p0.id, roles),
      ],
      code: RELEASE,
    },
  )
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
        text: 'The question’s link to one tab is slow, and messages are shown as they arrive. What does that tab see?',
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
          why: 'The question reached the answerer, and the reply reached the reader, all while the slow link still had the question.',
          play: askAndReply(false),
        },
        {
          id: 'cure',
          title: 'Again, with vector clocks',
          why: 'The reply’s vector counts the question, so the reader knows that one is missing and waits for it.',
          play: askAndReply(true),
        },
      ],
    },
    walkThroughLesson({
      id: 'causal',
      title: 'How causal delivery works',
      tabs: 3,
      problem:
        'A tab must not show (“deliver”) a message before those that its author had seen, and may “hold” it until then. So each tab keeps a vector V, whose entries count the messages delivered from the first, second and third tab. An author counts its new message too, and sends V along as the stamp, ts.',
      question: {
        text: 'Your vector is V = [0,2,2]. A message from the first tab arrives with ts = [1,3,0]. What do you do?',
        answers: {
          'Deliver it, since it is the next one from the first tab':
            'That is only the first condition. Its author had also seen a message from the second tab that you lack.',
          'Hold it for a message from the second tab': null,
          'Hold it, since its last entry is behind yours':
            'You may know more than its author did. Only knowing less is a reason to wait.',
        },
      },
      act: 'Causal delivery',
      why: 'Deliver a message when its stamp is exactly one more than V in its author’s entry, and more in no other. Until then, hold it. After each delivery, test all held messages again.',
      play: heldVector,
      practice: { kind: 'causal' },
    }),
    byHand,
  ],
}
