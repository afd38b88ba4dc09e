import * as v from 'valibot'
import { nextStamp } from '../../helpers/stamps'
import type { PeerId, Profile } from '../../protocol/basics'
import { demand } from '../../protocol/decode'
import { Condition, Shape, type ShapeInput } from '../../protocol/faults'
import type { Option } from '../algorithm'
import type { ClassState } from './class-state'
import { Direct, SetCondition, ShapeLinks } from './orders'
import type { RoomSettings } from './settings'
import { REMEMBERED_REMOVALS, type Change } from './settings-merge'
import type { SettingsSync } from './settings-sync'
import type { TabLayers } from './tab-layers'
import type { MessageKind } from './watch-lane'

const PARTS = 'A partition is a list of parts, each a list of tab ids.'
const Parts = v.array(v.array(v.string(PARTS), PARTS), PARTS)

/**
 * What the host can do to other tabs and to the room. The checks here only give helpful errors. The
 * real protection is that every tab ignores orders from anyone but the host.
 */
export class HostControls {
  constructor(
    private readonly tab: TabLayers,
    private readonly settings: RoomSettings,
    private readonly sync: SettingsSync,
  ) {}

  get isHost(): boolean {
    return this.tab.roster.isHost
  }

  /** `action` finishes the sentence "Only the host can…". */
  require(action: string): void {
    const { roster } = this.tab
    if (!roster.isHost)
      throw new Error(`Only the host (${roster.nameOf(roster.host)}) can ${action}.`)
    if (!this.settings.synced) throw new Error('This tab is still joining the room.')
    this.tab.commanded++
  }

  setCondition(tab: PeerId, condition: Condition): void {
    this.order('crash, pause or revive another tab', [tab], SetCondition, {
      condition: demand(Condition, condition),
    })
  }

  shape(from: PeerId, ...links: ShapeInput[]): void {
    const shapes = links.map((link) => demand(Shape, link))
    for (const { to } of shapes) if (to !== undefined) this.seatOf(to)
    this.order("shape another tab's links", [from], ShapeLinks, { shapes })
  }

  /** Hands a directive to one algorithm at the given tabs. */
  direct<Directive>(
    algorithm: { name: string; directives?: v.GenericSchema<unknown, Directive> },
    tabs: readonly PeerId[],
    body: Directive,
  ): void {
    this.order('direct other tabs', tabs, Direct, { algorithm: algorithm.name, body })
  }

  partition(parts: PeerId[][]): Promise<void> {
    this.require('split the room')
    const named = demand(Parts, parts).filter((part) => part.length > 0)
    const twice = named.flat().find((id, index, all) => all.indexOf(id) !== index)
    if (twice) throw new Error(`${this.tab.roster.nameOf(twice)} is in more than one part.`)
    // The tabs that were left out make a part of their own.
    const everyone = this.tab.roster.everyone()
    const rest = everyone.filter((id) => !named.flat().includes(id))
    const all = rest.length > 0 ? [rest, ...named] : named
    const seats = all.map((part) => part.map((id) => this.seatOf(id)))
    if (seats.length < 2) throw new Error('A partition needs at least two parts with tabs in them.')
    return this.sync.change({ parts: seats })
  }

  /** With `reset`, that lab starts afresh in the same step. */
  setOption<T>(option: Option<T>, value: T, reset?: string): Promise<void> {
    this.require('change a setting for the room')
    const options = { [option.key]: demand(option.schema, value) }
    return this.sync.change({ options, ...(reset && this.nextEpoch(reset)) })
  }

  setClassState<T>({ name, schema }: ClassState<T>, value: T): Promise<void> {
    this.require('change a setting for the room')
    return this.sync.change({ classState: { [name]: demand(schema, value) } })
  }

  /** `startingStates` go to the tabs' seats, so they also reach a tab that reloads first. */
  resetLab(
    lab: string,
    startingStates: Record<PeerId, unknown> = {},
    forAll?: unknown,
  ): Promise<void> {
    const states = Object.entries(startingStates)
    const bySeat = Object.fromEntries(states.map(([tab, state]) => [this.seatOf(tab), state]))
    return this.change('reset a lab', this.nextEpoch(lab, bySeat, forAll))
  }

  removeSeat(seat: string): Promise<void> {
    const removedSeats = [...this.settings.current.removedSeats, seat].slice(-REMEMBERED_REMOVALS)
    return this.change('remove a tab', { removedSeats })
  }

  private nextEpoch(lab: string, bySeat: Record<string, unknown> = {}, forAll?: unknown): Change {
    const { life, membership } = this.tab
    const view = membership.hasMajority() ? membership.view.number : undefined
    // Epochs come from the clock, so that two hosts out of touch do not pick the same number.
    const epoch = nextStamp(this.settings.epochOf(lab), life.now())
    return { epochs: { [lab]: epoch }, starts: { [lab]: { epoch, view, bySeat, forAll } } }
  }

  change(action: string, change: Change): Promise<void> {
    this.require(action)
    return this.sync.change(change)
  }

  order<Body>(action: string, tabs: readonly PeerId[], order: MessageKind<Body>, body: Body): void {
    this.require(action)
    tabs.forEach((tab) => this.seatOf(tab))
    this.tab.watchLane.send(tabs, order, body)
  }

  seatOf(tab: PeerId): string {
    return this.profileOf(tab).seat
  }

  profileOf(tab: PeerId): Profile {
    const profile = this.tab.roster.isPresent(tab) ? this.tab.roster.profile(tab) : undefined
    if (!profile) throw new Error(`No tab in this room has the id "${tab}".`)
    return profile
  }
}
