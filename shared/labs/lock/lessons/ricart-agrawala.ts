import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Script } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import { ask, leave, prepare, requireHolder, variablesOf, type Commands } from './common'

const lines = linesOf('lock/textbook/ricart-agrawala')

/** The textbook's example, in which two tabs ask with stamps 8 and 12. */
export const stamps8And12: Script<Commands> = async (stage) => {
  const { tabs, tab, actor, castAs, hold, watch, beat, deliver, sent, write, ending } = stage
  const early = castAs('the lower stamp', tab(0).id)
  const late = castAs('the higher stamp', tab(2).id)
  const asks = (id: string): boolean => id === early.id || id === late.id
  async function enter(asker: Actor<Commands>): Promise<string> {
    const last = (await deliver()).findLast(({ from, to }) => asks(from) && to === asker.id)
    await requireHolder(asker)
    write(last?.receiveDot ?? '', 'enters')
    return `${asker.name} (stamp ${(await variablesOf(asker, 'ricart-agrawala')).stamp})`
  }
  const deciding = ['const oursIsEarlier =', "if (state.status === 'holding' ||"]
  const replying = lines(...deciding, "else node.send(from, { type: 'reply'")
  await prepare(stage, 'ricart-agrawala')
  await early.cohort.lock.advanceClock(7)
  await late.cohort.lock.advanceClock(11)
  await hold('ask', 'reply')
  await watch({
    async state(asker) {
      const { state } = await asker.cohort.lock.status()
      const { stamp, missing, deferred } = await variablesOf(asker, 'ricart-agrawala')
      return {
        State: stamp === null ? state : `${state}, stamp ${stamp}`,
        Defers: deferred.map(({ id }) => actor(id).name).join(', ') || 'nobody',
        'Replies missing': missing.length,
      }
    },
    label: ({ type, to, body }) => (type === 'ask' && asks(to) ? `ASK ${body.stamp}` : undefined),
  })
  await beat('To enter, a tab needs a reply from every other tab.', {
    code: lines('function enterIfAllReplied(): void {'),
  })
  await ask(stage, early)
  await ask(stage, late)
  await beat(
    `${early.name} and ${late.name} both ask. Each stamps its request with its own counter, and the lower stamp will win.`,
    {
      code: lines('function requestAt(stamp: number): void {'),
    },
  )
  await deliver(({ to }) => !asks(to))
  await deliver(({ from }) => !asks(from))
  await beat('A tab that does not want the lock replies to both at once.', { code: replying })
  await deliver(({ to }) => to === late.id)
  await beat(
    `${late.name} is waiting too, but the request’s stamp is lower than its own. So it replies.`,
    {
      afresh: true,
      working: ['8 is lower than its own 12: reply'],
      code: replying,
    },
  )
  for (const { receiveDot } of await deliver(({ type }) => type === 'ask'))
    write(receiveDot, 'defers')
  await beat(`${early.name} has the lower stamp, and so defers the reply.`, {
    working: [
      '12 is higher than its own 8: defer',
      '(equal stamps? Each tab has a fixed number, its id, and the lower id wins)',
    ],
    code: lines(...deciding, '        defer(from, stamp)'),
  })
  const first = await enter(early)
  await beat(
    `${early.name} has every reply, and enters. While inside, it would defer any request.`,
    {
      code: lines('state.missing.delete(from)', 'function enterIfAllReplied(): void {'),
    },
  )
  await leave(stage, early)
  const second = await enter(late)
  await beat(`On leaving, ${early.name} sends the deferred reply, and ${late.name} enters.`, {
    code: lines('function release(): void {'),
  })
  await leave(stage, late)
  const [others, { length }] = [tabs.length - 1, await sent()]
  return ending(`${first} enters, and then ${second}, in ${length} messages.`, {
    working: [`2 entries × (${others} ASK + ${others} REPLY) = ${length} messages`],
  })
}

export const ricartAgrawalaLesson = walkThroughLesson({
  id: 'ricart-agrawala',
  title: 'How Ricart–Agrawala works',
  tabs: 3,
  problem:
    'Two tabs want the lock at the same moment, and there is no coordinator to choose between them. So a tab asks all the others, and enters once all have replied. Its request has a stamp: a number from its Lamport clock, a counter that keeps up with every stamp that it sees. A tab may reply at once, or defer: keep the reply back for later.',
  question: {
    text: 'You have asked for the lock with stamp 12. A request with stamp 8 arrives. What do you do?',
    answers: {
      'Defer, because I want the lock too': 'Then both would defer, and neither would ever enter.',
      'Reply, and keep waiting': null,
      'Reply, and ask again later':
        'Your request still stands. The other tab keeps it, and replies on leaving.',
    },
  },
  act: 'Ricart–Agrawala',
  why: 'Both askers compare the same two stamps, so exactly one of them gives way. With n tabs, each entry costs 2(n − 1) messages.',
  play: stamps8And12,
  practice: { kind: 'ricart-agrawala' },
})
