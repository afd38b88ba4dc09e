// What practice keeps in the browser: the answers to each problem, the problems that were written
// here, and which was open last.

import * as v from 'valibot'
import { checksumOf } from '../../shared/teaching/problems/link'
import { slot } from '../storage'
import { Shelf } from './shelf'

/** Beyond this, the answers that were changed longest ago are forgotten. */
export const ATTEMPTS_KEPT = 40
/** A draft is never forgotten, so beyond this a new one is refused. */
export const DRAFTS_KEPT = 40

const Answer = v.object({ typed: v.string(), checked: v.string() })
export type Answer = v.InferOutput<typeof Answer>

const kept = { version: v.literal(1), source: v.string(), usedAt: v.number() }
/** Its answers are by the number of their question, from 0. */
const Attempt = v.object({ ...kept, answers: v.record(v.string(), Answer) })
const Draft = v.object(kept)

export const attempts = new Shelf('cohort.practice.answers.', Attempt)
export const drafts = new Shelf('cohort.practice.draft.', Draft)

/** The fragment of the address that the page had last. */
export const lastOpen = slot(
  'localStorage',
  'cohort.practice.last',
  v.object({ version: v.literal(1), fragment: v.string() }),
)

export const answersTo = (source: string): Record<string, Answer> =>
  attempts.read(checksumOf(source))?.answers ?? {}

export function keepAnswer(source: string, question: number, answer: Answer): void {
  const id = checksumOf(source)
  const known = attempts.read(id)
  if (!known)
    for (const old of attempts.all().slice(ATTEMPTS_KEPT - 1)) attempts.write(old.id, undefined)
  const answers = { ...known?.answers, [question]: answer }
  attempts.write(id, { version: 1, source, usedAt: Date.now(), answers })
}

export const forgetAnswers = (source: string): void => attempts.write(checksumOf(source), undefined)

/**
 * Replaces the text `before` with `source`, and returns the draft's id. If another tab has changed
 * that draft meanwhile, this becomes a new one, and so both are kept.
 */
export function keepDraft(id: string | undefined, before: string, source: string): string {
  const isOurs = id !== undefined && drafts.read(id)?.source === before
  if (!isOurs && drafts.all().length >= DRAFTS_KEPT)
    throw new Error(
      `This text is not being kept, because this browser has ${DRAFTS_KEPT} of your problems already. Save it as a file, or delete another under “Your problems”.`,
    )
  const own = isOurs ? id : Math.random().toString(36).slice(2, 12)
  drafts.write(own, { version: 1, source, usedAt: Date.now() })
  return own
}
