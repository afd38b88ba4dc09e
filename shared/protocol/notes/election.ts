import * as v from 'valibot'
import { Count, Finite, PeerId } from '../basics'
import { defineNote } from '../trace'

export const StoodForElection = defineNote('stand', v.object({ round: Count }))

/** Noted once the node has done all that it will do about the challenge. */
export const ChallengeAnswered = defineNote(
  'answer',
  v.object({ round: Count, challenger: PeerId }),
)

export const CoordinatorAccepted = defineNote(
  'follow',
  v.object({ round: Count, coordinator: PeerId, weight: Finite, ownWeight: Finite }),
)
