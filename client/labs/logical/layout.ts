import type { LogicalEvent } from '../../../shared/labs/logical/notes'
import type { PeerId } from '../../../shared/protocol/basics'

/** A longer vector does not fit under its event. Picking the event shows it. */
export const MOST_ENTRIES = 6

export const rowHeightFor = (rows: number): number => (rows <= MOST_ENTRIES ? 68 : 40)

export const idOf = ({ node, index }: { node: PeerId; index: number }): string => `${node}:${index}`

/** Puts each event one column after its causes, so that every message points to the right. */
export function columnsOf(events: LogicalEvent[]): Map<string, number> {
  const byId = new Map(events.map((event) => [idOf(event), event]))
  const columns = new Map<string, number>()
  const place = (id: string): number => {
    const event = byId.get(id)
    if (!event) return -1
    const known = columns.get(id)
    if (known !== undefined) return known
    // Around a reset, reports from before and after it could seem to form a loop.
    columns.set(id, 0)
    const before = place(idOf({ node: event.node, index: event.index - 1 }))
    const column = 1 + Math.max(before, event.from ? place(idOf(event.from)) : -1)
    columns.set(id, column)
    return column
  }
  for (const id of byId.keys()) place(id)
  return columns
}
