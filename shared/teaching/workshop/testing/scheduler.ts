// The moves that schedules for an unreliable network are made of. They go by what a node stores and
// outputs, and never by what a message says.

import { Random } from '../../../helpers/random'
import type { PeerId } from '../../../protocol/basics'
import { nextCall } from './calm'
import type { Cluster } from './cluster'
import { arrivalOf, type Flight, type Step, type World } from './world'

/** A node that is behind may need a few timeouts to get anywhere. */
export const TIMEOUTS_IN_A_TURN = 4
/** A wave is all that is in flight, so two make a round trip. */
export const MOST_WAVES = 12
/** What never arrives stays in flight, and must not add up to what looks like a storm. */
const MOST_UNDELIVERED = 500

export type Which = (flight: Flight) => boolean

interface Exchange {
  waves?: number
  /** Some messages arrive twice. */
  repeats?: boolean
  isOver?(): boolean
}

export class Scheduler {
  world: World
  readonly random: Random
  private readonly outputs = new Set<string>()

  constructor(readonly cluster: Cluster) {
    this.world = cluster.start
    this.random = new Random(cluster.seed)
  }

  get isCongested(): boolean {
    return this.world.flying.length > MOST_UNDELIVERED
  }

  /** Gives a test for whether some node has since output what none had before. */
  watchOutputs(): () => boolean {
    const known = this.outputs.size
    return () => this.outputs.size > known
  }

  /** Gives a test for whether this node has since stored something. */
  watchStorage(node: PeerId): () => boolean {
    const before = this.world.nodes[node]?.stored
    return () => this.world.nodes[node]?.stored !== before
  }

  /** The messages within a group from now on, and with `late` also those already on their way. */
  among(group: PeerId[], late = false): Which {
    const held = new Set(late ? [] : this.world.flying)
    return (flight) => !held.has(flight) && group.includes(flight.from) && group.includes(flight.to)
  }

  exchange(gets: Which, { waves = MOST_WAVES, repeats, isOver }: Exchange = {}): void {
    for (let wave = 0; wave < waves; wave++)
      for (const flight of this.shuffled(this.world.flying.filter(gets))) {
        if (isOver?.() || this.isCongested) return
        this.take(arrivalOf(flight))
        if (repeats && this.random.chance(0.5)) this.take(arrivalOf(flight))
      }
  }

  everSent(from: PeerId, to: PeerId): Flight[] {
    return this.world.everSent.filter((flight) => flight.from === from && flight.to === to)
  }

  timeOut(node: PeerId): void {
    this.take({ kind: 'timeout', node })
  }

  reboot(node: PeerId): void {
    this.take({ kind: 'crash', node })
    this.take({ kind: 'restart', node })
  }

  /** Whether the call made the node store something. */
  call(node: PeerId): boolean {
    const hasStored = this.watchStorage(node)
    this.take(nextCall(this.cluster, this.world, node))
    return hasStored()
  }

  take(step: Step): void {
    const known = this.world.calls.length
    this.world = this.cluster.apply(this.world, step)
    for (const { data } of this.world.calls.slice(known))
      if (data.name in this.cluster.exercise.outputs) this.outputs.add(JSON.stringify(data))
  }

  shuffled<T>(items: readonly T[]): T[] {
    return this.random.distinct(items.length, 0, items.length - 1).map((at) => items[at] as T)
  }
}
