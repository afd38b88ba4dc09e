import { mean } from '../../../helpers/statistics'
import { figure, signed } from '../../../helpers/figures'
import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Script, Sent, Which } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import type { ClockFaces } from '../../../teaching/problems/picture'
import { hoursAndMinutes } from '../problems/clock-face'
import {
  averageEveryClock,
  DAY_MS,
  MINUTE_MS,
  movedMs,
  setToThree,
  slewLines,
  term,
  THREE_MS,
  type Commands,
} from './common'

/** In minutes: the master's reading, and how far the master, the fast and the slow clock lead it. */
const MASTER_READS = THREE_MS / MINUTE_MS
const LEADS = [0, 25, -10]

const lines = linesOf('clocks/textbook/berkeley')
const minutes = (ms: unknown): number => Math.round(Number(ms) / MINUTE_MS)
const reading = (lead: number): string => hoursAndMinutes(MASTER_READS + lead)

/** One face on the wall. The tabs with no role all read alike, so they share one. */
interface Face {
  id: string
  tabs: Actor<Commands>[]
  lead: number
}

function facesOf(faces: Face[]): ClockFaces {
  const clocks = faces.map(({ id, tabs, lead }) => ({
    id,
    note: tabs.length > 1 ? `${tabs.length} clocks alike` : tabs[0]?.name,
    timeMs: (MASTER_READS + lead) * MINUTE_MS,
    reading: reading(lead),
  }))
  return { type: 'clocks', clocks }
}

