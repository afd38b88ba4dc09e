// What the scripts of the lessons by hand share.

import * as v from 'valibot'
import { Random } from '../../helpers/random'
import type { PeerId } from '../../protocol/basics'
import { defineNote } from '../../protocol/trace'
import { defineOption } from '../../runtime/algorithm'
import type { Member } from '../../runtime/member'
import type { Grid } from '../problems/picture'
import { findingsOf, type Consequence, type Mistake } from './findings'
import type { Actor, Stage } from './lesson'

const Switch = v.boolean('Say true or false.')
export const MistakesGoThrough = defineOption('lesson.mistakes-go-through', Switch, false)
/** Whether the screens say who made each mistake. Every lesson begins with this off. */
export const MistakesNamed = defineOption('lesson.mistakes-named', Switch, false)

export function hideNames(member: Member): void {
  if (member.option(MistakesNamed)) void member.room.host.setOption(MistakesNamed, false)
}

/** A student has handled a message by hand. The note says whether they did as the textbook does. */
export const Decided = defineNote('by-hand', v.boolean())

/** Longer than it takes for the host to judge the latest events. */
const JUDGING_MS = 800
const CORRECTED: Consequence = {
  harm: 'corrected',
  cameOfIt: 'It was corrected, and the node did as the textbook does.',
}

export type ClassMistake = Mistake & { by: PeerId }

/** Where a run gets its numbers. Variant 0 has none to draw, and uses the lesson's fixed ones. */
export function chanceOf({ variant }: Pick<Stage<never>, 'variant'>): Random | undefined {
  return variant() === 0 ? undefined : new Random(variant())
}

export async function mistakesOf<C>({ tabs }: Stage<C>): Promise<ClassMistake[]> {
  const asked = tabs as unknown as Actor<{ byHand: { ownMistakes(): Mistake[] } }>[]
  const told = asked.map(async ({ id, cohort }) =>
    (await cohort.byHand.ownMistakes()).map((mistake) => ({ ...mistake, by: id })),
  )
  return (await Promise.all(told)).flat()
}

/**
 * The last sentence of a lesson by hand, which `ending` begins. `follow` says what came of a mistake
 * that was let through, from what the script has seen.
 */
export async function byHandOutcome<C>(
  stage: Stage<C>,
  ending: string | Promise<string>,
  follow: (mistake: ClassMistake) => Consequence,
): Promise<string> {
  const [what, mistakes] = await Promise.all([ending, mistakesOf(stage), stage.wait(JUDGING_MS)])
  stage.report(
    findingsOf(mistakes.map((one) => ({ ...one, ...(one.wentThrough ? follow(one) : CORRECTED) }))),
  )
  const { right, wrong } = await stage.decisions()
  if (right + wrong === 0) return `${what}, and the textbook file made every decision.`
  return `${what}, and the class did as the textbook does in ${right} of ${right + wrong} decisions.`
}

/** A lesson by hand draws nodes by their numbers and not their names, so that no mistake is pinned on anyone. */
export function table(caption: string, columns: string[], rows: (string | number)[][]): Grid {
  const cells = rows.map((row) => row.map((text) => ({ text: String(text) })))
  return { type: 'grid', caption, columns, rows: cells }
}
