/** What a student is asked when they take the algorithm's place, and a message has arrived. */
export interface Decision {
  question: string
  /** The node's state and the message, as rows of a table. Each row begins with its name. */
  facts: string[][]
  /**
   * These two count only if the choice is wrong. `act` does what it says, when that is let through.
   * `mistake` is what the error is called, in the same words whoever makes it.
   */
  choices: { label: string; mistake: string; act(): void }[]
  /** The index of what the textbook file does, found by running it on a copy of the state. */
  right: number
  why: string
  /** What a lesson knows the message by, when it looks for what came of a mistake. */
  subject: string
  /** For the wall, if `facts` and `why` name anyone. */
  unnamed?: Pick<Decision, 'facts' | 'why'>
}
