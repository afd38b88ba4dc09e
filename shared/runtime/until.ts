import type { Member } from './member'

/** Resolves once `isDone` holds, which is asked at each change of the tab, or else at the limit. */
export function until(
  { changed, life }: Member,
  limitMs: number,
  isDone: () => boolean,
): Promise<void> {
  return new Promise((resolve) => {
    if (isDone()) return resolve()
    const end = (): void => {
      stops.forEach((stop) => stop())
      resolve()
    }
    const stops = [changed.on(() => isDone() && end())]
    if (limitMs < Infinity) stops.push(life.after(limitMs, end))
  })
}
