// Situations that random turns almost never reach, since each step needs certain nodes. The first
// runs of a test begin with one. A right algorithm survives them, whether or not it has leaders.

import type { PeerId } from '../../../protocol/basics'
import { TIMEOUTS_IN_A_TURN, type Scheduler, type Which } from './scheduler'
import { arrivalOf } from './world'

const RUNS_EACH = 3
/** An election may take two round trips, as with a pre-vote. */
const WAVES_TO_LEAD = 4

type Five = [PeerId, PeerId, PeerId, PeerId, PeerId]

interface Situation {
  size: number
  play(run: Scheduler, nodes: Five): void
}

/** Ends the moment that the node stores a call, so that nobody has heard what it does as leader. */
function storesCall(run: Scheduler, node: PeerId, gets: Which): boolean {
  for (let wave = 1; wave <= WAVES_TO_LEAD; wave++) {
    run.exchange(gets, { waves: 1 })
    if (wave % 2 === 0 && run.call(node)) return true
  }
  return false
}

function lead(run: Scheduler, node: PeerId, voters: PeerId[]): void {
  const gets = run.among([node, ...voters])
  for (let round = 0; round < TIMEOUTS_IN_A_TURN; round++) {
    // A voter may refuse for as long as it remembers another leader.
    if (round === TIMEOUTS_IN_A_TURN / 2) for (const voter of voters) run.reboot(voter)
    run.timeOut(node)
    if (storesCall(run, node, gets)) return
  }
}

/** The node's next timer fires, and only these others hear of it. */
function spread(run: Scheduler, node: PeerId, others: PeerId[], isOver?: () => boolean): void {
  const gets = run.among([node, ...others])
  run.timeOut(node)
  run.exchange(gets, { isOver })
}

function takeOver(run: Scheduler, node: PeerId, others: PeerId[]): void {
  lead(run, node, others)
  spread(run, node, others)
}

function burst(run: Scheduler, node: PeerId, calls: number): void {
  for (let call = 0; call < calls; call++) run.call(node)
}

/** Two nodes stand at once. The voter backs one, restarts, and only then hears more of the other. */
function restartBetweenRivals(run: Scheduler, [slow, quick, voter]: Five): void {
  const withSlow = run.among([slow, voter])
  run.timeOut(slow)
  run.exchange(withSlow, { waves: 1 })
  lead(run, quick, [voter])
  run.reboot(voter)
  storesCall(run, slow, withSlow)
  spread(run, quick, [voter])
  spread(run, slow, [voter])
}

/** A node stands twice, and the voter's first answer comes only when another has won. */
function lateVote(run: Scheduler, [slow, quick, voter]: Five): void {
  // The voter stores its vote, and then the node stores that it stands again.
  for (const node of [voter, slow]) spread(run, slow, [voter], run.watchStorage(node))
  const answers = run.world.flying.filter(({ from }) => from === voter)
  takeOver(run, quick, [voter])
  for (const answer of answers) run.take(arrivalOf(answer))
  run.call(slow)
  spread(run, slow, [voter])
}

/** A leader's work is undone. When it leads again, the answers to that work arrive once more. */
function answersToUndoneWork(run: Scheduler, [first, rival, witness, one, other]: Five): void {
  lead(run, first, [witness, one])
  burst(run, first, run.random.integer(3, 4))
  spread(run, first, [witness])
  const answers = run.everSent(witness, first).slice(-2)
  takeOver(run, rival, [one, other])
  spread(run, rival, [first])
  lead(run, first, [rival, one])
  for (const answer of answers) run.take(arrivalOf(answer))
  spread(run, first, [one])
  takeOver(run, rival, [witness, other])
}

/** Calls come faster than answers. The leader is cut off with far more than anyone has heard of. */
function backlog(run: Scheduler, [first, next, last]: Five): void {
  lead(run, first, [next])
  burst(run, first, run.random.integer(1, 3))
  const gets = run.among([first, next])
  run.timeOut(first)
  run.exchange(gets, { waves: 1 })
  const isOver = run.watchOutputs()
  burst(run, first, run.random.integer(8, 10))
  run.exchange((flight) => gets(flight) && flight.to === first, { isOver })
  run.exchange(gets, { isOver })
  takeOver(run, next, [last])
}

/** One follower keeps up with a long log, and one stops early. That is no majority for its end. */
function leftBehind(run: Scheduler, [first, keen, behind, one, other]: Five): void {
  lead(run, first, [keen, behind])
  run.call(first)
  spread(run, first, [keen, behind])
  burst(run, first, run.random.integer(8, 10))
  spread(run, first, [keen])
  takeOver(run, behind, [one, other])
}

const SITUATIONS: Situation[] = [
  { size: 3, play: restartBetweenRivals },
  { size: 3, play: lateVote },
  { size: 3, play: backlog },
  { size: 5, play: leftBehind },
  { size: 5, play: answersToUndoneWork },
]

export const situationFor = (seed: number): Situation | undefined =>
  SITUATIONS[Math.floor((seed - 1) / RUNS_EACH)]

/** False if this run begins with none. */
export function playSituation(run: Scheduler): boolean {
  const { seed, size, members } = run.cluster
  const situation = situationFor(seed)
  if (situation?.size !== size) return false
  situation.play(run, run.shuffled(members) as Five)
  return true
}
