/** With commas. `toLocaleString` would cost each tab some 30 ms to load its tables. */
export const grouped = (whole: number): string => String(whole).replace(/\B(?=(\d{3})+$)/g, ',')

/** Its `length` is at most `mostChars`, and no emoji is cut in half. */
export function shorten(text: string, mostChars: number): string {
  if (text.length <= mostChars) return text
  return `${text.slice(0, mostChars - 1).replace(/[\ud800-\udbff]$/, '')}…`
}

/** As "Ada, Ben", or with more than `mostNamed` of them, as "5 tabs". */
export function namesOrCount(names: readonly string[], mostNamed: number, noun = 'tabs'): string {
  return names.length > mostNamed ? `${names.length} ${noun}` : names.join(', ')
}
