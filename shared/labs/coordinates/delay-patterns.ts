import type { LatencyMatrix } from '../../formats/latency/latency-matrix'
import { EARTH_RADIUS_KM } from '../gps/lab'

export const PRESETS = ['world', 'europe', 'two-campuses'] as const
export type Preset = (typeof PRESETS)[number]

type City = [name: string, latitude: number, longitude: number]

// prettier-ignore
const CITIES: Record<Preset, City[]> = {
  world: [
    ['London', 51.5, -0.1], ['San Francisco', 37.8, -122.4], ['São Paulo', -23.6, -46.6],
    ['New York', 40.7, -74], ['Lagos', 6.5, 3.4], ['Mumbai', 19.1, 72.9], ['Tokyo', 35.7, 139.7],
    ['Stockholm', 59.3, 18.1], ['Mexico City', 19.4, -99.1], ['Singapore', 1.4, 103.8],
    ['Cairo', 30, 31.2], ['Sydney', -33.9, 151.2], ['Johannesburg', -26.2, 28],
    ['Chicago', 41.9, -87.6], ['Madrid', 40.4, -3.7], ['Seoul', 37.6, 127],
  ],
  europe: [
    ['Lisbon', 38.7, -9.1], ['Helsinki', 60.2, 24.9], ['Athens', 38, 23.7], ['Dublin', 53.3, -6.3],
    ['Amsterdam', 52.4, 4.9], ['Rome', 41.9, 12.5], ['Warsaw', 52.2, 21], ['Oslo', 59.9, 10.8],
    ['Barcelona', 41.4, 2.2], ['Vienna', 48.2, 16.4], ['Bucharest', 44.4, 26.1],
    ['Reykjavík', 64.1, -21.9], ['Paris', 48.9, 2.4], ['Berlin', 52.5, 13.4],
  ],
  'two-campuses': [['Amsterdam', 52.4, 4.9], ['Boston', 42.4, -71.1]],
}

const FIBRE_KM_PER_MS = 200
/** Cables do not follow great circles. */
const DETOUR = 1.4

function greatCircleKm([, latA, lonA]: City, [, latB, lonB]: City): number {
  const radians = (degrees: number): number => (degrees * Math.PI) / 180
  const haversine = (degrees: number): number => Math.sin(radians(degrees) / 2) ** 2
  const narrowing = Math.cos(radians(latA)) * Math.cos(radians(latB))
  const h = haversine(latB - latA) + narrowing * haversine(lonB - lonA)
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(h))
}

/** The round trips are not measured. They are computed for light in fibre between the cities. */
export function presetMatrix(preset: Preset): LatencyMatrix {
  const cities = CITIES[preset]
  const tripMs = (a: City, b: City): number => (2 * DETOUR * greatCircleKm(a, b)) / FIBRE_KM_PER_MS
  return {
    labels: cities.map(([name]) => name),
    tripsMs: cities.map((a) => cities.map((b) => (a === b ? null : tripMs(a, b)))),
  }
}

/**
 * The round trips from one site to all. A pair that was measured only the other way round takes
 * that figure, and one that was never measured takes the shortest way through other sites.
 */
export function tripsFrom({ tripsMs }: LatencyMatrix, from: number): number[] {
  const direct = (a: number, b: number): number => tripsMs[a]?.[b] ?? tripsMs[b]?.[a] ?? Infinity
  const shortest = tripsMs.map((_, site) => (site === from ? 0 : Infinity))
  const known = (site: number): number => shortest[site] ?? Infinity
  for (const open = new Set(shortest.keys()); open.size > 0;) {
    const via = [...open].reduce((a, b) => (known(b) < known(a) ? b : a))
    open.delete(via)
    for (const to of open) shortest[to] = Math.min(known(to), known(via) + direct(via, to))
  }
  return shortest.map((ms, to) =>
    to === from || direct(from, to) === Infinity ? ms : direct(from, to),
  )
}
