// Raft's heartbeats never end, and would keep every phone busy. So the servers' timers stop when
// nobody has used the lab for a while and no screen shows it. To Raft, that is only a slow clock.

import type { RoomNode } from '../../runtime/algorithm'
import type { Cancel } from '../../runtime/environment'
import { timeOut } from '../../runtime/patience'

/** 10 s on a LAN. */
const AWAKE = { baseMs: 8_000, patiences: 4 }
const LOOK_AGAIN = { patiences: 2 }
/** The leader is the last to rest, or a follower would take it for dead. */
const LEADER_LINGERS = { patiences: 5 }

export class Rest {
  isResting = true
  private cancel?: Cancel

  constructor(
    private readonly node: RoomNode<never>,
    private readonly ports: { isLeader(): boolean; changed(): void },
  ) {}

  wake(): void {
    this.wait(AWAKE, () => this.restIfUnseen())
    this.set(false)
  }

  private restIfUnseen(): void {
    if (this.node.isOnScreen()) this.wait(LOOK_AGAIN, () => this.restIfUnseen())
    else if (this.ports.isLeader()) this.wait(LEADER_LINGERS, () => this.set(true))
    else this.set(true)
  }

  private wait(length: Parameters<typeof timeOut>[1], action: () => void): void {
    this.cancel?.()
    this.cancel = timeOut(this.node, length, action)
  }

  private set(isResting: boolean): void {
    this.isResting = isResting
    this.ports.changed()
  }
}
