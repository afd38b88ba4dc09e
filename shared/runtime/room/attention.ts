// An algorithm that never falls quiet by itself, as one with heartbeats, may rest while nobody cares.
// This tells it when somebody does: a tab uses its lab or shows it, or a fault comes or goes.

import { Count, Label, type PeerId } from '../../protocol/basics'
import { ClassAway } from '../kept/class-work'
import type { HostControls } from './host-controls'
import type { RoomSettings } from './settings'
import type { Statuses } from './statuses'
import type { TabLayers } from './tab-layers'
import { fromAnyone } from './watch-lane'

const InUse = fromAnyone('in-use', { lab: Label, epoch: Count }, { unseen: true, needsLabs: true })

/** A tab says no more often than this that it uses a lab. */
const LEAST_GAP_MS = 2_000

export class Attention {
  private readonly said = new Map<string, { at: number; epoch: number; host: PeerId }>()

  constructor(
    private readonly tab: TabLayers,
    private readonly settings: RoomSettings,
    private readonly host: HostControls,
    statuses: Statuses,
  ) {
    tab.watchLane.on(InUse, ({ lab, epoch }) => {
      this.startIfDue(lab, epoch)
      this.draw(lab)
    })
    statuses.shown.on((lab) => this.draw(lab))
    statuses.faultsChanged.on(() => this.draw())
    settings.changed.on(({ parts }) => {
      if (JSON.stringify(parts) !== JSON.stringify(settings.current.parts)) this.draw()
    })
  }

  /** Tells every tab that this one is using the lab. */
  attend(lab: string): void {
    const { life, roster, watchLane } = this.tab
    const now = { at: life.now(), epoch: this.settings.epochOf(lab), host: roster.host }
    const last = this.said.get(lab)
    const isSame = last?.epoch === now.epoch && last.host === now.host
    if (isSame && now.at - last.at < LEAST_GAP_MS) return
    this.said.set(lab, now)
    this.tab.commanded++
    watchLane.send(roster.everyone(), InUse, { lab, epoch: now.epoch })
  }

  /** Without a lab, to all of them. */
  private draw(lab?: string): void {
    this.tab.awake.whenOpen(() => this.tab.processes.drawAttention(lab))
  }

  /** A reset settles the start, so that two hosts who each chose one are dealt with as ever. */
  private startIfDue(lab: string, epoch: number): void {
    const { host, settings } = this
    const { roster, processes } = this.tab
    if (!host.isHost || !settings.synced || epoch !== settings.epochOf(lab)) return
    const { defaultStart } = processes.algorithms.find((one) => one.lab === lab) ?? {}
    if (!defaultStart || settings.startOf(lab)?.forAll !== undefined) return
    // The teacher's tab refuses a reset while the class is in groups. The lab then stays as it is.
    if (!settings.classState(ClassAway))
      void host.resetLab(lab, {}, defaultStart(roster.everyone()))
  }
}
