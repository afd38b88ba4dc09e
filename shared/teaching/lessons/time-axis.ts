// Places an act's messages and events on a space-time diagram. Each tab's dots keep their true
// order, and each beat's dots come after those of the beat before.

import { groupBy } from '../../helpers/collections'
import type { PeerId } from '../../protocol/basics'
import type { Dot } from '../problems/picture'
import type { Bundle } from './arrows'

/** With more, the oldest beats leave the diagram, so that its words stay large. */
const MOST_COLUMNS = 15

export interface Moment extends Pick<Dot, 'id' | 'style'> {
  tab: PeerId
  beat: number
  /** Lower than that of anything that it caused. */
  order: number
  /** For a receipt, its send. */
  cause?: string
}

type Placed = Moment & { column: number }

function endsOf({ message, fate, sentIn, fateIn }: Bundle, order: Map<string, number>): Moment[] {
  const { from, to, sendDot, receiveDot } = message
  const sent = { id: sendDot, tab: from, beat: sentIn, order: order.get(sendDot) ?? 0 }
  const end = { id: receiveDot, tab: to, cause: sendDot }
  if (fate === 'arrived') return [sent, { ...end, beat: fateIn, order: order.get(receiveDot) ?? 0 }]
  const beat = fate === 'lost' ? fateIn : Number.MAX_SAFE_INTEGER
  return [sent, { ...end, beat, order: order.size + sent.order, style: 'unseen' }]
}

/** A dot that was told of late still goes before whatever its tab did next. */
function inOrder(moments: Moment[]): Moment[] {
  const byId = new Map<string, Moment>()
  for (const moment of moments)
    if (moment.beat < (byId.get(moment.id)?.beat ?? Infinity)) byId.set(moment.id, { ...moment })
  const all = [...byId.values()].sort((a, b) => a.order - b.order)
  const nextBeatAt = new Map<PeerId, number>()
  for (const moment of all.toReversed().filter(({ style }) => style !== 'unseen')) {
    moment.beat = Math.min(moment.beat, nextBeatAt.get(moment.tab) ?? Infinity)
    nextBeatAt.set(moment.tab, moment.beat)
    const cause = byId.get(moment.cause ?? '')
    if (cause) cause.beat = Math.min(cause.beat, moment.beat)
  }
  return all.sort((a, b) => a.beat - b.beat)
}

function inColumns(moments: Moment[], laneOf: (tab: PeerId) => string): Placed[] {
  const columns = new Map<string, number>()
  const lastOnLane = new Map<string, number>()
  return [...groupBy(inOrder(moments), ({ beat }) => beat).values()].flatMap((ofBeat) => {
    const before = Math.max(-1, ...columns.values())
    return ofBeat.map((moment) => {
      const lane = laneOf(moment.tab)
      const after = [lastOnLane.get(lane), columns.get(moment.cause ?? '')]
      const column = 1 + Math.max(before, ...after.map((column) => column ?? -1))
      lastOnLane.set(lane, column)
      columns.set(moment.id, column)
      return { ...moment, column }
    })
  })
}

export interface Act {
  bundles: Bundle[]
  events: Moment[]
  /** Numbers the messages' dots. */
  order: Map<string, number>
  laneOf(tab: PeerId): string
}

/** What fits of the beats from `first` to `last`. A tab that is dead keeps its crash. */
export function alongTime(
  act: Act,
  first: number,
  last: number,
): { dots: Placed[]; bundles: Bundle[] } {
  const bundles = act.bundles.filter(({ fate, fateIn }) => fate === 'waiting' || fateIn >= first)
  const recovered = ({ tab, beat }: Moment): boolean =>
    act.events.some(
      (e) => e.tab === tab && e.style === 'recovery' && e.beat > beat && e.beat < first,
    )
  const events = act.events.filter(
    (event) => event.beat >= first || (event.style === 'crash' && !recovered(event)),
  )
  const ends = bundles.flatMap((bundle) => endsOf(bundle, act.order))
  const dots = inColumns([...ends, ...events], act.laneOf)
  const fits = dots.every(({ column }) => column < MOST_COLUMNS)
  return fits || first >= last ? { dots, bundles } : alongTime(act, first + 1, last)
}
