// What an act has drawn so far. Each beat adds to it what the tabs have done since the last.

import { groupBy } from '../../helpers/collections'
import { sum } from '../../helpers/statistics'
import type { PeerId } from '../../protocol/basics'
import type { Arrow, Dot, Ring, SpaceTime } from '../problems/picture'
import { arrowOf, bundled, typeName, type Bundle, type Told } from './arrows'
import { MOST_ARROWS, type Scene } from './beat'
import type { Actor, Picture, Showing } from './lesson'
import type { LoggedMessage, MessageLog } from './message-log'
import { alongTime, type Moment } from './time-axis'

const THE_REST = 'the rest'
/** With more arrows than this in a beat, a ring labels only those of the tabs with roles. */
const MOST_LABELLED = 6
/** With more tabs than this, a ring's words are too small for the back row. */
const MOST_ON_RING = 9

interface Messages {
  picture: SpaceTime | Ring
  arrows: Map<Bundle, Arrow>
}

export class Sketch {
  private beat = 0
  private firstShownBeat = 0
  private down: PeerId[] = []
  private readonly counted = new Set<LoggedMessage>()
  private readonly told = new Map<LoggedMessage, Told>()
  /** Each comes straight `after` a send or receipt of its tab. */
  private readonly events: (Omit<Moment, 'order'> & { after?: string })[] = []
  private readonly writes = new Map<string, string>()
  private readonly names = new Map<string, string>()
  private newlyWritten: string[] = []
  private readonly lastValues = new Map<string, string>()

  constructor(
    private readonly picture: Picture,
    private readonly log: MessageLog,
    private readonly tabs: readonly Actor[],
    private readonly roles: ReadonlyMap<Actor, string>,
  ) {}

  addEvent(tab: PeerId, style?: Dot['style'], after = this.log.latestAt(tab)): string {
    const id = `event ${this.events.length}`
    this.events.push({ id, tab, style, beat: this.beat, after })
    return id
  }

  write(place: string, text: string, name?: string): void {
    if (text) this.writes.set(place, text)
    else this.writes.delete(place)
    if (name) this.names.set(place, name)
    this.newlyWritten.push(place)
  }

  async nextBeat(showing: Showing, down: PeerId[]): Promise<Omit<Scene, 'checks' | 'decisions'>> {
    const { picture } = this
    const { working = [], code, writes, cut, cutIsPartial, lit = this.newlyWritten } = showing
    if (showing.afresh) this.firstShownBeat = this.beat
    this.noteCrashes(down)
    this.log.messages.filter(showing.only ?? (() => true)).forEach((one) => this.tell(one))
    const messages = picture.ring ? this.onRing(picture.ring) : this.onTimeAxis()
    const isShown = showing.messages ?? picture.messages ?? true
    const arrows = isShown ? [...messages.arrows] : []
    const now = arrows.filter(([{ fateIn }]) => fateIn === this.beat)
    const earlier = arrows.filter(([{ fateIn }]) => fateIn < this.beat)
    const [cast, beside = []] = await Promise.all([
      Promise.all([...this.roles].map(([tab, role]) => this.stateOf(tab, role))),
      showing.pictures ?? picture.pictures?.(),
    ])
    const byType = groupBy([...this.counted], ({ type }) => type)
    this.beat++
    this.newlyWritten = []
    return {
      pictures: isShown ? [messages.picture, ...beside] : beside,
      drawings: [
        { arrows: earlier.map(([, arrow]) => arrow), writes: [...this.writes] },
        { arrows: now.map(([, arrow]) => arrow), writes, cut, cutIsPartial, lit },
      ],
      working,
      code,
      cast,
      tabs: [...(picture.ring ?? this.tabs.map(({ id }) => id))],
      ring: Boolean(picture.ring),
      down,
      arrows: now.map(([{ message, label, count, fate, sentIn, fateIn }], step) => {
        const { from, to, type } = message
        return { from, to, type, label, count, step, sentEarlier: sentIn < fateIn, fate }
      }),
      totals: [...byType].map(([type, { length }]) => ({ type, count: length })),
      undrawn: this.counted.size - sum(arrows.map(([{ count }]) => count)),
    }
  }

  private noteCrashes(down: PeerId[]): void {
    for (const { id } of this.roles.keys()) {
      const isDown = down.includes(id)
      if (isDown === this.down.includes(id)) continue
      // All that a tab has done since its crash, it did after it came back.
      const crash = this.events.findLast(({ tab, style }) => tab === id && style === 'crash')
      if (isDown) this.names.set(this.addEvent(id, 'crash'), 'dead')
      else this.names.set(this.addEvent(id, 'recovery', crash?.after ?? ''), 'back')
    }
    this.down = down
  }

