import * as v from 'valibot'
import { Count, Label } from '../../protocol/basics'
import type { Member } from '../../runtime/member'
import { defineClassState } from '../../runtime/room/class-state'

export const MOST_ANSWERS = 6
export const QUESTION_CHARS = 300
export const ANSWER_CHARS = 120

const text = (what: string, mostChars: number): v.GenericSchema<unknown, string> =>
  v.pipe(
    v.string(`${what} must be text.`),
    v.trim(),
    v.nonEmpty(`${what} is empty.`),
    v.maxLength(mostChars, `${what} can have at most ${mostChars} characters.`),
  )

const ANSWERS = `A question needs a list of 2 to ${MOST_ANSWERS} answers.`
export const QuestionText = text('The question', QUESTION_CHARS)
export const AnswerTexts = v.pipe(
  v.array(text('An answer', ANSWER_CHARS), ANSWERS),
  v.minLength(2, ANSWERS),
  v.maxLength(MOST_ANSWERS, ANSWERS),
  v.check((answers) => new Set(answers).size === answers.length, 'Two answers are the same.'),
)

export const PollResult = v.object({
  question: QuestionText,
  answers: AnswerTexts,
  /** One list for each vote that has ended, with the number of votes for each answer. */
  tallies: v.array(v.array(Count)),
  /** Where the question is from. The teacher's own has neither. */
  lab: v.optional(Label),
  lesson: v.optional(Label),
})
export type PollResult = v.InferOutput<typeof PollResult>

export const Poll = v.object({
  ...PollResult.entries,
  /** Rises with each vote, so that a late answer cannot count for the next. */
  ballot: Count,
  phase: v.picklist(['voting', 'counting', 'discussing', 'closed']),
  /** The step of the lecture that asks it, if one does. */
  step: v.optional(Count),
})
export type Poll = v.InferOutput<typeof Poll>

export const ShownPoll = defineClassState<Poll | null>('room.poll', v.nullable(Poll), null)
export const PastPolls = defineClassState('room.past-polls', v.array(PollResult), [])

/** The latest closed vote, while no question is on the screens. */
export function lastTally(member: Member): PollResult | undefined {
  return member.classState(ShownPoll) ? undefined : member.classState(PastPolls).at(-1)
}
