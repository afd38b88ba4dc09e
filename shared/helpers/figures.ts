// Numbers as a lesson writes them.

/** With a real minus sign. A number that rounds to 0 gets no sign. */
export const figure = (value: number, digits = 0): string => signed(value, digits).replace('+', '')

export function signed(value: number, digits = 0): string {
  const size = Math.abs(value).toFixed(digits)
  return Number(size) === 0 ? size : `${value < 0 ? '−' : '+'}${size}`
}
