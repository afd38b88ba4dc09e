import { every } from '../environment'
import { Signal } from '../signal'
import { Answers } from './answers'
import { Archive } from './archive'
import { Attention } from './attention'
import { Calls } from './calls'
import type { HiddenText } from './hidden-text'
import { HostControls } from './host-controls'
import { Mesh } from './mesh'
import { Moderation } from './moderation'
import { Monitor } from './monitor'
import { obeyOrders } from './orders'
import { RoomSettings } from './settings'
import { SettingsSync } from './settings-sync'
import { Statuses } from './statuses'
import { Stepper } from './stepper'
import type { TabLayers } from './tab-layers'
import { TraceFeed } from './trace-feed'
import { Waits } from './waits'

/** A flush waits for what follows from the same change, and for the last flush to be this old. */
const GATHER_MS = 50
const FLUSH_GAP_MS = 250
const REVIEW_MS = 1_000

/** Everything that goes on beside the algorithms. It builds the parts, and gives them their turns. */
export class Room {
  readonly settings: RoomSettings
  readonly sync: SettingsSync
  readonly host: HostControls
  readonly statuses: Statuses
  readonly attention: Attention
  readonly monitor: Monitor
  readonly mesh: Mesh
  readonly calls: Calls
  readonly answers: Answers
  readonly feed: TraceFeed
  readonly stepper: Stepper
  readonly moderation: Moderation
  readonly waits: Waits
  /** Fires about once a second, for housekeeping that is not urgent. */
  readonly review = new Signal()
  private flushing = false
  private flushedAt = -Infinity

  constructor(private readonly tab: TabLayers) {
    const settings = (this.settings = new RoomSettings(tab))
    const sync = (this.sync = new SettingsSync(tab, settings))
    this.moderation = new Moderation(tab, settings)
    this.waits = new Waits(tab, sync)
    this.host = new HostControls(tab, settings, sync)
    this.calls = new Calls(tab)
    this.answers = new Answers(tab, sync)
    this.statuses = new Statuses(tab)
    this.attention = new Attention(tab, settings, this.host, this.statuses)
    this.monitor = new Monitor(tab, settings, sync, new Archive(tab, this.moderation))
    this.mesh = new Mesh(tab, sync)
    this.feed = new TraceFeed(tab, this.moderation)
    this.stepper = new Stepper(tab, settings)
    obeyOrders(tab)
    tab.changed.on(() => this.flushSoon())
    tab.watchLane.came.on(({ unseen }) => (unseen ? this.flushSoon() : tab.changed.emit()))
  }

  get hidden(): HiddenText {
    return this.moderation.hidden
  }

  start(): void {
    const { life, roster } = this.tab
    every(life, REVIEW_MS, () => {
      roster.sweep()
      this.flush()
      this.waits.report()
      this.answers.review()
      this.review.emit()
      if (this.tab.checks) this.mesh.share()
    })
    this.moderation.start()
    this.sync.start()
  }

  /** Something has changed that other tabs' pages may want. Many changes make one flush. */
  private flushSoon(): void {
    if (this.flushing) return
    const { life, roster } = this.tab
    this.flushing = true
    const gapEndsInMs = this.flushedAt + roster.timeouts.scale(FLUSH_GAP_MS) - life.now()
    life.after(Math.max(roster.timeouts.scale(GATHER_MS), gapEndsInMs), () => {
      this.flushedAt = life.now()
      this.flushing = false
      this.flush()
    })
  }

  private flush(): void {
    const { tab, sync, monitor } = this
    tab.roster.noteAwake()
    sync.tick()
    tab.kept.parts.sendDue()
    if (!tab.checks) return
    this.statuses.publish()
    // Wait for the host's answer: if it has not heard of a reset, it would discard later events.
    if (sync.answered && monitor.flush() === 'more') this.flushSoon()
  }
}
