import type { Predecessors } from './kept/predecessors'
import type { Room } from './room/room'
import type { TabLayers } from './room/tab-layers'
import { SUSPECT_MS } from './views/timing'

/** A tab is `replaced` when a later tab of its browser takes the seat. */
export type Ending = 'left' | 'removed' | 'replaced'

/** How a tab joins, stands down, resumes and leaves. */
export class Lifecycle {
  ended?: Ending
  /** The number of the view that this tab had, alone, when its labs came. */
  viewBeforeLabs = 0
  private joinTimedOut = false

  constructor(private readonly tab: TabLayers & { room: Room; predecessors: Predecessors }) {}

  /** True once this tab has found the others, or has waited long enough to go on without them. */
  get joined(): boolean {
    const { membership, roster, room } = this.tab
    const { primary, members, number } = membership.view
    const found = primary || this.sitsOut || roster.others().every((id) => members.includes(id))
    const hasView = number > (this.sitsOut ? 0 : this.viewBeforeLabs)
    return room.settings.synced && (this.joinTimedOut || (found && hasView))
  }

  /** Whether this tab only watches: a lesson that others play, or the room until its labs come. */
  get sitsOut(): boolean {
    const { hasLabs, room, roster } = this.tab
    return !hasLabs || room.settings.sitsOut(roster.self.id)
  }

  start(): void {
    const { life, withLabs, roster, room, changed } = this.tab
    if (this.sitsOut) this.sitOutOrResume()
    room.start()
    withLabs.whenOpen(() =>
      life.after(roster.timeouts.scale(SUSPECT_MS + 1_000), () => {
        this.joinTimedOut = true
        changed.emit()
      }),
    )
  }

  /**
   * For a page that is about to freeze. The tab gives up its vote, its lease and so any lock, and
   * tells the others, who go on without it at once. It then does nothing until `resume`.
   */
  standDown(): void {
    const { life, membership, room, kept, lanes, roster, changed } = this.tab
    if (!this.isStillHere() || life.frozen) return
    const notice = membership.standDown()
    room.monitor.flush()
    kept.keeper.flush()
    lanes.sendStandDown({ ...notice, asleep: true })
    life.freeze()
    roster.setSelfAsleep(true)
    changed.emit()
  }

  /** Comes back as the same node, in a view of its own that the others then take in. */
  resume(): void {
    const { life, lanes, transport, roster, changed } = this.tab
    if (!this.isStillHere() || !life.frozen) return
    lanes.sendPresence(transport.peers())
    roster.setSelfAsleep(false)
    life.thaw()
    this.sitOutOrResume()
    changed.emit()
  }

  sitOutOrResume(): void {
    const { membership, lanes, roster } = this.tab
    if (!this.sitsOut) return membership.resume()
    if (membership.standingDown) return
    const notice = membership.standDown()
    if (!roster.self.guest) lanes.sendStandDown(notice)
  }

  /** Says goodbye, and stops for good. */
  leave(why: Ending): void {
    if (this.ended) return
    const { processes, predecessors, kept, room, life, lanes, membership, changed } = this.tab
    this.ended = why
    this.tab.commanded++
    processes.stopAll()
    predecessors.changed()
    kept.keeper.close()
    room.monitor.flush()
    life.close()
    // A successor has said it already. A second goodbye could bring back a history that is long over.
    lanes.close(why === 'replaced' ? undefined : membership.goodbye)
    changed.emit()
  }

  /** Asked before every step, since a frozen tab cannot hear that another has taken its seat. */
  isStillHere(): boolean {
    if (!this.ended && this.tab.kept.keeper.isTakenOver) this.leave('replaced')
    return !this.ended
  }
}
