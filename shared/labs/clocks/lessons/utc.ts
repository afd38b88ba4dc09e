import { mean } from '../../../helpers/statistics'
import { figure } from '../../../helpers/figures'
import { linesOf } from '../../../teaching/lessons/code'
import type { Lesson, Script, Showing } from '../../../teaching/lessons/lesson'
import type { ClockFaces } from '../../../teaching/problems/picture'
import { LEAP_MS } from '../options'
import {
  averageEveryClock,
  facesOf,
  seconds,
  seniorOf,
  setClocks,
  slewLines,
  timeOfDay,
} from './common'
import type { Commands } from './common'

/** The clocks with roles. Every other clock is at their average. */
const BEHIND_MS = [-4_400, -5_900, -4_700]
const JOB_MS = 300

const LINES = {
  berkeley: linesOf('clocks/textbook/berkeley')('const average =', 'for (const id of clocks) {'),
  cristian: linesOf('clocks/textbook/cristian')('function start(): void {'),
}

const follow =
  (method: 'berkeley' | 'cristian'): Script<Commands> =>
  async (stage) => {
    const { host, tabs, cast, castAs, watch, beat, until, ending, afterwards } = stage
    const { clock } = host.cohort
    const { utc, leapSeconds } = await clock.settings()
    afterwards(() => clock.configure({ utc }))
    await clock.configure({ utc: true })
    const server = castAs('the UTC receiver', await seniorOf(stage))
    const [second, third] = cast('a clock', 'a clock')
    const roles = { 'has a receiver': server, 'clock 2': second, 'clock 3': third }
    await averageEveryClock(stage)
    await setClocks(stage, (tab) => BEHIND_MS[Object.values(roles).indexOf(tab)] ?? mean(BEHIND_MS))

    /** The three clocks beside UTC, which the receiver's browser stands for. */
    async function againstUtc(): Promise<{ showing: Showing; offsetsMs: number[] }> {
      const { clocks } = await facesOf(stage, roles, 1)
      const { offsetMs } = await server.cohort.clock.status()
      const utcMs = (clocks[0]?.timeMs ?? NaN) - Math.round(offsetMs) - 1_000 * leapSeconds
      const standard = { id: 'UTC', note: 'modelled', timeMs: utcMs, reading: timeOfDay(utcMs, 1) }
      const faces: ClockFaces = { type: 'clocks', clocks: [standard, ...clocks] }
      const offsetsMs = clocks.map(({ timeMs }) => timeMs - utcMs)
      const writes = clocks.map(({ id, timeMs }): [string, string] => [id, seconds(timeMs - utcMs)])
      return { showing: { pictures: [faces], writes, only: () => false }, offsetsMs }
    }

    await watch({ messages: false })
    const before = await againstUtc()
    await beat(
      `${method === 'berkeley' ? 'Every clock is' : 'We start again, with every clock'} several seconds behind UTC. ${server.name} has a radio that receives UTC${method === 'berkeley' ? ', but Berkeley’s algorithm does not use it' : ', and is the time server'}.`,
      before.showing,
    )
    await clock.sync(method)
    await until('the slewing to end', async () => {
      const all = await Promise.all(tabs.map(({ cohort }) => cohort.clock.status()))
      return all.every(({ slewLeftMs }) => slewLeftMs === 0)
    })
    const { showing, offsetsMs } = await againstUtc()
    const terms = before.offsetsMs.map((ms) => figure(ms / 1_000, 1)).join(', ')
    const working =
      method === 'berkeley'
        ? [
            'all move to their average, which they find without UTC',
            `so they keep their average error: the mean of ${terms} is ${seconds(mean(before.offsetsMs))}`,
          ]
        : [`${server.name} follows UTC, and all the others ask ${server.name} for the time`]
    const behind = figure(-mean(offsetsMs) / 1_000, 1)
    return ending(
      `The clocks now agree with each other, ${Number(behind) > 0 ? `but are ${behind} s behind` : 'and with'} UTC.`,
      {
        ...showing,
        working,
        code: LINES[method],
      },
    )
  }

