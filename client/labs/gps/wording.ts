export function span(km: number): string {
  const size = Math.abs(km)
  if (size < 0.001) return 'under 1 m'
  return size < 1 ? `${Math.round(size * 1_000)} m` : `${size.toFixed(size < 100 ? 1 : 0)} km`
}

/** With a real minus sign, and none on a figure that rounds to zero. */
export function fixed(value: number, digits: number): string {
  return (Number(value.toFixed(digits)) + 0).toFixed(digits).replace('-', '−')
}

export function place(km: readonly number[], digits = 1): string {
  return `(${km.map((x) => fixed(x, digits)).join(', ')}) km`
}
