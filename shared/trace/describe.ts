import type { PeerId } from '../protocol/basics'
import type { TraceEvent } from '../protocol/trace'
import type { Moment } from './timeline'

type NameOf = (id: PeerId) => string

/** What happened, as "sent reply to Ben". */
export function headline(event: TraceEvent, nameOf: NameOf): string {
  if (event.kind === 'receive') return `got ${event.type} from ${nameOf(event.from)}`
  if (event.kind === 'note') return `noted ${event.type}`
  const to = event.to.length > 3 ? `${event.to.length} tabs` : event.to.map(nameOf).join(', ')
  return `sent ${event.type} to ${to}`
}

/** The message or the note, as JSON. A long message is cut short. */
export function payload({ event, cause }: Pick<Moment, 'event' | 'cause'>): string {
  const source = cause?.event ?? event
  if (source.kind === 'note') return JSON.stringify(source.data) ?? ''
  return source.kind === 'send' ? source.preview : ''
}
