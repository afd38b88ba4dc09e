// Students' messages share the links with the heartbeats that keep the room together. So they leave
// at a bounded rate. Busy code is only slowed down, while a storm piles up here and not in the links.

import { Allowance } from '../../../helpers/allowance'
import type { Message, RoomNode } from '../../../runtime/algorithm'
import type { Cancel } from '../../../runtime/environment'
import { weightOf } from '../effects'
import type { Effect } from '../machine'

type Send = Effect & { kind: 'send' }

/** These are counted in messages to all members. A small room counts as ten. */
const AT_ONCE = 6
const A_SECOND = 5
const A_SECOND_IN_A_CROWD = 0.4
const MOST_WAITING = 80
const LEAST_MEMBERS = 10
const RETRY_MS = 50

/** A clock that is so many times slower lets two heartbeats a second fit the rate in a crowd. */
export const SLOWER_IN_A_CROWD = 6

export class Outbox {
  private readonly allowance: Allowance
  private readonly mostWaiting: number
  private queue: Send[] = []
  private waiting = 0
  private cancelRetry?: Cancel

  constructor(
    private readonly node: RoomNode<Message>,
    members: number,
    private readonly post: (send: Send) => void,
  ) {
    const size = Math.max(LEAST_MEMBERS, members)
    const rate = node.isCrowded() ? A_SECOND_IN_A_CROWD : A_SECOND
    this.allowance = new Allowance(AT_ONCE * size, rate * size)
    this.mostWaiting = MOST_WAITING * size
  }

  /** False if too much is waiting. */
  add(send: Send): boolean {
    this.queue.push(send)
    this.waiting += weightOf(send)
    if (!this.cancelRetry) this.flush()
    return this.waiting <= this.mostWaiting
  }

  close(): void {
    this.cancelRetry?.()
    this.queue = []
  }

  private flush(): void {
    this.cancelRetry = undefined
    for (let send; (send = this.queue[0]);) {
      if (!this.allowance.spend(weightOf(send), this.node.now())) {
        this.cancelRetry = this.node.after(RETRY_MS, () => this.flush())
        return
      }
      this.queue.shift()
      this.waiting -= weightOf(send)
      this.post(send)
    }
  }
}
