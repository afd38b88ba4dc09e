import type { Cohort } from '../shared/commands'

/** Answers what the server asks of one tab in the room. Null means that this tab cannot. */
export async function answerServer(cohort: Cohort, question: unknown): Promise<unknown> {
  return question === 'id' ? cohort.id : null
}
