// What every picture is made of: paths and lines of text, in a few tones.

import { groupBy } from '../../../../shared/helpers/collections'
import type { Arrow } from '../../../../shared/teaching/problems/picture'
import { between, towards, type Point } from '../../kit/curves'

export type Tone = 'ink' | 'faint' | 'pale' | 'accent' | 'bad' | 'cut' | 'shade' | 'lit' | 'paper'

export interface Path {
  d: string
  stroke?: Tone
  fill?: Tone
  width?: number
  dash?: string
  /** The shaft of a lit arrow, along which a lesson moves its message. */
  isRoute?: boolean
}

/** Centred on its point. */
export interface Text extends Point {
  text: string
  tone?: Tone
  size?: number
  bold?: boolean
  degrees?: number
}

export type Shape = Path | Text

/** Its point is its centre. */
export interface Box extends Point {
  width: number
  height: number
}

export const TEXT_SIZE = 16
export const LINE_HEIGHT = 20
/** How far along its arrow a message is drawn that has not arrived. */
export const ON_ITS_WAY = 0.6

const at = ({ x, y }: Point): string => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`

export const line = (...points: Point[]): string => `M${points.map(at).join('L')}`

export const circle = ({ x, y }: Point, radius: number): string =>
  `M${at({ x: x - radius, y })}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0z`

export function rectangle({ x, y, width, height }: Box, radius = 0): string {
  const [across, down] = [width - 2 * radius, height - 2 * radius]
  const corner = (dx: number, dy: number): string =>
    `a${radius} ${radius} 0 0 1 ${dx * radius} ${dy * radius}`
  return `M${at({ x: x - across / 2, y: y - height / 2 })}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}z`
}

export const cross = ({ x, y }: Point, arm: number): string =>
  line({ x: x - arm, y: y - arm }, { x: x + arm, y: y + arm }) +
  line({ x: x - arm, y: y + arm }, { x: x + arm, y: y - arm })

export function arrowHead(from: Point, tip: Point): string {
  const base = towards(tip, from, 11)
  const [dx, dy] = [(tip.y - base.y) * 0.38, (base.x - tip.x) * 0.38]
  return `${line(tip, { x: base.x + dx, y: base.y + dy }, { x: base.x - dx, y: base.y - dy })}z`
}

/** A line that is pulled towards `via`. */
export interface Curve {
  from: Point
  via: Point
  to: Point
}

export const pointOn = ({ from, via, to }: Curve, share: number): Point =>
  between(between(from, via, share), between(via, to, share), share)

/** A marker is dashed, and a lost message ends in a cross, so both show in black and white. */
export function arrow(
  curve: Curve,
  tone: Tone,
  look: Pick<Arrow, 'style' | 'waiting'> = {},
): Path[] {
  const { from, via, to } = curve
  const { style, waiting } = look
  if (waiting) {
    const gone = { from, via: between(from, via, ON_ITS_WAY), to: pointOn(curve, ON_ITS_WAY) }
    const rest = `M${at(gone.to)}Q${at(between(via, to, ON_ITS_WAY))} ${at(to)}`
    return [{ d: rest, stroke: 'faint', width: 1.2, dash: '1 5' }, ...arrow(gone, tone, { style })]
  }
  const end = style === 'lost' ? towards(to, via, 8) : towards(to, via, 6)
  const width = tone === 'accent' ? 2.4 : 1.4
  const dash = style === 'marker' ? '6 4' : undefined
  return [
    {
      d: `M${at(from)}Q${at(via)} ${at(end)}`,
      stroke: tone,
      width,
      dash,
      isRoute: tone === 'accent',
    },
    style === 'lost'
      ? { d: cross(end, 5), stroke: 'bad', width: 2.4 }
      : { d: arrowHead(via, to), fill: tone },
  ]
}

/** One path for all that look alike, which a browser draws far faster. */
export const merged = (paths: Path[]): Path[] =>
  [
    ...groupBy(
      paths,
      ({ stroke, fill, width, dash }) => `${stroke} ${fill} ${width} ${dash}`,
    ).values(),
  ].map((alike) => ({ ...alike[0], d: alike.map(({ d }) => d).join('') }))
