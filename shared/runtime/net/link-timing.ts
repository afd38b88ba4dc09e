import type { PeerId } from '../../protocol/basics'
import type { FaultState } from '../../protocol/faults'
import { shapeTowards } from './faults'
import { patienceMs } from '../patience'
import type { Timeouts } from '../timeouts'

const QUEUEING_MS = 400
/** A link that has acknowledged nothing for this long may be broken. */
const UNACKNOWLEDGED_MS = 1_000

export interface LinkTimingPorts {
  measuredRoundTripMs(peer: PeerId): number | undefined
  /** Of any tab, this one too. */
  faultsOf(tab: PeerId): FaultState
}

/** How long this tab's links should take: as measured, as injected, and as a crowd slows them. */
export class LinkTiming {
  /** Differs from tab to tab, or all would acknowledge a multicast at the same moment. */
  private readonly ackShare: number

  constructor(
    private readonly me: PeerId,
    private readonly timeouts: Timeouts,
    private readonly ports: LinkTimingPorts,
  ) {
    this.ackShare = 0.1 + parseInt(me.slice(-1), 16) / 32
  }

  /** Leaves out injected delay. */
  roundTripMs(peer: PeerId): number {
    return (this.ports.measuredRoundTripMs(peer) ?? 0) + this.queueingMs
  }

  injectedRoundTripMs(peer: PeerId): number {
    const out = shapeTowards(this.ports.faultsOf(this.me), peer)
    const back = shapeTowards(this.ports.faultsOf(peer), this.me)
    return out.delayMs + out.jitterMs + back.delayMs + back.jitterMs
  }

  /** In a crowd an acknowledgement waits longer, so that one serves for more frames. */
  extraAckDelayMs(): number {
    return this.queueingMs * this.ackShare
  }

  /** A frame that has had no acknowledgement for this long puts its link in doubt. */
  doubtAfterMs(peer: PeerId): number {
    return this.timeouts.scale(UNACKNOWLEDGED_MS) + this.injectedRoundTripMs(peer)
  }

  patienceMs(members: readonly PeerId[]): number {
    return patienceMs(
      members.map((id) => this.roundTripMs(id)),
      members.flatMap((id) => this.ports.faultsOf(id).shapes),
    )
  }

  /** The time that a message may spend waiting for a crowded machine's processor. */
  private get queueingMs(): number {
    return this.timeouts.scale(QUEUEING_MS) - QUEUEING_MS
  }
}
