// What passes between the teacher and a student during a lecture, in one room or through the server.

import * as v from 'valibot'
import { Count, Label, PeerId } from './basics'
import { LIMITS } from './limits'

export const TYPED_CHARS = 8_000
export const PIECE_CHARS = 250_000
const TEXTS = 'The answers are a list of texts.'

export const TypedTexts = v.pipe(
  v.array(v.string(TEXTS), TEXTS),
  v.check(
    (texts) => texts.join(' ').length <= TYPED_CHARS,
    'The answers can have at most 8,000 characters together.',
  ),
)

/** A student's answers to a problem. `to` numbers what was asked, and `at` is as in a vote. */
export const Typed = v.object({ to: Count, texts: TypedTexts, at: Count })
export type Typed = v.InferOutput<typeof Typed>

/** A tab asks for a part of a step or a picture. `number` rises, so that it can ask twice. */
export const Want = v.object({ id: Label, from: Count, number: Count })
export type Want = v.InferOutput<typeof Want>

/** `total` is the length of the whole, or 0 from a tab that does not have it. */
export const HandoutPiece = v.object({
  id: Label,
  from: Count,
  total: Count,
  text: v.pipe(v.string(), v.maxLength(PIECE_CHARS)),
})
export type HandoutPiece = v.InferOutput<typeof HandoutPiece>

/** The teacher has the server pass a piece to these tabs, which are in groups. */
export const HandOut = v.object({
  to: v.pipe(v.array(PeerId), v.maxLength(LIMITS.studentsInGroups)),
  piece: HandoutPiece,
})
