import { ChatDelivered, ChatHeld } from '../../../shared/labs/chat/notes'
import { LockEntered, LockLeft } from '../../../shared/labs/lock/notes'
import type { PeerId } from '../../../shared/protocol/basics'
import { ConditionChanged } from '../../../shared/protocol/view-notes'
import type { TraceEvent } from '../../../shared/protocol/trace'
import { Called, CRASH, RESTART } from '../../../shared/protocol/workshop-notes'
import type { Moment } from '../../../shared/runtime/trace/timeline'

/** Events further apart than this are drawn one after the other, even if they are concurrent. */
const SAME_TIME_MS = 40
const PAUSE_MS = 300

/** An arrow over more columns than this is also listed apart, so that a window finds it. */
export const SHORT_ARROW = 40

export interface Dot {
  moment: Moment
  lane: Lane
  column: number
  /** Where its message was sent, if that is shown. */
  from?: Dot
}

export interface Span {
  kind: 'held' | 'critical' | 'crashed' | 'paused'
  from: number
  /** Infinity while it lasts. */
  to: number
}

export interface Lane {
  node: PeerId
  dots: Dot[]
  spans: Span[]
}

export interface Filter {
  /** The lab to show. If omitted, every lab is shown. */
  lab?: string
  hiddenNodes: readonly PeerId[]
  hides?(event: TraceEvent): boolean
}

export function passes({ lab, hiddenNodes, hides }: Filter, { event }: Moment): boolean {
  const inLab = lab === undefined || event.lab === lab || event.type === ConditionChanged.type
  return inLab && !hiddenNodes.includes(event.node) && !hides?.(event)
}

/**
 * Puts each event in a lane and a column. Columns are logical time: on a LAN, real time would
 * squeeze a whole election into one pixel.
 */
export class Layout {
  readonly lanes = new Map<PeerId, Lane>()
  readonly dots: Dot[] = []
  /** For each snapshot, where each node recorded its state. */
  readonly cuts = new Map<string, Dot[]>()
  readonly longArrows: Dot[] = []
  columns = 0
  /** The columns after which an exchange begins: after a pause, with no arrow across the gap. */
  readonly exchanges: number[] = []
  private readonly byMoment = new Map<Moment, Dot>()
  private readonly open = new Map<string, Span>()
  private laid = 0
  /** How many dots are clearly earlier than the newest, and the last column that any of them has. */
  private earlierDots = 0
  private floor = 0

  constructor(
    readonly moments: readonly Moment[],
    private readonly filter: Filter,
  ) {}

  dotOf(moment: Moment): Dot | undefined {
    return this.byMoment.get(moment)
  }

  /** Lays out the moments that have come since the last call, up to index `end`. */
  extend(end = this.moments.length): void {
    for (; this.laid < end; this.laid++) {
      const moment = this.moments[this.laid]
      if (moment && passes(this.filter, moment)) this.lay(moment)
    }
  }

  private lay(moment: Moment): void {
    const { node, at } = moment.event
    const lane = this.lanes.get(node) ?? { node, dots: [], spans: [] }
    this.lanes.set(node, lane)
    for (let old; (old = this.dots[this.earlierDots]) && old.moment.event.at < at - SAME_TIME_MS;) {
      this.floor = Math.max(this.floor, old.column)
      this.earlierDots++
    }
    const from = moment.cause && this.byMoment.get(moment.cause)
    const column = Math.max(this.floor, lane.dots.at(-1)?.column ?? 0, from?.column ?? 0) + 1
    const pausedMs = at - (this.dots.at(-1)?.moment.event.at ?? -Infinity)
    if (pausedMs > PAUSE_MS) this.exchanges.push(this.columns)
    while (from && from.column <= (this.exchanges.at(-1) ?? 0)) this.exchanges.pop()
    const dot = { moment, lane, column, from }
    lane.dots.push(dot)
    this.dots.push(dot)
    if (from && column - from.column > SHORT_ARROW) this.longArrows.push(dot)
    this.byMoment.set(moment, dot)
    this.columns = Math.max(this.columns, column)
    this.mark(dot)
  }

  private mark(dot: Dot): void {
    const { event } = dot.moment
    if (event.kind !== 'note') return
    const data = (event.data ?? {}) as Record<string, unknown>
    const is = (lab: string, { type }: { type: string }): boolean =>
      event.lab === lab && event.type === type
    if (is('chat', ChatHeld)) this.span(dot, `held ${String(data.id)}`, 'held')
    else if (is('chat', ChatDelivered)) this.span(dot, `held ${String(data.id)}`)
    else if (is('lock', LockEntered)) this.span(dot, 'lock', 'critical')
    else if (is('lock', LockLeft)) this.span(dot, 'lock')
    else if (is('workshop', Called)) {
      if (data.name === 'enter') this.span(dot, 'workshop', 'critical')
      else if (data.name === 'release' || data.name === RESTART) this.span(dot, 'workshop')
      else if (data.name === CRASH) this.span(dot, 'workshop', 'crashed')
      else if (data.name === 'record') this.cut(dot, 'workshop')
    } else if (is('room', ConditionChanged)) {
      const { condition } = data
      const isStopped = condition === 'crashed' || condition === 'paused'
      this.span(dot, 'condition', isStopped ? condition : undefined)
    } else if (is('snapshot', { type: 'record' })) this.cut(dot, String(data.snapshot))
  }

  private cut(dot: Dot, snapshot: string): void {
    const key = `${dot.moment.event.epoch} ${snapshot}`
    this.cuts.set(key, [...(this.cuts.get(key) ?? []), dot])
  }

  /** Ends the lane's span of that name, and begins another if `kind` is given. */
  private span({ lane, column }: Dot, name: string, kind?: Span['kind']): void {
    const key = `${lane.node} ${name}`
    const before = this.open.get(key)
    if (before) before.to = column
    this.open.delete(key)
    if (!kind) return
    const span = { kind, from: column, to: Infinity }
    lane.spans.push(span)
    this.open.set(key, span)
  }
}
