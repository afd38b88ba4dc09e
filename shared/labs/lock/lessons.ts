import type { Actor, Picture, Script, Stage, Teaching } from '../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../teaching/lessons/one-act'
import type { LockCommands } from './commands'
import { byHand } from './by-hand-lesson'

type Commands = { lock: LockCommands }

async function prepare({ host, tabs, until }: Stage<Commands>, exclusion: boolean): Promise<void> {
  await host.cohort.lock.configure({ exclusion })
  await host.cohort.lock.use('ricart-agrawala')
  for (const { cohort } of tabs) {
    await until('the lock to switch', async () => {
      const { picture } = await cohort.lock.status()
      return picture?.kind === (exclusion ? 'ricart-agrawala' : 'none')
    })
  }
}

const stateAt = async ({ cohort }: Actor<Commands>): Promise<string> =>
  (await cohort.lock.status()).state

const requests = ({ actor }: Stage<Commands>): Picture<Commands> => ({
  async state({ cohort }) {
    const { state, picture } = await cohort.lock.status()
    if (picture?.kind !== 'ricart-agrawala') return { State: state } as Record<string, string>
    const deferred = picture.deferred.map(({ id }) => actor(id).name).join(', ')
    return {
      State: picture.stamp === null ? state : `${state}, stamp ${picture.stamp}`,
      'Replies missing': picture.missing.length,
      Defers: deferred || 'nobody',
    }
  },
  label: ({ type, body }) => (type === 'ask' ? `ASK ${body.stamp}` : undefined),
})

function letGoAfterwards({ afterwards }: Stage<Commands>, tabs: Actor<Commands>[]): void {
  for (const tab of tabs) {
    afterwards(async () => {
      const state = await stateAt(tab)
      if (state !== 'released') await tab.cohort.lock[state === 'waiting' ? 'cancel' : 'release']()
    })
  }
}

/** The request is not awaited: it ends when the tab enters, some beats later. */
async function ask({ turn }: Stage<Commands>, tab: Actor<Commands>): Promise<void> {
  await turn(tab, 'Ask for the lock')
  void tab.cohort.lock.acquire()
}

async function leave({ turn }: Stage<Commands>, tab: Actor<Commands>): Promise<void> {
  await turn(tab, 'Release the lock')
  await tab.cohort.lock.release()
}

const twoWriters =
  (exclusion: boolean): Script<Commands> =>
  async (stage) => {
    const { cast, watch, beat, turn, until, check } = stage
    const [first, second] = cast('the first writer', 'the second writer')
    const board = async ({ cohort }: Actor<Commands>): Promise<string[]> =>
      (await cohort.lock.board()).map(({ text }) => text)
    const write = async (tab: Actor<Commands>, line: string): Promise<void> => {
      await until('the lock', () => tab.cohort.lock.held())
      await tab.cohort.lock.write(line)
      for (const reader of [first, second]) {
        await until('the board', async () => (await board(reader)).includes(line))
      }
    }
    letGoAfterwards(stage, [first, second])
    await prepare(stage, exclusion)
    await watch({
      state: async (tab) => ({
        State: await stateAt(tab),
        Board: (await board(tab)).join(' ') || 'empty',
      }),
    })
    await beat(`${first.name} and ${second.name} each have a two-line notice for the board.`)
    await turn(first, 'Write your first line')
    await first.cohort.lock.acquire()
    await write(first, 'The exam is')
    await beat(
      `${first.name} ${exclusion ? 'gets everyone’s reply, and ' : ''}writes the first line.`,
    )
    await turn(second, 'Write your first line')
    void second.cohort.lock.acquire()
    if (exclusion) {
      await until(
        'the replies',
        async () => (await second.cohort.lock.status()).waitingFor.join() === first.id,
      )
      await beat(`${second.name} asks too, but ${first.name} keeps that reply back.`)
    } else {
      await write(second, 'The party is')
      await beat(`Nothing stops ${second.name} from writing a line in between.`)
    }
    await turn(first, 'Finish your notice')
    await write(first, 'on Monday.')
    await first.cohort.lock.release()
    if (exclusion) await write(second, 'The party is')
    await write(second, 'on Friday.')
    await second.cohort.lock.release()
    await check('mutual-exclusion', exclusion ? 'pass' : 'fail')
    return `The board reads “${(await board(first)).join(' ')}”`
  }

