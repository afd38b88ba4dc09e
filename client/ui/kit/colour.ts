/** A peer's colour. It carries white text, and shows against both themes. */
export function peerColour(index: number | undefined): string {
  // Steps of the golden angle keep the first few hues far apart.
  return index === undefined ? '#6d6f85' : `oklch(0.53 0.14 ${(275 + index * 137.5) % 360})`
}
