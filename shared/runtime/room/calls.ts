import * as v from 'valibot'
import { Count, Label, type PeerId } from '../../protocol/basics'
import { causeOf } from '../../protocol/decode'
import type { TabLayers } from './tab-layers'
import { defineOrder, fromAnyone, type BodyOf } from './watch-lane'

const Call = defineOrder(
  'call',
  { id: Count, path: v.array(Label), args: v.array(v.unknown()) },
  { needsLabs: true },
)
const Result = fromAnyone('result', {
  id: Count,
  value: v.optional(v.unknown()),
  error: v.optional(v.string()),
})
type Result = BodyOf<typeof Result>

/** The order to run a command of `window.cohort` and say what came of it. Lessons are played so. */
export class Calls {
  run?: (path: string[], args: unknown[]) => unknown
  private lastId = 0
  private readonly open = new Map<number, { tab: PeerId; settle(result: Result): void }>()

  constructor(private readonly tab: TabLayers) {
    const { watchLane, roster } = tab
    watchLane.on(
      Call,
      (call, from) => void this.answer(call, from),
      // A guest is the teacher's. It runs no lab, so it asks a member for what its pictures need.
      (call, from) =>
        roster.isGuest(from)
          ? void this.answer(call, from)
          : watchLane.send(from, Result, { id: call.id, error: 'That tab has another host.' }),
    )
    watchLane.on(Result, (result, from) => this.settle(result, from))
    roster.vanished.on((tab) => this.failAll(tab))
  }

  call(tab: PeerId, path: string[], args: unknown[]): Promise<unknown> {
    const id = ++this.lastId
    return new Promise((resolve, reject) => {
      this.open.set(id, {
        tab,
        settle: ({ value, error }) =>
          error === undefined ? resolve(value) : reject(new Error(error)),
      })
      if (this.tab.roster.isPresent(tab)) this.tab.watchLane.send(tab, Call, { id, path, args })
      else this.failAll(tab)
    })
  }

  private async answer({ id, path, args }: BodyOf<typeof Call>, host: PeerId): Promise<void> {
    try {
      this.tab.watchLane.send(host, Result, { id, value: await this.run?.(path, args) })
    } catch (error) {
      this.tab.watchLane.send(host, Result, { id, error: causeOf(error) })
    }
  }

  private settle(result: Result, from: PeerId): void {
    const call = this.open.get(result.id)
    if (call?.tab !== from) return
    this.open.delete(result.id)
    call.settle(result)
  }

  private failAll(tab: PeerId): void {
    const error = `${this.tab.roster.nameOf(tab)} has left the room.`
    for (const id of this.open.keys()) this.settle({ id, error }, tab)
  }
}