  private tell(message: LoggedMessage): void {
    const { picture, beat, down } = this
    const { from, to, type, arrivedAt, dropped } = message
    this.counted.add(message)
    const before = this.told.get(message)
    if (!before && picture.draws?.(message) === false) return
    const isLost = dropped || before?.fate === 'lost' || down.includes(from) || down.includes(to)
    const fate = arrivedAt !== undefined ? 'arrived' : isLost ? 'lost' : 'waiting'
    if (fate === before?.fate) return
    const label = before?.label ?? picture.label?.(message) ?? typeName(type)
    const dashed = picture.dashed?.(message) ?? false
    this.told.set(message, {
      message,
      label,
      dashed,
      fate,
      sentIn: before?.sentIn ?? beat,
      fateIn: beat,
    })
  }

  private hasRole(id: PeerId): boolean {
    return [...this.roles.keys()].some((tab) => tab.id === id)
  }

  /** The latest arrows, in the order in which they were sent. */
  private bundles(order: Map<string, number>, placeOf: (tab: PeerId) => string): Bundle[] {
    const bySending = (a: Told, b: Told): number =>
      (order.get(a.message.sendDot) ?? 0) - (order.get(b.message.sendDot) ?? 0)
    const told = [...this.told.values()].sort(bySending)
    return bundled(told, placeOf).sort(bySending).slice(-MOST_ARROWS)
  }

  private onTimeAxis(): Messages {
    const order = this.log.order()
    const laneOf = (id: PeerId): string => (this.hasRole(id) ? id : THE_REST)
    const events = this.events.map((e) => ({ ...e, order: (order.get(e.after ?? '') ?? -1) + 0.5 }))
    const act = { bundles: this.bundles(order, laneOf), events, order, laneOf }
    const { dots, bundles } = alongTime(act, this.firstShownBeat, this.beat)
    const dotsOn = (lane: string): Dot[] =>
      dots
        .filter(({ tab }) => laneOf(tab) === lane)
        .map(({ id, column, style }) => ({ id, column, style, label: this.names.get(id) }))
    const lanes: SpaceTime['lanes'] = [...this.roles].map(([{ id, name }, note]) => ({
      name,
      note,
      dots: dotsOn(id),
    }))
    const rest = this.tabs.filter((tab) => !this.roles.has(tab))
    const name = rest.length > 1 ? `${rest.length} others` : (rest[0]?.name ?? '')
    if (dotsOn(THE_REST).length > 0)
      lanes.push({ name, note: this.picture.restNote, dots: dotsOn(THE_REST) })
    const arrows = new Map(
      bundles.map((one) => [one, arrowOf(one, one.message.sendDot, one.message.receiveDot)]),
    )
    return { picture: { type: 'space-time', lanes, arrows: [] }, arrows }
  }

  /** A ring has no time axis, so a beat's arrows are numbered. */
  private onRing(ring: readonly PeerId[]): Messages {
    const nodes = new Map<PeerId, Ring['nodes'][number]>()
    const focus = (ring.length > MOST_ON_RING && this.picture.focus?.()) || ring
    const isDrawn = (id: PeerId): boolean =>
      ring.includes(id) && (focus.includes(id) || this.hasRole(id))
    for (const tab of this.tabs.filter(({ id }) => isDrawn(id))) {
      const dead = this.down.includes(tab.id)
      const note = dead ? 'dead' : this.roles.get(tab)
      const turn = ring.indexOf(tab.id) / ring.length
      nodes.set(tab.id, { id: tab.name, turn, dead, note, ...this.picture.onRing?.(tab) })
    }
    const placeOf = (id: PeerId): string => nodes.get(id)?.id ?? THE_REST
    const bundles = this.bundles(this.log.order(), placeOf).filter(
      ({ fateIn, message: { from, to } }) =>
        fateIn >= this.firstShownBeat && nodes.has(from) && nodes.has(to),
    )
    const now = bundles.filter(({ fateIn }) => fateIn === this.beat)
    const sends = [...new Set(now.map(({ message }) => message.sendDot))]
    const labelOf = ({ label, message: { from, to, sendDot } }: Bundle): string => {
      if (now.length > MOST_LABELLED && !this.hasRole(from) && !this.hasRole(to)) return ''
      const number = sends.indexOf(sendDot) + 1
      return label && sends.length > 1 && number > 0 ? `${number}. ${label}` : label
    }
    const arrows = new Map(
      bundles.map((one) => [
        one,
        arrowOf(
          { ...one, label: labelOf(one) },
          placeOf(one.message.from),
          placeOf(one.message.to),
        ),
      ]),
    )
    return { picture: { type: 'ring', nodes: [...nodes.values()], key: this.picture.key }, arrows }
  }

  private async stateOf(tab: Actor, role: string): Promise<Scene['cast'][number]> {
    const state = Object.entries((await this.picture.state?.(tab)) ?? {}).map(([name, figure]) => {
      const [key, value] = [`${tab.id} ${name}`, String(figure)]
      const changed = (this.lastValues.get(key) ?? value) !== value
      this.lastValues.set(key, value)
      return { name, value, changed }
    })
    return { id: tab.id, role, state }
  }
}
