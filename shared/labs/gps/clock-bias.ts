// The lesson in which a receiver's clock is fast. It is flat, so that three satellites are enough.

import { figure } from '../../helpers/figures'
import { grouped } from '../../helpers/wording'
import { linesOf } from '../../teaching/lessons/code'
import type { Script } from '../../teaching/lessons/lesson'
import type { Grid, Plane } from '../../teaching/problems/picture'
import type { GpsCommands } from './commands'
import type { Signal } from './gps'
import { flatten, HOME } from './sky'
import { LIGHT_KM_PER_S } from './textbook/gps'

type Commands = { gps: GpsCommands }

const FAST_MS = 5
const CLOSE_UP = { width: 7_000, height: 6_000 }

const lines = linesOf('gps/textbook/gps')
const km = (length: number): string => `${grouped(Math.round(length))} km`
const pointAt = ([x = 0, y = 0]: readonly number[]): { x: number; y: number } => ({ x, y })
const truth = { id: 'really here', ...pointAt(flatten(HOME, 2)), mark: 'dot' } as const

/** Round each satellite, the places that are as far away as its delay says, less `biasS`. */
const circlesOf = (signals: Signal[], biasS: number): NonNullable<Plane['circles']> =>
  signals.map(({ positionKm, delayS }) => ({
    ...pointAt(positionKm),
    radius: LIGHT_KM_PER_S * (delayS - biasS),
  }))

const skyOf = (signals: Signal[], circles?: Plane['circles']): Plane => ({
  type: 'plane',
  caption: 'The sky, from the side',
  points: [
    truth,
    ...signals.map(({ positionKm }, index) => ({ id: `S${index + 1}`, ...pointAt(positionKm) })),
  ],
  circles,
  frame: { x: 0, y: 15_000, width: 52_000, height: 29_000 },
})

const closeUp = (circles: Plane['circles'], fixKm?: number[]): Plane => ({
  type: 'plane',
  caption: `A close-up, ${km(CLOSE_UP.width)} wide`,
  points: [
    truth,
    ...(fixKm ? [{ id: 'its answer', ...pointAt(fixKm), mark: 'cross' } as const] : []),
  ],
  circles,
  frame: { x: truth.x, y: truth.y - 600, ...CLOSE_UP },
})

function distancesOf(signals: Signal[], biasS: number): Grid {
  const rows = signals.map(({ delayS }, index) =>
    [
      `S${index + 1}`,
      `${figure(1e3 * (delayS - biasS), 2)} ms`,
      km(LIGHT_KM_PER_S * (delayS - biasS)),
    ].map((text) => ({ text })),
  )
  const caption =
    biasS === 0 ? 'By the receiver’s clock' : `With ${figure(1e3 * biasS, 2)} ms taken off each`
  return { type: 'grid', caption, columns: ['Satellite', 'Delay', 'Distance'], rows }
}

/** The leftmost satellite, the middle one and the rightmost. */
function spreadOut(signals: Signal[]): Signal[] {
  const across = signals.toSorted((a, b) => (a.positionKm[0] ?? 0) - (b.positionKm[0] ?? 0))
  return [0, Math.floor(across.length / 2), -1].flatMap((place) => across.at(place) ?? [])
}

export const locate =
  (solveBias: boolean): Script<Commands> =>
  async ({ host, cast, watch, beat, turn, ending, check, afterwards }) => {
    const [receiver] = cast('the receiver')
    const { gps } = receiver.cohort
    await gps.setReceiver({ dimensions: 2, positionKm: HOME, biasMs: FAST_MS, noiseUs: 0 })
    const all = (await gps.listen()).signals
    const chosen = spreadOut(all.filter(({ id }) => id !== receiver.id))
    afterwards(() => gps.setReceiver({ ignored: [] }))
    await gps.setReceiver({
      ignored: all.filter((one) => !chosen.includes(one)).map(({ id }) => id),
    })
    await watch({ messages: false })
    const only = (): boolean => false
    await beat(
      `${receiver.name} is a receiver whose clock is ${FAST_MS} ms fast. Three satellites each send their place and their time. The signals’ flight is modelled.`,
      {
        only,
        pictures: [skyOf(chosen)],
        working: [`the receiver’s clock = true time + ${FAST_MS} ms`],
      },
    )
    await turn(receiver, 'Listen to the satellites')
    const signals = spreadOut((await gps.listen()).signals.filter(({ used }) => used))
    const measured = circlesOf(signals, 0)
    await beat(
      'A signal’s delay gives a distance, so the receiver is somewhere on a circle round each satellite.',
      {
        only,
        pictures: [skyOf(signals, measured), distancesOf(signals, 0)],
        working: [
          'delay = time heard − time sent',
          `distance = delay × ${figure(LIGHT_KM_PER_S / 1e3, 1)} km/ms`,
        ],
        code: lines('(s) => LIGHT_KM_PER_S * s.delayS'),
      },
    )
    await beat(
      'But the fast clock makes every delay too long. So every circle is too large, and they do not meet in one point.',
      {
        only,
        pictures: [closeUp(measured)],
        working: [
          `${FAST_MS} ms × ${figure(LIGHT_KM_PER_S / 1e3, 1)} km/ms = ${km((FAST_MS * LIGHT_KM_PER_S) / 1e3)} too large`,
        ],
      },
    )
    await host.cohort.gps.configure({ solveBias })
    const { errorKm, biasS, positionKm } = await gps.fix()
    await check('gps-fits', solveBias ? 'pass' : 'fail')
    const working = [`its answer is ${km(errorKm)} from where it really is`]
    if (!solveBias)
      return ending(
        `${receiver.name} trusts its clock, and takes the point that is nearest to all three circles. That is ${km(errorKm)} off.`,
        {
          only,
          pictures: [closeUp(measured, positionKm)],
          working,
          code: lines('const unknowns =', 'const residualsKm =', 'positionKm = positionKm.map('),
        },
      )
    const circles = [
      ...measured.map((circle) => ({ ...circle, old: true })),
      ...circlesOf(signals, biasS),
    ]
    return ending(
      `${receiver.name} shrinks all the circles alike until they meet, by taking ${figure(1e3 * biasS, 2)} ms off each delay. That gives both its place and its clock’s error.`,
      {
        only,
        pictures: [closeUp(circles, positionKm), distancesOf(signals, biasS)],
        working: ['3 satellites give 3 unknowns: across, up, and the clock’s error', ...working],
        code: lines('const unknowns =', 'biasKm += move['),
      },
    )
  }
