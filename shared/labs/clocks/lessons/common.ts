import { figure, signed } from '../../../helpers/figures'
import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Sent, Stage } from '../../../teaching/lessons/lesson'
import type { ClockFaces } from '../../../teaching/problems/picture'
import type { ElectionCommands } from '../../election/lab'
import type { ClockCommands } from '../commands'
import type { Exchange } from '../textbook/exchange'

export type Commands = { clock: ClockCommands; election: ElectionCommands }

export const MINUTE_MS = 60_000
export const THREE_MS = 180 * MINUTE_MS
export const DAY_MS = 24 * 60 * MINUTE_MS

export const exchangeLines = linesOf('clocks/textbook/exchange')
export const slewLines = linesOf('clocks/textbook/corrected-clock')(
  'export function stillAheadMs({ atMs, excessMs, speed }: Slew, nowMs: number): number {',
)

export const seconds = (ms: number, digits = 1): string => `${signed(ms / 1_000, digits)} s`

/** A negative number gets brackets, so that it can follow a sign. */
export const term = (value: number): string => (value < 0 ? `(${figure(value)})` : figure(value))

/** As 3:04:27, with up to three digits of the second's fraction. */
export const timeOfDay = (ms: number, digits = 0): string =>
  new Date(ms)
    .toISOString()
    .slice(11, digits > 0 ? 20 + digits : 19)
    .replace(/^0/, '')

export const movedMs = async ({ cohort }: Actor<Commands>): Promise<number> =>
  (await cohort.clock.status()).lastCorrection?.byMs ?? NaN

/** The tab that Cristian's algorithm and NTP follow, and that sends RBS's first beacon. */
export const seniorOf = async ({ host }: Stage<Commands>): Promise<string | undefined> =>
  (await host.cohort.room.view()).members[0]

/** Among many clocks that agree, the few that a lesson sets would be left out of an average. */
export async function averageEveryClock({ host, afterwards }: Stage<Commands>): Promise<void> {
  const { clock } = host.cohort
  await clock.configure({ rejectOutliers: false })
  afterwards(() => clock.configure({ rejectOutliers: true }))
}

/** Sets every tab's clock this far ahead of its browser's, until the act ends. */
export async function setClocks(
  { tabs, afterwards }: Stage<Commands>,
  offsetMs: (tab: Actor<Commands>) => number,
): Promise<void> {
  afterwards(() => Promise.all(tabs.map(({ cohort }) => cohort.clock.skew({ offsetMs: 0 }))))
  await Promise.all(tabs.map((tab) => tab.cohort.clock.skew({ offsetMs: offsetMs(tab) })))
}

async function browserTimeOf({ cohort: { clock } }: Actor<Commands>): Promise<number> {
  return (await clock.now()) - (await clock.status()).offsetMs
}

/** Sets every clock to 3:00 plus its lead, which is easy to read. Returns the offset of 3:00. */
export async function setToThree(
  stage: Stage<Commands>,
  leadMs: (tab: Actor<Commands>) => number,
): Promise<number> {
  const threeMs = DAY_MS - ((await browserTimeOf(stage.host)) % DAY_MS) + THREE_MS
  await setClocks(stage, (tab) => threeMs + leadMs(tab))
  return threeMs
}

/** The clocks of these tabs at one moment, each under its caption. */
export async function facesOf(
  { host }: Stage<Commands>,
  tabs: Record<string, Actor<Commands>>,
  digits = 0,
): Promise<ClockFaces> {
  const browserMs = await browserTimeOf(host)
  const faces = Object.entries(tabs).map(async ([id, { name, cohort }]) => {
    const timeMs = Math.round(browserMs + (await cohort.clock.status()).offsetMs)
    return { id, note: name, timeMs, reading: timeOfDay(timeMs, digits) }
  })
  return { type: 'clocks', clocks: await Promise.all(faces) }
}

/** Slows both ways between two tabs by a varying time, so that the delays are worth working out. */
export async function slowLink(a: Actor<Commands>, b: Actor<Commands>): Promise<void> {
  const slow = { delayMs: 180, jitterMs: 80 }
  await a.cohort.faults.shape({ ...slow, to: b.id })
  await b.cohort.faults.shape({ ...slow, to: a.id })
}

export interface ChosenExchange {
  /** In whole milliseconds. */
  stamps: Exchange
  request: Sent
  reply: Sent
}

/** The exchange by which a client has just set its clock. */
export async function chosenExchange(
  { sent }: Stage<Commands>,
  client: Actor<Commands>,
): Promise<ChosenExchange> {
  const chosen = (await client.cohort.clock.status()).lastCorrection?.probing?.quickest
  const [request] = await sent(({ from, body }) => from === client.id && body.t1 === chosen?.t1)
  const [reply] = await sent(({ to, body }) => to === client.id && body.t1 === chosen?.t1)
  if (!chosen || !request || !reply) throw new Error(`${client.name} has not read another clock.`)
  const { round } = Math
  const stamps = {
    t1: round(chosen.t1),
    t2: round(chosen.t2),
    t3: round(chosen.t3),
    t4: round(chosen.t4),
  }
  return { stamps, request, reply }
}
