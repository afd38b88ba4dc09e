import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Lesson, Script, Which } from '../../../teaching/lessons/lesson'
import type { Grid } from '../../../teaching/problems/picture'
import { prepare, type Commands } from './common'

const lines = linesOf('lock/textbook/ricart-agrawala')

const twoWriters =
  (exclusion: boolean): Script<Commands> =>
  async (stage) => {
    const { actor, cast, watch, beat, turn, until, event, ending, check } = stage
    const [first, second] = cast('the first writer', 'the second writer')
    const texts = async ({ cohort }: Actor<Commands>): Promise<string[]> =>
      (await cohort.lock.board()).map(({ text }) => text)
    async function write(tab: Actor<Commands>, line: string): Promise<void> {
      await until('the lock', () => tab.cohort.lock.held())
      await tab.cohort.lock.write(line)
      for (const reader of [first, second])
        await until('the board', async () => (await texts(reader)).includes(line))
      await event(tab, line)
    }
    async function board(): Promise<Grid> {
      const rows = (await first.cohort.lock.board()).map(({ from, text }) => [
        { text: actor(from).name },
        { text },
      ])
      return { type: 'grid', caption: 'The board', columns: ['Writer', 'Line'], rows }
    }
    // The other tabs reply at once, and would only be in the way.
    const only: Which = (message) =>
      ['ask', 'reply'].includes(message.type) && stage.amongCast(message)
    await prepare(stage, exclusion ? 'ricart-agrawala' : 'none')
    await watch({ pictures: async () => [await board()] })
    await beat(
      `${first.name} will write “The exam is on Monday”, and ${second.name} “The party is on Friday”. Each notice takes two lines.`,
    )
    await turn(first, 'Write your first line')
    await first.cohort.lock.acquire()
    if (exclusion) await event(first, 'has the lock')
    await write(first, 'The exam is')
    await beat(
      exclusion
        ? `${first.name} asks every tab for the lock. Once all have replied, ${first.name} writes the first line.`
        : `${first.name} writes the first line.`,
      { only, code: exclusion ? lines('function enterIfAllReplied(): void {') : undefined },
    )
    await turn(second, 'Write your first line')
    void second.cohort.lock.acquire()
    if (exclusion) {
      await until(
        'the replies',
        async () => (await second.cohort.lock.status()).waitingFor.join() === first.id,
      )
      await event(second, 'waits')
      await beat(
        `${second.name} asks too, but ${first.name} holds the lock, and keeps that reply back.`,
        {
          only,
          code: lines("if (state.status === 'holding' ||", '        defer(from, stamp)'),
        },
      )
    } else {
      await write(second, 'The party is')
      await check('mutual-exclusion', 'fail')
      await beat(`Nothing stops ${second.name} from writing a line in between.`, {
        only,
        working: ['the lock is switched off: whoever asks is let in at once'],
      })
    }
    await turn(first, 'Finish your notice')
    await write(first, 'on Monday.')
    await beat(`${first.name} writes the second line.`, { only })
    await first.cohort.lock.release()
    if (exclusion) {
      await write(second, 'The party is')
      await beat(`Only now does ${first.name} reply, and ${second.name} can begin.`, {
        only,
        code: lines('function release(): void {'),
      })
    }
    await write(second, 'on Friday.')
    await second.cohort.lock.release()
    await check('mutual-exclusion', exclusion ? 'pass' : 'fail')
    return ending(`The board reads “${(await texts(first)).join(' ')}”`, { only })
  }

export const twoWritersLesson: Lesson<Commands> = {
  id: 'two-writers',
  title: 'Two writers and no lock',
  kind: 'experiment',
  tabs: 2,
  problem:
    'Some jobs take several steps, and go wrong if another tab steps in between. A lock prevents that: only one tab at a time may hold it. Here two tabs write on a shared board, one line at a time.',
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
      title: 'Again, with a lock',
      why: 'The second tab needed everyone’s reply, and the first kept its own back until it had finished.',
      play: twoWriters(true),
    },
  ],
}
