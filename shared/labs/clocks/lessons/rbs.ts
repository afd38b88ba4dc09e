import { mean } from '../../../helpers/statistics'
import { figure, signed } from '../../../helpers/figures'
import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Script, Sent, Which } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import type { Grid } from '../../../teaching/problems/picture'
import {
  averageEveryClock,
  facesOf,
  movedMs,
  seniorOf,
  setToThree,
  term,
  timeOfDay,
  type Commands,
} from './common'

const AHEAD_MS = 300
const BEACONS_SHOWN = 3
/** Real receivers are slow by chance to note a beacon. Tabs on one network hardly are. */
const JITTER_MS = 8

const lines = linesOf('clocks/textbook/rbs')

const play: Script<Commands> = async (stage) => {
  const { host, tabs, cast, castAs, hold, watch, beat, turn, deliver, until, sent, write } = stage
  const sender = castAs('a sender', await seniorOf(stage))
  const [first, second] = cast('a receiver', 'a receiver')
  const receivers = [first.id, second.id]
  const offsetOf = (tab: Actor<Commands>): number =>
    tab === first ? 0 : tab === second ? AHEAD_MS : AHEAD_MS / 2
  await averageEveryClock(stage)
  const threeMs = await setToThree(stage, offsetOf)
  const senders = (await host.cohort.room.view()).members.filter((id) => !receivers.includes(id))
  for (const id of senders.slice(0, BEACONS_SHOWN))
    await stage.actor(id).cohort.faults.shape({ jitterMs: JITTER_MS })
  await hold('beacon', 'notes')
  await watch({
    // One label does for both copies of a beacon.
    label: ({ type, to }) => (type === 'beacon' && to !== first.id ? '' : undefined),
    restNote: 'also send',
  })
  await beat(
    `${first.name} and ${second.name} want their offset: how far one clock is ahead of the other. Neither will ask for the time.`,
    {
      pictures: [await facesOf(stage, { 'one receiver': first, 'the other': second }, 1)],
      messages: false,
    },
  )
  await turn(sender, 'Send a beacon')
  const syncing = host.cohort.clock.sync('rbs')
  const awaitSent = (type: string, count: number): Promise<boolean> =>
    until(
      `the ${type}`,
      async () => (await sent((message) => message.type === type)).length >= count,
    )
  const beacon =
    (number: unknown): Which =>
    ({ type, to, body }) =>
      type === 'beacon' && body.number === number && receivers.includes(to)
  await awaitSent('beacon', tabs.length - 1)
  await beat(
    `${sender.name} broadcasts a beacon: one copy to each tab, with no time in it. It is held up while we talk.`,
    {
      only: beacon(0),
      code: lines('for (const to of shuffled('),
    },
  )

  const heardAt = ({ to, arrivedAt = NaN }: Sent): number =>
    Math.round(arrivedAt + threeMs + offsetOf(stage.actor(to)))
  await deliver(({ body }) => body.number === 0)
  const since = 1_000 * Math.floor(Math.min(...(await sent(beacon(0))).map(heardAt)) / 1_000)
  const notes: [ours: number, theirs: number][] = []
  async function hear(number: unknown): Promise<[ours: number, theirs: number]> {
    const copies = await sent(beacon(number))
    const [ours = NaN, theirs = NaN] = receivers.flatMap((id) =>
      copies.filter(({ to }) => to === id).map((copy) => heardAt(copy) - since),
    )
    for (const copy of copies) write(copy.receiveDot, `${heardAt(copy) - since}`)
    notes.push([ours, theirs])
    return [ours, theirs]
  }
  const noting = lines('heardAt[message.number] = arrivedAt')
  const [ours, theirs] = await hear(0)
  await beat(
    'Both hear it at nearly the same moment, however late that is. Each notes the time by its own clock, so the notes differ by the offset.',
    {
      only: beacon(0),
      working: [
        `(times are in ms after ${timeOfDay(since)})`,
        `${theirs} − ${ours} = ${signed(theirs - ours)} ms`,
      ],
      code: noting,
    },
  )
  await hold('notes')
  await awaitSent('notes', tabs.length * (tabs.length - 1))
  const heard = await sent(
    ({ type, from, to }) => type === 'beacon' && to === first.id && from !== second.id,
  )
  const numbers = heard.map(({ body }) => Number(body.number)).sort((a, b) => a - b)
  // Beacons that follow each other closely may cross on the way, and are then hard to tell apart.
  const apartBy = Math.ceil(numbers.length / BEACONS_SHOWN)
  for (const [index, number] of numbers.filter((_, at) => at > 0 && at % apartBy === 0).entries()) {
    const [ours, theirs] = await hear(number)
    await beat(
      index === 0
        ? 'Each note is a little late, by chance, so one beacon is not enough. Here is a later beacon.'
        : 'And another. Every tab sends beacons like these, since a sender cannot hear its own.',
      {
        only: beacon(number),
        working: [`${theirs} − ${ours} = ${signed(theirs - ours)} ms`],
        code: noting,
      },
    )
  }

  await deliver()
  await syncing
  const differences = notes.map(([ours, theirs]) => theirs - ours)
  const table: Grid = {
    type: 'grid',
    caption: 'When each heard the beacons, in ms',
    columns: ['Beacon', second.name, first.name, 'Difference'],
    rows: notes.map(([ours, theirs], index) =>
      [
        ['first', 'later', 'another'][index] ?? '',
        `${theirs}`,
        `${ours}`,
        signed(theirs - ours),
      ].map((text) => ({ text })),
    ),
  }
  const swap: Which = ({ type, from, to }) =>
    type === 'notes' && [from, to].every((id) => receivers.includes(id))
  await beat(
    `They swap their notes. The offset is the mean of the differences, over the beacons that both heard.`,
    {
      only: swap,
      afresh: true,
      pictures: [table],
      working: [
        `${second.name} is ahead of ${first.name} by (${differences.map(term).join(' + ')}) / ${differences.length} = ${signed(mean(differences), 1)} ms`,
      ],
      code: lines('const shared = differences(', 'if (shared.length > 0)'),
    },
  )
  const tenths = async (tab: Actor<Commands>): Promise<number> =>
    Math.round(10 * (await movedMs(tab))) / 10
  const [forward, back] = await Promise.all([tenths(first), tenths(second)])
  const apart = figure(forward - back, 1)
  await beat(
    `We drew only ${notes.length} of the beacons. The two heard ${numbers.length} in all, and the mean of so many is more exact.`,
    {
      only: swap,
      pictures: [table],
      working: [
        `mean of these ${notes.length} differences = ${signed(mean(differences), 1)} ms`,
        `by all ${numbers.length} beacons, the gap is ${apart} ms`,
      ],
      code: lines('if (shared.length > 0)'),
    },
  )
  return stage.ending(
    `Every pair of tabs finds its offset like this. Each tab then moves its clock to the average of all ${tabs.length} clocks, which closes the gap.`,
    {
      only: swap,
      messages: false,
      pictures: [await facesOf(stage, { 'one receiver': first, 'the other': second }, 1)],
      writes: [
        ['one receiver', `moves ${signed(forward, 1)} ms`],
        ['the other', `moves ${signed(back, 1)} ms`],
      ],
      working: [
        `the average of the ${tabs.length} clocks lies between these two`,
        `${figure(forward, 1)} forward + ${figure(-back, 1)} back = the gap of ${apart} ms`,
      ],
      code: lines('function decide(): void {'),
    },
  )
}

export const rbsLesson = walkThroughLesson({
  id: 'rbs',
  title: 'How RBS works',
  tabs: 3,
  problem:
    'Much of a message’s delay is at its sender, and cannot be measured. In reference broadcast synchronization, RBS, one machine broadcasts a beacon: a message with no time in it. Its receivers compare when they heard it, to find how far their clocks are apart.',
  question: {
    text: 'A beacon is held up at its sender for a whole second, and then reaches two receivers. How wrong does that make their comparison?',
    answers: {
      'By a second': 'The beacon carries no time, so there is nothing in it to go out of date.',
      'By half a second':
        'Halving belongs to round trips, as in Cristian’s algorithm. RBS measures none.',
      'Not at all': null,
    },
  },
  act: 'Reference broadcast synchronization',
  why: 'A delay that all receivers share drops out of the difference. Only unequal paths to the receivers are left as error.',
  play,
  practice: { kind: 'rbs' },
})
