import * as v from 'valibot'
import { Count, Label, PeerId } from '../../protocol/basics'
import { defineNote } from '../../protocol/trace'
import { Operation, Value } from './operations'

/** `log` has each term of the winner's log, with the index of its last entry. */
export const Elected = defineNote(
  'elected',
  v.object({ server: PeerId, term: Count, log: v.array(v.tuple([Count, Count])) }),
)

/** `digest` is a hash of the log up to this entry. `inTerm` is the server's term at the time. */
const AboutEntry = v.object({ index: Count, term: Count, digest: Label, inTerm: Count })
export type AboutEntry = v.InferOutput<typeof AboutEntry>

export const Appended = defineNote('append', AboutEntry)
export const Erased = defineNote('erase', AboutEntry)
export const Committed = defineNote('commit', AboutEntry)

export const Called = defineNote('call', v.object({ serial: Count, operation: Operation }))
export const Returned = defineNote('return', v.object({ serial: Count, result: v.nullable(Value) }))
