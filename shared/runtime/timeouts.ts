import type { Profile } from '../protocol/basics'
import type { Environment } from './environment'

const UNCROWDED_TABS = 12
/** A room counts as busy for this long after anything happens in it. */
const BUSY_MS = 5_000
/** A crowded machine takes longer to work off what has happened. */
const BACKLOG_MS = 20_000

/**
 * How long a tab waits for the others. Tabs that crowd one machine queue for its processor whenever
 * the room is busy, and would take each other for dead. Then, and only then, every wait is longer
 * by one factor. When every student has their own device, the factor is always 1.
 */
export class Timeouts {
  private crowdFactor = 1
  private activeAt = -Infinity

  constructor(private readonly env: Pick<Environment, 'now'>) {}

  /** `everyone` includes this tab. */
  countTabs(everyone: (Profile | undefined)[]): void {
    const machines = everyone.flatMap((profile) => profile?.machine ?? [])
    const tabsOn = (machine: string): number => machines.filter((one) => one === machine).length
    const most = Math.max(0, ...[...new Set(machines)].map(tabsOn))
    this.crowdFactor = most > UNCROWDED_TABS ? Math.ceil(most / 8) : 1
  }

  noteActivity(): void {
    this.activeAt = this.env.now()
  }

  get isBusy(): boolean {
    return this.env.now() - this.activeAt < (this.isCrowded ? BACKLOG_MS : BUSY_MS)
  }

  get isCrowded(): boolean {
    return this.crowdFactor > 1
  }

  /** The length of a wait that takes `ms` among separate devices. */
  scale(ms: number): number {
    return this.isCrowded && this.isBusy ? ms * this.crowdFactor : ms
  }
}
