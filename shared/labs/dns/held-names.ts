// For the simulator: which tabs really have each name, or ought to have brought it from storage.

import type { PeerId } from '../../protocol/basics'
import { ViewInstalled } from '../../protocol/view-notes'
import type { Lives } from '../../simulation/lives'
import { onNote } from '../../simulation/room-steps'
import type { SimulatedRoom, SimulatedTab } from '../../simulation/simulated-room'
import { dns } from './dns'
import { stampOf } from './entry'
import { DnsStored } from './notes'

/** By epoch and name: the newest write that a tab has. */
type Held = Map<string, number>

export class HeldNames {
  /** For a tab that has gone, this is what it had at the end. */
  private readonly held = new Map<PeerId, Held>()
  /** What a tab's browser had stored, until the tab is seen to have it. It may then hand it on. */
  private readonly owed = new Map<PeerId, Held>()
  /** What a tab had as it entered each of its views. */
  private readonly entered: { id: PeerId; view: number; held?: Held }[] = []

  constructor(
    private readonly room: SimulatedRoom,
    private readonly lives: Lives,
  ) {
    room.goneChanged.on((id) => this.lookAt(lives.tab(id)))
    room.joined.on((tab) => this.inherit(tab))
    onNote(room, 'room', ViewInstalled, ({ node, view }) => {
      this.lookAt(lives.tab(node))
      this.entered.push({ id: node, view, held: this.held.get(node) })
    })
    // A reset may follow before the next look, and hide the write in an earlier run.
    onNote(room, 'dns', DnsStored, ({ node, epoch, data: { name, stamp } }) => {
      this.held.set(node, new Map(this.held.get(node)).set(`${epoch} ${name}`, stamp))
    })
    room.recorded.on(({ node, lab }) => {
      if (lab === 'dns' && this.owed.get(node)?.size) this.lookAt(lives.tab(node))
    })
  }

  /** The newest write of a name that these tabs had before they left that view, or 0. */
  newestAmong(ids: PeerId[], name: string, epoch: number, view = Infinity): number {
    for (const tab of this.room.tabs) this.lookAt(tab)
    const copies = ids.flatMap((id) => {
      const later = this.entered.find((entry) => entry.id === id && entry.view > view)
      return [later ? later.held : this.held.get(id), this.owed.get(id)]
    })
    return Math.max(0, ...copies.map((held) => held?.get(`${epoch} ${name}`) ?? 0))
  }

  /** The same among all tabs, open or gone. */
  newestAnywhere(name: string, epoch: number): number {
    return this.newestAmong([...this.held.keys()], name, epoch)
  }

  private lookAt(tab: SimulatedTab | undefined): void {
    // Reading a lab would open it.
    if (!tab?.member.isOpen('dns')) return
    const { id, room } = tab.member
    const [before, owed] = [this.held.get(id), this.owed.get(id)]
    const run = `${room.settings.epochOf('dns')} `
    // A tab keeps its earlier runs of a lab, since a reset may be undone.
    const held: Held = new Map([...(before ?? [])].filter(([key]) => !key.startsWith(run)))
    for (const [name, { entry }] of tab.member.read(dns).store.holdings) {
      const [key, stamp] = [run + name, stampOf(entry)]
      held.set(key, stamp)
      if (stamp >= (owed?.get(key) ?? Infinity)) owed?.delete(key)
    }
    this.held.set(id, held)
  }

  private inherit({ member: { id } }: SimulatedTab): void {
    const last = this.lives.before(id).at(-1)
    if (!last) return
    this.owed.set(id, new Map([...(this.owed.get(last) ?? []), ...(this.held.get(last) ?? [])]))
  }
}