const leap =
  (smeared: boolean): Script<Commands> =>
  async (stage) => {
    const { host, cast, watch, beat, turn, wait, event, ending, check } = stage
    const [timekeeper] = cast('the timekeeper')
    const { clock } = timekeeper.cohort
    await host.cohort.clock.configure({ slewing: smeared })
    await watch({})
    await beat(
      `We call a leap second now, without waiting for midnight. Every tab’s clock will ${smeared ? 'smear it: run at half speed until it has lost the second' : 'step back by one second, and so show that second twice'}.`,
      { pictures: [await facesOf(stage, { timekeeper })], messages: false },
    )
    await turn(timekeeper, 'Time a short job')
    const startedAt = await clock.stamp('start the job')
    await host.cohort.clock.leapSecond()
    await wait(JOB_MS)
    const endedAt = await clock.stamp('end the job')
    const [start, end] = [timeOfDay(startedAt, 3), timeOfDay(endedAt, 3)]
    await event(timekeeper, start, 'job starts')
    await event(timekeeper, smeared ? 'half speed' : 'back 1 s', 'leap second')
    await event(timekeeper, end, 'job ends')
    await check('clock-forward', smeared ? 'pass' : 'fail')
    const tookMs = Math.floor(endedAt) - Math.floor(startedAt)
    const took = seconds(tookMs, 3)
    return ending(
      `${timekeeper.name} times a short job, and the leap second falls during it. By its clock, the job took ${took}.`,
      {
        code: smeared ? slewLines : undefined,
        working: [
          `${end} − ${start} = ${took}`,
          smeared
            ? 'at half speed the job seems too short, but it stays above 0'
            : `this job really took ${figure((tookMs + LEAP_MS) / 1_000, 3)} s, and the clock lost 1 s`,
        ],
      },
    )
  }

export const utcLessons: Lesson<Commands>[] = [
  {
    id: 'utc',
    title: 'Internal and external synchronization',
    kind: 'experiment',
    tabs: 3,
    problem:
      'UTC is the world’s standard time. External synchronization makes clocks follow a machine that receives it. Internal synchronization only makes them agree with each other, as in Berkeley’s algorithm, which moves all the clocks to their average.',
    question: {
      text: 'Every clock is about five seconds behind UTC. Berkeley’s algorithm syncs them. Where do they end up?',
      answers: {
        'At UTC': 'Berkeley asks only the room’s own clocks, and none of them is right.',
        'Together, and about five seconds behind': null,
        'Together, at the best clock’s time':
          'Without UTC, nobody knows which clock is the best. All move to the average.',
      },
    },
    acts: [
      {
        id: 'internal',
        title: 'Internal: agreeing on the average',
        why: 'An average of wrong clocks is wrong. That does no harm if they are only compared with each other.',
        play: follow('berkeley'),
      },
      {
        id: 'external',
        title: 'External: following a time server',
        why: 'The time server sets its clock by its receiver, and every other clock follows the server.',
        play: follow('cristian'),
      },
    ],
  },
  {
    id: 'leap-second',
    title: 'A leap second',
    kind: 'experiment',
    tabs: 1,
    problem:
      'The Earth’s day is a little longer than 86,400 atomic seconds, so UTC, the standard time, sometimes adds a leap second. A computer’s clock has no 23:59:60, and must lose that second somehow. The simplest way is to step back by one second.',
    question: {
      text: 'A job takes 0.3 s, and the clock steps back for a leap second meanwhile. What is its end time minus its start time?',
      answers: {
        '+0.3 s':
          'That is what a stopwatch would say. This is the difference of two readings of the clock.',
        '+1.3 s': 'The day gains a second, so the clock has to lose one, and not gain one.',
        '−0.7 s': null,
      },
    },
    acts: [
      {
        id: 'stepped-leap',
        title: 'Stepping the clock',
        why: 'The clock showed the same second twice, so the end was stamped before the start.',
        play: leap(false),
      },
      {
        id: 'smeared-leap',
        title: 'Smearing the second',
        why: 'A smeared clock is a little wrong for a while, but never goes back. Real servers spread the second over many hours.',
        play: leap(true),
      },
    ],
  },
]
