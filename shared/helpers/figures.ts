// Numbers as a lesson writes them.

/** With a real minus sign, which a number that rounds to 0 does not get. */
export const figure = (value: number, digits = 0): string => signed(value, digits).replace('+', '')

export function signed(value: number, digits = 0): string {
  const size = Math.abs(value).toFixed(digits)
  return `${value < 0 && Number(size) > 0 ? '−' : '+'}${size}`
}
