/**
 * A number that is above `last`, even if the clock has been set back. It follows the clock, so that
 * it is also above those of an earlier tab or process, which this one has never heard of.
 */
export function nextStamp(last: number, nowMs: number): number {
  return Math.max(last + 1, Math.floor(nowMs))
}
