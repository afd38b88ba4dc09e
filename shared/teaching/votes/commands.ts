import { AnswerTexts, PastPolls, QuestionText, type Poll, type PollResult } from './poll'
import type { Polls } from './polls'
import { toCsv } from '../../formats/csv'
import { demand } from '../../protocol/decode'
import type { Member } from '../../runtime/member'

export interface PollCommands {
  /** Host only. Puts that lab's first question, or that lesson's, on every student's screen. */
  open(lab: string, lesson?: string): Promise<void>
  /** Host only. Asks a question of the teacher's own. */
  ask(question: string, answers: string[]): Promise<void>
  /** An answer's index. A second vote replaces the first. */
  vote(answer: number): void
  /** Host only. Ends the first vote without showing it. `voteAgain` then opens the second. */
  discuss(): Promise<void>
  voteAgain(): Promise<void>
  /** Host only. Resolves with the number of votes for each answer. */
  close(): Promise<number[]>
  /** Host only. Takes the question off every screen. */
  dismiss(): Promise<void>
  /** `answered` is known only at the host. `tallies` is empty until the vote is closed. */
  shown():
    (PollResult & Pick<Poll, 'phase' | 'step'> & { own: number | null; answered: number }) | null
  /** The closed votes, oldest first. */
  results(): PollResult[]
  exportCsv(): string
}

/** One row for each answer. */
function pollsToCsv(polls: PollResult[]): string {
  const rows = polls.flatMap(({ lab, question, answers, tallies: [first, second] }, index) =>
    answers.map((answer, at) => [index + 1, lab, question, answer, first?.[at], second?.[at]]),
  )
  return toCsv([['Number', 'Lab', 'Question', 'Answer', 'First vote', 'Second vote'], ...rows])
}

export function pollCommands(
  member: Member,
  polls: Polls,
  questionOf: (lab: string, lesson?: string) => Omit<PollResult, 'tallies'>,
): PollCommands {
  const { answers } = member.room
  return {
    open: async (lab, lesson) => polls.open(questionOf(lab, lesson)),
    ask: async (question, texts) =>
      polls.open({ question: demand(QuestionText, question), answers: demand(AnswerTexts, texts) }),
    vote: (answer) => polls.vote(answer),
    discuss: () => polls.discuss(),
    voteAgain: () => polls.voteAgain(),
    close: () => polls.close(),
    dismiss: () => polls.dismiss(),
    shown() {
      if (!polls.shown) return null
      const { ballot, tallies, ...poll } = polls.shown
      return {
        ...poll,
        tallies: poll.phase === 'closed' ? tallies : [],
        own: answers.given('vote', ballot) ?? null,
        answered: answers.all('vote', ballot).length,
      }
    },
    results: () => member.classState(PastPolls),
    exportCsv: () => pollsToCsv(member.classState(PastPolls)),
  }
}
