// The lesson in which a tab's round trips fit no point on the map.

import { minus, type Point } from '../../helpers/geometry'
import { signed } from '../../helpers/figures'
import { linesOf } from '../../teaching/lessons/code'
import type { Script } from '../../teaching/lessons/lesson'
import type { Grid, Plane } from '../../teaching/problems/picture'
import type { CoordinatesCommands } from './commands'

type Commands = { coordinates: CoordinatesCommands }

const SITES = ['City', 'Port', 'Hills', 'Suburb']
/** The suburb is next to the city, but its routes to the other two go a long way round. */
const DETOURS_MS = [
  [0, 300, 300, 30],
  [300, 0, 300, 600],
  [300, 300, 0, 600],
  [30, 600, 600, 0],
]
const FRAME = { x: 30, y: 0, width: 760, height: 440 }

const lines = linesOf('coordinates/textbook/gnp')
const cells = (texts: string[]): Grid['rows'][number] => texts.map((text) => ({ text }))

/** Only distances count, so the map is turned to have the city at 0, and the other two to its left. */
function turned(points: Point[]): { x: number; y: number }[] {
  const moved = points.map((point) => minus(point, points[0] ?? []))
  const [, [px = 0, py = 0] = [], [hx = 0, hy = 0] = []] = moved
  const angle = Math.PI - Math.atan2(py + hy, px + hx)
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  return moved.map(([x = 0, y = 0]) => ({ x: x * cos - y * sin, y: x * sin + y * cos }))
}

export const placeSuburb =
  (relativeErrors: boolean): Script<Commands> =>
  async ({ host, castAs, watch, beat, turn, ending, check }) => {
    const { coordinates, room } = host.cohort
    // The matrix's sites go to the members of the view in order.
    const { members } = await room.view()
    const cast = SITES.map((site, index) => castAs(site, members[index]))
    const suburb = castAs('Suburb', members[3])
    await coordinates.configure({ relativeErrors })
    await coordinates.layMatrix(
      DETOURS_MS.map((row, index) => [SITES[index], ...row].join()).join('\n'),
    )
    await watch({ messages: false })
    const only = (): boolean => false
    const laid: Grid = {
      type: 'grid',
      caption: 'The delay that we add to each round trip, in ms',
      columns: SITES,
      rows: DETOURS_MS.map((row, index) =>
        cells([`${SITES[index]} (${cast[index]?.name})`, ...row.map(String)]),
      ),
    }
    await beat(
      'City, Port and Hills are the landmarks. Suburb is next door to City, but its routes to the other two go a long way round.',
      { only, pictures: [laid], working: ['a real round trip = this + the network’s own delay'] },
    )
    await turn(suburb, 'Find your place on the map')
    const { tabs, predictions } = await coordinates.place({ dimensions: 2, landmarks: 3 })
    await coordinates.clearPattern()
    const points = turned(cast.map(({ id }) => tabs.find((tab) => tab.id === id)?.point ?? [])).map(
      (point, index) => ({
        ...point,
        id: SITES[index] ?? '',
        mark: index < 3 ? ('dot' as const) : ('cross' as const),
      }),
    )
    const landmarks = points.slice(0, 3)
    const tripOf = (from: number, to: number): { measured: number; onMap: number } => {
      const trip = predictions.find((one) => one.from === cast[from]?.id && one.to === cast[to]?.id)
      if (!trip) throw new Error(`${SITES[from]} has not measured its round trip to ${SITES[to]}.`)
      return { measured: Math.round(trip.measuredMs), onMap: Math.round(trip.predictedMs) }
    }
    const trips = landmarks.map((landmark, index) => ({ ...landmark, ...tripOf(3, index) }))
    const circles = trips.map(({ x, y, measured }) => ({ x, y, radius: measured }))
    const map = (more: Partial<Plane>): Plane => ({
      type: 'plane',
      points: landmarks,
      frame: FRAME,
      ...more,
    })
    const links = landmarks.map(({ id }, index) => {
      const next = (index + 1) % landmarks.length
      return { from: id, to: SITES[next] ?? '', label: `${tripOf(index, next).onMap} ms` }
    })
    await beat(
      'The landmarks measure each other, and are put as far apart on the map as their real round trips are long.',
      {
        only,
        pictures: [map({ links })],
        code: lines('return solver.placeAll('),
      },
    )
    await beat(
      'Suburb measures its round trip to each landmark, so it should be on a circle round each. But no point is on all three.',
      {
        only,
        pictures: [
          map({
            circles,
            points: trips.map(({ id, x, y, mark, measured }) => ({
              id,
              x,
              y,
              mark,
              note: `circle: ${measured} ms`,
            })),
          }),
        ],
        code: lines('const trips = tripsMs.flatMap('),
      },
    )
    await check('place-fits', relativeErrors ? 'pass' : 'fail')
    const errorsOf = ({ measured, onMap }: (typeof trips)[number]): string[] => [
      `${signed(onMap - measured)} ms`,
      `${signed((100 * (onMap - measured)) / measured)}%`,
    ]
    const table: Grid = {
      type: 'grid',
      caption: `The round trips of Suburb (${suburb.name})`,
      columns: ['To', 'Real', 'Map', 'Error', 'Share'],
      rows: trips.map((trip) =>
        cells([trip.id, `${trip.measured}`, `${trip.onMap}`, ...errorsOf(trip)]),
      ),
    }
    const squares = trips.map(
      ({ measured, onMap }) =>
        `(${signed(onMap - measured)}${relativeErrors ? ` / ${measured}` : ''})²`,
    )
    return ending(
      `Suburb picks the point where the squared errors, ${relativeErrors ? 'each as a share of its trip' : 'in milliseconds'}, add up to least. It is ${trips[0]?.measured} ms from City, and the map says ${trips[0]?.onMap} ms.`,
      {
        only,
        pictures: [map({ circles, points }), table],
        working: [
          `no point makes ${squares.join(' + ')} smaller`,
          '(squaring keeps + and − from cancelling)',
        ],
        code: lines('unitMs: Math.max(SHORTEST_TRIP_MS, ms)', 'return solver.placeOne('),
      },
    )
  }
