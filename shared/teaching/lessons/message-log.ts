// The messages of a lesson's lab, read from each tab's own trace.

import * as v from 'valibot'
import type { PeerId } from '../../protocol/basics'
import { decode, match } from '../../protocol/decode'
import { TraceEvent } from '../../protocol/trace'
import { Timeline } from '../../runtime/trace/timeline'
import { Decided } from './by-hand'
import type { Sent } from './lesson'

const Events = v.array(TraceEvent)
const Body = v.record(v.string(), v.unknown())

export interface LoggedMessage extends Sent {
  sendSeq: number
  dropped?: true
}

export const keyOf = ({
  from,
  sendSeq,
  to,
}: Pick<LoggedMessage, 'from' | 'sendSeq' | 'to'>): string => `${from} ${sendSeq} ${to}`

const dotOf = (event: TraceEvent): string =>
  event.kind === 'receive' ? keyOf({ ...event, to: event.node }) : `${event.node} ${event.seq}`

/** A long message is cut short in the trace, so only its first plain fields can be read. */
function fieldsOf(preview: string): Sent['body'] {
  const [start = ''] = /^\{("\w+":("[^"\\]*"|[\w.+-]+),)+/.exec(preview) ?? []
  return decode(Body, preview) ?? decode(Body, `${start.slice(0, -1)}}`) ?? {}
}

export class MessageLog {
  messages: LoggedMessage[] = []
  decisions = { right: 0, wrong: 0 }
  private readonly readUpTo = new Map<PeerId, number>()
  /** A receipt may be read before its send, so they are matched up by key. */
  private readonly arrivals = new Map<string, number>()
  private events: TraceEvent[] = []
  /** The messages that the tab being read has just sent in one go. */
  private together: LoggedMessage[] = []

  constructor(
    private readonly tabs: readonly PeerId[],
    private readonly eventsOf: (tab: PeerId, afterSeq: number) => Promise<unknown>,
    private readonly isHousekeeping: (event: TraceEvent) => boolean,
  ) {}

  async read(): Promise<void> {
    await Promise.all(this.tabs.map((tab) => this.readTab(tab)))
    for (const message of this.messages) message.arrivedAt ??= this.arrivals.get(keyOf(message))
  }

  clear(): void {
    this.messages = []
    this.events = []
  }

  /** The tab's latest send or receipt so far. */
  latestAt(tab: PeerId): string | undefined {
    const latest = this.events.findLast(({ node }) => node === tab)
    return latest && dotOf(latest)
  }

  /** Numbers the sends and receipts by their dots, with every cause before its effects. */
  order(): Map<string, number> {
    const { moments } = Timeline.of([], this.events)
    return new Map(moments.map(({ event, index }) => [dotOf(event), index]))
  }

  private async readTab(tab: PeerId): Promise<void> {
    const events = match(Events, await this.eventsOf(tab, this.readUpTo.get(tab) ?? 0)) ?? []
    this.together = []
    for (const event of events) {
      if (event.node !== tab || event.seq <= (this.readUpTo.get(tab) ?? 0)) continue
      this.readUpTo.set(tab, event.seq)
      if (!this.isHousekeeping(event)) this.add(event)
    }
  }

  private add(event: TraceEvent): void {
    const { node, type } = event
    if (event.kind === 'note') {
      if (type === Decided.type) this.decisions[event.data ? 'right' : 'wrong']++
      return
    }
    this.events.push(event)
    if (event.kind === 'send') return this.addSend(event)
    this.arrivals.set(keyOf({ ...event, to: node }), event.at)
    this.together = []
  }

  private addSend(event: Extract<TraceEvent, { kind: 'send' }>): void {
    const { node: from, type, seq: sendSeq } = event
    if (this.together.some((other) => other.type !== type || event.to.includes(other.to)))
      this.together = []
    const sendDot = this.together[0]?.sendDot ?? dotOf(event)
    const body = fieldsOf(event.preview)
    for (const to of event.to) {
      const receiveDot = keyOf({ from, sendSeq, to })
      const message = { from, to, type, body, sendSeq, sendDot, receiveDot }
      this.messages.push(message)
      this.together.push(message)
    }
  }
}
