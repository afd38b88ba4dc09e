import type { SimulatedRoom, SimulatedTab } from '../simulated-room'
import { eventually } from './workload'

/** Operations that may fail under faults, but must end. */
export class Pending {
  private readonly open = new Set<{ tab: SimulatedTab; what: string }>()

  constructor(private readonly room: SimulatedRoom) {}

  get size(): number {
    return this.open.size
  }

  add(tab: SimulatedTab, what: string, operation: Promise<unknown>): void {
    const entry = { tab, what }
    const close = (): boolean => this.open.delete(entry)
    this.open.add(entry)
    operation.then(close, close)
  }

  allEnd(limitMs = 30_000): Promise<void> {
    const hanging = (): string | undefined => {
      const entry = [...this.open].find(({ tab }) => this.room.tabs.includes(tab))
      return entry && `${entry.what} at ${entry.tab.member.id} never ended.`
    }
    return eventually(this.room, hanging, limitMs)
  }
}