const play: Script<Commands> = async (stage) => {
  const { host, tabs, cast, castAs, hold, watch, beat, turn, deliver, until, sent } = stage
  const master = castAs(
    'the master',
    await until('a master', () => host.cohort.election.coordinator()),
  )
  const [fast, slow] = cast('is ahead', 'is behind')
  const roles = [master, fast, slow]
  const leadOf = (tab: Actor<Commands>): number => LEADS[roles.indexOf(tab)] ?? mean(LEADS)
  const rest = tabs.filter((tab) => !roles.includes(tab))
  const faces = Object.entries({
    master: [master],
    ahead: [fast],
    behind: [slow],
    'the rest': rest,
  }).flatMap(([id, tabs]): Face[] => (tabs[0] ? [{ id, tabs, lead: leadOf(tabs[0]) }] : []))
  const onFaces = (text: (lead: number) => string): [string, string][] =>
    faces.map(({ id, lead }) => [id, text(lead)])
  const leadMs = (tab: Actor<Commands>): number => leadOf(tab) * MINUTE_MS

  await averageEveryClock(stage)
  await setToThree(stage, leadMs)
  await hold('adjust')
  await watch({
    pictures: () => [facesOf(faces)],
    label({ type, body }) {
      if (type === 'adjust') return `move ${signed(minutes(body.offsetMs))}`
      return type === 'reply' ? hoursAndMinutes(minutes(Number(body.t3) % DAY_MS)) : 'time?'
    },
  })
  await beat(
    `The clocks differ, and nobody has the right time. ${master.name} has been elected master.`,
    { messages: false },
  )
  await turn(master, 'Ask for the times')
  // The clocks have run on while the teacher talked.
  await setToThree(stage, leadMs)
  const syncing = host.cohort.clock.sync('berkeley')
  const orders = await until('the corrections', async () => {
    const all = await sent(({ type }) => type === 'adjust')
    return all.length === tabs.length - 1 && all
  })
  const average = minutes(await movedMs(master))
  for (const face of faces) {
    const order = orders.find(({ to }) => to === face.tabs[0]?.id)
    face.lead = order ? average - minutes(order.body.offsetMs) : 0
  }
  const probes = await sent(({ type }) => type !== 'adjust')
  const firstOn = ({ from, to }: Sent): Sent | undefined =>
    probes.find((probe) => probe.from === from && probe.to === to)
  const isPoll: Which = (message) => firstOn(message) === message
  const isOrder: Which = ({ type }) => type === 'adjust'
  const others = faces.slice(1)

  await beat(
    `${master.name} asks every clock for its time. The answers take far less than a minute, so we can ignore their delay.`,
    { only: isPoll, pictures: [], code: lines('if (node.id === master) node.measure(') },
  )
  await beat(
    'The master works out each clock’s lead: how many minutes it is ahead of the master’s own.',
    {
      only: isPoll,
      messages: false,
      writes: onFaces((lead) => `lead ${signed(lead)}`),
      working: others.map(
        ({ id, lead }) => `${id}: ${reading(lead)} − ${reading(0)} = ${signed(lead)}`,
      ),
      code: lines('const offsetOf ='),
    },
  )
  const terms = faces.map(
    ({ tabs: { length }, lead }) => `${length > 1 ? `${length} × ` : ''}${term(lead)}`,
  )
  await beat(
    `It averages the leads of all ${tabs.length} clocks, its own among them. The clocks are to agree on ${reading(average)}.`,
    {
      only: isPoll,
      messages: false,
      writes: onFaces((lead) => `lead ${signed(lead)}`),
      working: [
        `average lead = (${terms.join(' + ')}) / ${tabs.length} = ${signed(average)}`,
        `agreed time = ${reading(0)} + ${term(average)} min = ${reading(average)}`,
      ],
      code: lines('const average ='),
    },
  )
  const corrections = onFaces((lead) => `move ${signed(average - lead)}`)
  const correctionOf = ({ id, lead }: Face): string =>
    `${id}: ${figure(average)} − ${term(lead)} = ${signed(average - lead)}`
  await beat('Each clock is sent a correction, and not a time: how many minutes it must move.', {
    only: isOrder,
    afresh: true,
    messages: false,
    writes: corrections,
    working: [
      'correction = average lead − its own lead',
      faces.slice(0, 2).map(correctionOf).join(';  '),
      faces.slice(2).map(correctionOf).join(';  '),
    ],
    code: lines('for (const id of clocks) {', 'node.adjust(average'),
  })
  await deliver(({ to }) => to !== fast.id)
  const fastLead = others[0]?.lead ?? 0
  for (const face of faces) if (face.id !== 'ahead') face.lead = average
  await beat(`The clocks that must gain time jump forward to ${reading(average)}.`, {
    only: isOrder,
    writes: corrections.map(([id, text]) => [
      id,
      id === 'ahead' ? text : text.replace('move', 'moved'),
    ]),
    lit: ['master', 'behind'],
    code: lines('if (from === master) node.adjust('),
  })
  await deliver()
  await syncing
  const toLose = -minutes(await movedMs(fast))
  return stage.ending(
    `${fast.name}’s clock must lose ${toLose} minutes. A clock should never go back, so it runs at half speed. After ${2 * toLose} minutes, all the clocks agree.`,
    {
      only: isOrder,
      writes: [['ahead', 'half speed']],
      lit: ['ahead'],
      working: [
        `${fast.name}: ${reading(fastLead)} + ${2 * toLose} min / 2 = ${reading(fastLead + toLose)}, which loses ${toLose} min`,
        `the others: ${reading(average)} + ${2 * toLose} min = ${reading(average + 2 * toLose)}`,
      ],
      code: slewLines,
    },
  )
}

export const berkeleyLesson = walkThroughLesson({
  id: 'berkeley',
  title: 'How Berkeley works',
  tabs: 3,
  problem:
    'No machine here receives the true time, but the clocks must still agree. One machine, the master, asks the others for their times, and brings all the clocks to their average.',
  question: {
    text: 'The master’s clock reads 3:00, and the other two read 3:25 and 2:50. What does the master send to the one that reads 3:25?',
    answers: {
      '“Move by −25 minutes”':
        'That would make the master’s clock the standard. All three move to their average.',
      '“Move by −20 minutes”': null,
      '“It is 3:05”':
        'A time goes out of date if its message is held up. A correction is right however long it takes.',
    },
  },
  act: 'The Berkeley algorithm',
  why: 'A correction stays right even if its message is held up, and a time would not. A wild clock, such as one that is hours from the rest, is left out of the average, but still corrected.',
  play,
  practice: { kind: 'berkeley' },
})
