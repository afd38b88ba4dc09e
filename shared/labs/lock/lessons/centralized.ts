import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Script, Which } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import { ask, leave, prepare, requireHolder, variablesOf, type Commands } from './common'

const lines = linesOf('lock/textbook/centralized')

const play: Script<Commands> = async (stage) => {
  const { host, actor, cast, castAs, hold, watch, beat, deliver, sent, write, ending } = stage
  await prepare(stage, 'centralized')
  const coordinator = castAs(
    'the coordinator',
    (await variablesOf(host, 'centralized')).coordinator,
  )
  const [first, second, third] = cast('asks first', 'asks second', 'asks third')
  await hold('request', 'grant', 'release')
  await watch({
    async pictures() {
      const { granted, queue } = await variablesOf(coordinator, 'centralized')
      const rows = [
        [{ text: 'Holder' }, { text: granted ? actor(granted).name : 'nobody' }],
        [{ text: 'Queue' }, { text: queue.map((id) => actor(id).name).join(', ') || 'empty' }],
      ]
      return [{ type: 'grid', caption: 'At the coordinator', columns: ['', 'Who'], rows }]
    },
  })
  const isRequest: Which = ({ type }) => type === 'request'
  const granting = lines('function grantNext(): void {')
  async function grant(tab: Actor<Commands>): Promise<void> {
    for (const { receiveDot } of await deliver()) write(receiveDot, 'enters')
    await requireHolder(tab)
  }
  async function queue(tab: Actor<Commands>): Promise<void> {
    await ask(stage, tab)
    for (const { receiveDot } of await deliver(isRequest)) write(receiveDot, 'queued')
  }
  async function release(tab: Actor<Commands>): Promise<void> {
    await leave(stage, tab)
    for (const { sendDot } of await deliver()) write(sendDot, 'leaves')
  }

  await beat(
    `${coordinator.name} is the coordinator. It alone knows who has the lock, and keeps a queue of those who wait.`,
  )
  await ask(stage, first)
  await deliver()
  await grant(first)
  await beat(
    `${first.name} sends a REQUEST. The lock is free, so the coordinator answers GRANT, and ${first.name} enters.`,
    { code: granting },
  )
  await queue(second)
  await beat(
    `${second.name} asks while the lock is taken. The coordinator queues the request and sends nothing, so ${second.name} waits.`,
    { code: lines('state.queue.push(', 'const next = state.granted', 'if (!next) return') },
  )
  await queue(third)
  await beat(`${third.name} asks too, and joins the queue behind ${second.name}.`, {
    code: lines('state.queue.push('),
  })
  await release(first)
  await grant(second)
  await beat(
    `${first.name} leaves, and sends RELEASE. The coordinator grants the lock to the head of the queue, ${second.name}.`,
    { code: lines('if (state.granted === from)', 'function grantNext(): void {') },
  )
  const ofFirst = await sent(({ from, to }) => from === first.id || to === first.id)
  return ending(
    `${third.name} is next, since requests are served in order of arrival. An entry costs ${ofFirst.length} messages, however large the class is.`,
    {
      lit: ofFirst.flatMap(({ sendDot, receiveDot }) => [sendDot, receiveDot]),
      working: [`${first.name}’s entry: REQUEST + GRANT + RELEASE = ${ofFirst.length} messages`],
      code: granting,
    },
  )
}

export const centralizedLesson = walkThroughLesson({
  id: 'centralized',
  title: 'How the centralized lock works',
  tabs: 4,
  problem:
    'Only the tab that holds the lock may enter and use a shared resource. The simplest way is to let one tab, the coordinator, hand the lock out. Every other tab asks it, and waits for its grant.',
  question: {
    text: 'One tab holds the lock, and a second asks the coordinator for it. What is the least that the coordinator must do now?',
    answers: {
      'Note the request, and send nothing': null,
      'Tell the second tab to wait': 'It may, but a tab waits anyway until its grant comes.',
      'Take the lock from the first tab':
        'The first may be halfway through its work. Only the holder knows when it has finished.',
    },
  },
  act: 'The centralized lock',
  why: 'One tab decides, so two never hold the lock. But everything depends on that tab, and to one who waits, a dead coordinator looks just like a busy lock.',
  play,
})
