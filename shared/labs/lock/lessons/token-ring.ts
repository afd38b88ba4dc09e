import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Script, Sent, Showing } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import { ask, leave, prepare, requireHolder, type Commands } from './common'

const lines = linesOf('lock/textbook/token-ring')

const play: Script<Commands> = async (stage) => {
  const { host, castAs, hold, watch, beat, deliver, sent, until, afterwards } = stage
  const { lock, room } = host.cohort
  // A token that waits for the teacher would be taken for lost.
  afterwards(() => lock.configure({ recovery: true }))
  await lock.configure({ recovery: false })
  await prepare(stage, 'token-ring')
  const { members } = await room.view()
  const n = members.length
  const onItsWay = (): Promise<Sent> =>
    until('the token', async () => (await sent(({ arrivedAt }) => arrivedAt === undefined))[0])
  const visited: string[] = []
  // A role would tell who is going to ask before anybody has.
  await watch({ ring: members, focus: () => visited, onRing: () => ({ note: undefined }) })
  // Only a message that was sent after `watch` can be delivered.
  await until('the token', async () => (await sent()).length > 0)
  await hold('token')
  // A token that was sent before the hold took effect may still get through.
  await stage.wait(500)
  let token = await onItsWay()
  const after = (steps: number): string => members[(members.indexOf(token.to) + steps) % n] ?? ''
  visited.push(token.from, after(0), after(3))
  const idle = stage.actor(after(0))
  const [near, far] = [castAs('asks second', after(1)), castAs('asks first', after(2))]
  /** Draws these hops of the token, and what each tab is doing. */
  const show = (hops: Sent[], states: [Actor<Commands>, string][], showing: Showing): Showing => ({
    only: (message) => hops.includes(message),
    writes: states.map(([{ name }, state]) => [name, state]),
    ...showing,
  })
  async function arriveAt(tab: Actor<Commands>): Promise<Sent[]> {
    const hops = await deliver(({ to }) => to === tab.id)
    await requireHolder(tab)
    return hops
  }
  const entering = lines("if (state.status === 'waiting') request()", 'function request(): void {')

  await beat(
    `The tabs form a ring, and each knows the next. One message, the token, goes round and round. It is now on its way to ${idle.name}.`,
    show([token], [], { code: lines('function pass(idleHops: number): void {') }),
  )
  await ask(stage, far)
  await ask(stage, near)
  await beat(
    `${far.name} wants the lock, and then so does ${near.name}. Asking sends no message: they only wait for the token.`,
    show(
      [token],
      [
        [far, 'waits, asked first'],
        [near, 'waits'],
      ],
      { lit: [far.name, near.name], code: lines('function request(): void {') },
    ),
  )
  await deliver()
  token = await onItsWay()
  await beat(
    `${idle.name} does not want the lock, and so passes the token on.`,
    show(
      [token],
      [
        [far, 'waits, asked first'],
        [near, 'waits'],
      ],
      {
        afresh: true,
        lit: [idle.name],
        code: lines('else if (idleHops < n)', "if (state.status !== 'holding') pass(n)"),
      },
    ),
  )
  await beat(
    `${near.name} asked later, but comes first on the ring. It keeps the token, and enters.`,
    show(
      await arriveAt(near),
      [
        [far, 'waits, asked first'],
        [near, 'holds the lock'],
      ],
      { lit: [near.name], code: entering },
    ),
  )
  await leave(stage, near)
  await beat(
    `${near.name} leaves, and must pass the token on, even if it wants the lock again. Now ${far.name} enters.`,
    show(await arriveAt(far), [[far, 'holds the lock']], {
      lit: [far.name],
      code: lines('function release(): void {'),
    }),
  )
  await leave(stage, far)
  return stage.ending(
    `${far.name} leaves, and the token goes on, even though nobody wants it. A tab waits for at most ${n - 1} others.`,
    show([await onItsWay()], [], {
      afresh: true,
      working: [
        `each of the other ${n} − 1 = ${n - 1} tabs may enter once in a lap`,
        `a lap is ${n} messages: 1 an entry if all want the lock, and more if few do`,
      ],
      code: lines('function release(): void {'),
    }),
  )
}

export const tokenRingLesson = walkThroughLesson({
  id: 'token-ring',
  title: 'How the token ring lock works',
  tabs: 3,
  problem:
    'A lock can work with nobody to ask. The tabs form a ring, and pass one message round it, called the token. Only the tab that has the token may enter and use the shared resource.',
  question: {
    text: 'The token goes from Ada to Ben to Cleo, and Ada has it now. Cleo wants the lock, and a moment later so does Ben. Who enters first?',
    answers: {
      'Cleo, who asked first':
        'Nobody else knows that Cleo wants the lock. Asking sends no message.',
      'Ben, who is next on the ring': null,
      'Neither, until Ada has chosen':
        'Ada chooses nothing. The token always goes to the next tab.',
    },
  },
  act: 'The token ring lock',
  why: 'There is one token, so there is one holder, and it reaches every tab once a lap. But it costs messages while nobody wants it, and if it is lost, nobody can enter until exactly one new one is made.',
  play,
})
