// The geometry of the pictures' circles and arrows.

export interface Point {
  x: number
  y: number
}

/** The point at that share of the way from `a` to `b`. */
export const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + (b.x - a.x) * share,
  y: a.y + (b.y - a.y) * share,
})

/** The point at that distance from `a`, on the way to `b`. */
export const towards = (a: Point, b: Point, distance: number): Point =>
  between(a, b, distance / (Math.hypot(b.x - a.x, b.y - a.y) || 1))

/** An SVG path that is pulled towards `via`. */
export const curvePath = (start: Point, via: Point, end: Point): string =>
  `M${start.x} ${start.y}Q${via.x} ${via.y} ${end.x} ${end.y}`

/** The same between two discs: it keeps `gap` away from the centre of each. */
export const curveBetween = (a: Point, via: Point, b: Point, gap: number): string =>
  curvePath(towards(a, via, gap), via, towards(b, via, gap))

/** On a circle round (0, 0). `turn` goes clockwise from 0 at the top to 1. */
export const onCircle = (turn: number, radius: number): Point => ({
  x: radius * Math.sin(2 * Math.PI * turn),
  y: -radius * Math.cos(2 * Math.PI * turn),
})
