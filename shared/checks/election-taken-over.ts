import {
  ChallengeAnswered,
  CoordinatorAccepted,
  StoodForElection,
} from '../protocol/notes/election'
import type { Note } from '../protocol/trace'
import { byNode, type Check } from './check'

type Step = Note<{ round: number }>

const isEarlier = (a: Step, b: Step): boolean =>
  (a.view - b.view || a.data.round - b.data.round) < 0

/** An OK silences the challenger, so whoever sends one must stand itself, or know the winner. */
export const electionTakenOver: Check = {
  id: 'election-taken-over',
  lab: 'election',
  title: 'A tab that answers a challenge carries the election on',
  judge({ notes, nameOf }) {
    const answers = notes(ChallengeAnswered)
    const steps = byNode<Step['data']>([...notes(StoodForElection), ...notes(CoordinatorAccepted)])
    for (const [node, log] of byNode(answers)) {
      const own = (steps.get(node) ?? []).sort((a, b) => a.seq - b.seq)
      let next = 0
      let furthest: Step | undefined
      for (const answer of log) {
        for (let step = own[next]; step && step.seq < answer.seq; step = own[++next]) {
          if (!furthest || isEarlier(furthest, step)) furthest = step
        }
        // With no step at all, the one that we are looking for may have been forgotten.
        if (!furthest || !isEarlier(furthest, answer)) continue
        const message =
          `${nameOf(node)} told ${nameOf(answer.data.challenger)} to stand down, ` +
          'but started no election of its own, so nobody wins.'
        return { judged: answers.length, violation: { message, events: [answer] } }
      }
    }
    return { judged: answers.length }
  },
}
