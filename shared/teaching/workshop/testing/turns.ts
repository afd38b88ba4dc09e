// Random schedules for an unreliable network. Even chaos seldom finds the deep mistakes, such as
// Figure 8 of the Raft paper, which needs four leaders that are each cut off at the right moment.
// So two rivals take turns. In its turn, a node's timers fire, and it reaches just a few others.
// The moment to cut it off is told by what it stores and outputs, and never by what a message says.

import type { PeerId } from '../../../protocol/basics'
import type { Cluster } from './cluster'
import { MOST_WAVES, Scheduler, TIMEOUTS_IN_A_TURN } from './scheduler'
import { playSituation } from './situations'
import { arrivalOf, majorityOf, type World } from './world'

const TURNS = { afterAnOpening: [1, 2], short: [4, 6], long: [16, 20] } as const
const CHAOTIC_STEPS = 25

/**
 * A turn ends once the node has:
 * - `asked`: been heard by the others, whose answers are still on their way;
 * - `stored` a call, before anyone has heard of it;
 * - made a new output, though it got no call (`earlier work`), or after a call (`new work`);
 * - `settled`: had a few calls, and time to spread them.
 */
type Aim = 'asked' | 'stored' | 'earlier work' | 'new work' | 'settled'
/** What happens as a turn begins. The voters are all but the two rivals. */
type Upset = 'voters restart' | 'rival restarts' | 'all restart' | 'old message' | 'late messages'
type Turn = [Aim, Upset?]

// prettier-ignore
const OPENINGS: Turn[][] = [
  // Each rival has work that the other knows nothing of. One finishes it, and then the other.
  [['stored'], ['stored'], ['earlier work'], ['new work']],
  // Those who backed one rival forget it, and are asked by the other.
  [['stored'], ['stored', 'voters restart'], ['new work'], ['new work']],
  // A voter hears an old message, just when the work depends on it alone.
  [['new work'], ['new work', 'old message']],
  // Answers come long after the question.
  [['asked'], ['new work'], ['new work', 'late messages']],
]
const AIMS: Aim[] = ['asked', 'stored', 'stored', 'earlier work', 'new work', 'new work', 'settled']
const LONG_RUN_AIMS: Aim[] = ['stored', 'new work', 'settled', 'settled']
const UPSETS: Upset[] = [
  'voters restart',
  'rival restarts',
  'all restart',
  'old message',
  'late messages',
]

export function runInTurns(cluster: Cluster, long: boolean): World {
  return new Turns(cluster).run(long)
}

class Turns extends Scheduler {
  private readonly rivals: [PeerId, PeerId]
  private readonly voters: PeerId[]

  constructor(cluster: Cluster) {
    super(cluster)
    this.voters = this.shuffled(cluster.members)
    this.rivals = this.voters.splice(0, 2) as [PeerId, PeerId]
  }

  run(long: boolean): World {
    const { random, cluster } = this
    const isOpened = !long && (playSituation(this) || this.playOpening())
    const [fewest, most] = TURNS[long ? 'long' : isOpened ? 'afterAnOpening' : 'short']
    for (let left = random.integer(fewest, most); left > 0; left--) {
      if (random.chance(0.1)) this.chaos()
      const aim = random.pick(long ? LONG_RUN_AIMS : AIMS)
      this.turn([aim, random.chance(0.6) ? random.pick(UPSETS) : undefined])
    }
    // The run must be able to end without a minority.
    const down = random.integer(0, cluster.size - majorityOf(cluster.size))
    for (const node of this.shuffled(cluster.members).slice(0, down))
      this.take({ kind: 'crash', node })
    return this.world
  }

  /** False if this run begins with none. */
  private playOpening(): boolean {
    if (!this.random.chance(0.7)) return false
    for (const turn of this.random.pick(OPENINGS)) this.turn(turn)
    return true
  }

  /** A voter takes the place of the rival whose turn is next. */
  private promoteVoter(): void {
    this.voters.push(...this.rivals.splice(0, 1, ...this.voters.splice(0, 1)))
  }

  /** Mostly a bare majority without the rival. One that is too small must get nowhere. */
  private groupFor(node: PeerId, rival: PeerId): PeerId[] {
    const { members, size } = this.cluster
    if (this.random.chance(0.1)) return members
    const needed = majorityOf(size) - (size > 3 && this.random.chance(0.4) ? 2 : 1)
    return [node, ...[...this.shuffled(this.voters), rival].slice(0, needed)]
  }

  private turn([aim, upset]: Turn): void {
    const { random } = this
    if (this.isCongested) return
    this.upset(upset, this.rivals[1])
    // A voter that an old message has set back may be the only one that can still win.
    if (random.chance(upset === 'old message' ? 0.6 : 0.05)) this.promoteVoter()
    const [node, rival] = this.rivals
    this.rivals.reverse()
    const group = this.groupFor(node, rival)
    const hasNewOutput = this.watchOutputs()
    const isOver = (): boolean => aim !== 'settled' && hasNewOutput()
    const gets = this.among(group, upset === 'late messages')
    const waves =
      aim === 'asked' ? 1 : aim === 'stored' ? random.pick([2, 2, 2, 4, MOST_WAVES]) : MOST_WAVES
    const repeats = random.chance(group.length < majorityOf(this.cluster.size) ? 0.7 : 0.1)
    const exchange = (): void => this.exchange(gets, { waves, repeats, isOver })
    // Some algorithms let only a certain node lead, or none while the others trust the last one.
    const allTimers = random.chance(0.12)

    for (let round = 0; round < TIMEOUTS_IN_A_TURN && !isOver(); round++) {
      this.timeOut(allTimers ? random.pick(group) : node)
      exchange()
      if (aim === 'asked') return
      if (aim === 'earlier work' || isOver()) continue
      const hasStored = this.call(node)
      if (hasStored && random.chance(0.2)) this.call(node)
      if (hasStored && aim === 'stored') return
      exchange()
    }
  }

  private upset(upset: Upset | undefined, rival: PeerId): void {
    if (upset === 'rival restarts') this.reboot(rival)
    else if (upset === 'voters restart') this.voters.forEach((id) => this.reboot(id))
    else if (upset === 'all restart') this.cluster.members.forEach((id) => this.reboot(id))
    else if (upset === 'old message')
      for (const voter of this.voters) {
        const old = this.everSent(rival, voter)
        // The last one is no news, and the first few are likely to be from long ago.
        if (old.length > 1) this.take(arrivalOf(this.random.pick(old.slice(-5, -1))))
      }
  }

  /** Anything may happen, in case the turns have a blind spot. */
  private chaos(): void {
    const { random } = this
    for (let step = 0; step < CHAOTIC_STEPS; step++) {
      const node = random.pick(this.cluster.members)
      const { flying, everSent } = this.world
      const flights = random.chance(0.8) ? flying.slice(-8) : everSent
      if (flights.length > 0 && random.chance(0.75)) this.take(arrivalOf(random.pick(flights)))
      else if (random.chance(0.5)) this.timeOut(node)
      else if (random.chance(0.8)) this.call(node)
      else this.reboot(node)
    }
  }
}
