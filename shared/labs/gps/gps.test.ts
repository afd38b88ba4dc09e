import { expect, test } from 'vitest'
import { distance } from '../../helpers/geometry'
import { SimulatedRoom } from '../../index'
import { TEXTBOOK_SKY as TEXTBOOK } from './sky'
import { LIGHT_KM_PER_S } from './textbook/gps'
import { trilaterate } from './trilateration'

const seenFrom = (at: number[], satellites: number[][]) =>
  satellites.map((positionKm) => ({
    positionKm,
    delayS: distance(positionKm, at) / LIGHT_KM_PER_S,
  }))

test('the textbook’s four satellites', () => {
  const { positionKm, biasS } = trilaterate(TEXTBOOK)
  expect(positionKm.map((km) => km.toFixed(4))).toEqual(['-41.7727', '-16.7892', '6370.0596'])
  expect(biasS.toFixed(8)).toBe('-0.00320157')
})

test('satellites in two bunches allow two answers, and the one that fits better is found', () => {
  const observations = [
    [-14_558, 14_897, 16_648.325],
    [-18_846, 17_560, 21_694.748],
    [5_678, 25_955, 20_168.379],
    [4_292, 20_882, 14_909.732],
  ].map(([x, y, km]) => ({ positionKm: [x, y], delayS: km / LIGHT_KM_PER_S }))
  expect(distance(trilaterate(observations).positionKm, [0, 6_371])).toBeLessThan(150)
})

test('too few satellites, or degenerate ones, get a message', () => {
  expect(() => trilaterate(TEXTBOOK.slice(1))).toThrow(
    'It takes 4 satellites to find 3 coordinates',
  )
  expect(() => trilaterate([...TEXTBOOK.slice(1), TEXTBOOK[1]!])).toThrow('fix no one position')
  const inLine = [1, 2, 3, 4].map((step) => [3_000 * step, 0, 20_000])
  expect(() => trilaterate(seenFrom([0, 500, 6_371], inLine))).toThrow('fix no one position')
  const ring = [0, 1, 2, 3, 4].map((a) => [1e4 * Math.cos(a), 1e4 * Math.sin(a), 20_000])
  expect(() => trilaterate(seenFrom([0, 0, 6_371], ring))).toThrow('fix no one position')
})

test.each([2, 3] as const)(
  'tabs as satellites fix a place and a bias in %i-D',
  async (dimensions) => {
    const room = new SimulatedRoom({ tabs: 6 })
    const { gps } = room.tab(2).cohort
    gps.setReceiver({ dimensions, positionKm: [900, -400, 6_300], biasMs: -7 })
    const fix = await room.time.settle(gps.fix())
    expect(
      distance(fix.positionKm, dimensions === 2 ? [900, 6_300] : [900, -400, 6_300]),
    ).toBeLessThan(1e-4)
    expect(fix.biasS).toBeCloseTo(-0.007, 9)
    expect(room.counts().gps).toEqual({ listen: 5, beacon: 5 })
    expect(room.violations()).toEqual([])
  },
)

test('noise moves the fix, and more satellites move it less', async () => {
  const room = new SimulatedRoom({ tabs: 10 })
  const { gps } = room.tab(0).cohort
  const totalError = async (ignored: string[]) => {
    gps.setReceiver({ dimensions: 3, noiseUs: 10, ignored })
    let totalKm = 0
    for (let run = 0; run < 200; run++) totalKm += (await room.time.settle(gps.fix())).errorKm
    return totalKm
  }
  const withAll = await totalError([])
  expect(withAll / 200).toBeGreaterThan(1)
  expect(await totalError(['p4', 'p5', 'p6', 'p7', 'p8', 'p9'])).toBeGreaterThan(1.3 * withAll)
  expect(room.violations()).toEqual([])
})

test('a lone tab gets spare satellites, and taking too many away is explained', async () => {
  const room = new SimulatedRoom({ tabs: 1 })
  const { gps } = room.tab(0).cohort
  expect((await room.time.settle(gps.fix())).errorKm).toBeLessThan(1e-4)
  gps.setReceiver({ ignored: ['stand-in 1', 'stand-in 2', 'stand-in 3'] })
  await expect(room.time.settle(gps.fix())).rejects.toThrow('It takes 3 satellites')
})

test('a receiver that trusts its clock is far out, and the check says so', async () => {
  const room = new SimulatedRoom({ tabs: 3 })
  const { gps } = room.tab(0).cohort
  await room.time.settle(gps.configure({ solveBias: false }))
  expect((await room.time.settle(gps.fix())).errorKm).toBeGreaterThan(1_000)
  expect(room.violations()).toEqual([expect.stringContaining('gps-fits')])
})

test('a moved satellite tells the others, and only the host moves another tab’s', () => {
  const room = new SimulatedRoom({ tabs: 3 })
  const [host, student] = room.tabs.map(({ cohort }) => cohort.gps)
  expect(() => student!.moveSatellite('p2', [0, 0, 2e4])).toThrow('Only the host')
  expect(() => student!.moveSatellite('p1', [0, 0] as never)).toThrow('A coordinate in km')
  host!.moveSatellite('p2', [1, 2, 2e4])
  room.time.run(1_000)
  expect(student!.reception().signals.find(({ id }) => id === 'p2')?.placeKm).toEqual([1, 2, 2e4])
})