/** The textbook's example, in which two tabs ask with stamps 8 and 12. */
const stamps8And12: Script<Commands> = async (stage) => {
  const { tab, castAs, hold, watch, beat, deliver, sent } = stage
  const early = castAs('the early asker', tab(0).id)
  const late = castAs('the late asker', tab(2).id)
  const idle = castAs('a bystander', tab(1).id)
  const entry = async ({ name, cohort }: Actor<Commands>): Promise<string> => {
    const { state, picture } = await cohort.lock.status()
    if (state !== 'holding') throw new Error(`${name} has every reply, but has not entered.`)
    return `${name} (stamp ${picture?.kind === 'ricart-agrawala' && picture.stamp})`
  }
  const asks = (id: string): boolean => id === early.id || id === late.id
  letGoAfterwards(stage, [early, late])
  await prepare(stage, true)
  await early.cohort.lock.advanceClock(7)
  await late.cohort.lock.advanceClock(11)
  await hold('ask', 'reply')
  await watch(requests(stage))
  await beat('To enter, a tab needs a reply from every other tab.')
  await ask(stage, early)
  await ask(stage, late)
  await beat(`${early.name} and ${late.name} both ask, each with the time on its Lamport clock.`)
  await deliver(({ to }) => !asks(to))
  await deliver(({ from }) => !asks(from))
  await beat(`${idle.name} does not want the lock, and so replies to both at once.`)
  await deliver(({ to }) => to === late.id)
  await beat(`${late.name} is waiting too, but 8 is earlier than 12, and so replies.`)
  await deliver(({ type }) => type === 'ask')
  await beat(`${early.name} has the earlier stamp, and so defers the reply.`)
  await deliver()
  const first = await entry(early)
  await beat(`${early.name} has every reply, and enters.`)
  await leave(stage, early)
  await deliver()
  const second = await entry(late)
  await beat(`On leaving, ${early.name} sends the deferred reply, and ${late.name} enters.`)
  await leave(stage, late)
  return `${first} enters, and then ${second}, in ${(await sent()).length} messages.`
}

const forgetfulVoters: Script<Commands> = async ({ tab }) => {
  const { lock } = tab(0).cohort
  await lock.use('decentralized')
  const large = await lock.violationChance({ p: 0.001, n: 32, m: 24 })
  const small = await lock.violationChance({ p: 3 / 3600, n: 8, m: 5 })
  return (
    `With p = 0.001 and 24 votes of 32, the chance of two holders is ${large.toExponential(2)}. ` +
    `With p = 3/3600 and 5 of 8, it is ${small.toExponential(2)}.`
  )
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ lock }) => lock.configure({ exclusion: true, recovery: true, fencing: true }),
  examples: [
    {
      id: 'stamps-8-and-12',
      title: 'Ricart–Agrawala with stamps 8 and 12',
      tabs: 3,
      play: stamps8And12,
      shows: /\(stamp 8\) enters, and then .* \(stamp 12\), in 8 messages/,
    },
    {
      id: 'forgetful-voters',
      title: 'How often forgetful voters let two in',
      tabs: 5,
      play: forgetfulVoters,
      shows: /7\.30e-43.*6\.93e-6/,
    },
  ],
  lessons: [
    {
      id: 'two-writers',
      title: 'Two writers and no lock',
      kind: 'experiment',
      tabs: 2,
      problem:
        'Some jobs take several steps, and go wrong if another tab steps in between. Tabs share no memory, so they can keep each other out only by sending messages.',
      question: {
        text: 'With no lock, one tab starts a two-line notice on the board, and another starts its own before that is finished. What does the board read?',
        answers: {
          'One notice, then the other':
            'The board takes one line at a time. It does not know which lines belong together.',
          'The two notices, mixed': null,
          'Only the later notice': 'A write adds a line. It replaces nothing.',
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Writing with no lock',
          why: 'Each line arrived whole, but nothing kept a notice’s two lines together.',
          play: twoWriters(false),
        },
        {
          id: 'cure',
          title: 'Again, with Ricart–Agrawala',
          why: 'The second tab needed everyone’s reply, and the first kept its own back until it had finished.',
          play: twoWriters(true),
        },
      ],
    },
    walkThroughLesson({
      id: 'ricart-agrawala',
      title: 'How Ricart–Agrawala works',
      tabs: 3,
      problem:
        'Two tabs want the lock at the same moment, and there is no coordinator to choose between them.',
      question: {
        text: 'You have asked for the lock with stamp 12. A request with stamp 8 arrives. What do you do?',
        answers: {
          'Defer, because I want the lock too':
            'Then both would defer, and neither would ever enter.',
          'Reply, and keep waiting': null,
          'Reply, and ask again later':
            'Your request still stands. The other tab keeps it, and replies on leaving.',
        },
      },
      act: 'Ricart–Agrawala',
      why: 'Both askers compare the same two stamps, so exactly one of them gives way. Each entry costs 2(n − 1) messages.',
      play: stamps8And12,
    }),
    byHand,
  ],
}
