// What a lesson by hand has found out about the class's mistakes.

import * as v from 'valibot'
import { groupBy } from '../../helpers/collections'
import { Count, Label, PeerIds, type PeerId } from '../../protocol/basics'
import type { Decision } from '../../runtime/decision'
import type { Member } from '../../runtime/member'
import { defineClassState } from '../../runtime/room/class-state'

/** A wrong decision, as the tab that made it tells of it. It names nobody. */
export interface Mistake extends Pick<Decision, 'subject' | 'facts' | 'why'> {
  mistake: string
  wentThrough: boolean
}

/** The worst first. A run that is `stuck` breaks no check, since they only catch what does happen. */
const HARMS = ['stuck', 'wrong', 'none', 'corrected'] as const

const Finding = v.object({
  mistake: v.string(),
  /** One entry for each time that it was made, with this harm. */
  by: PeerIds,
  harm: v.picklist(HARMS),
  /** These three are of the first time. */
  facts: v.array(v.array(v.string())),
  why: v.string(),
  cameOfIt: v.string(),
})
export type Finding = v.InferOutput<typeof Finding>
export type Consequence = Pick<Finding, 'harm' | 'cameOfIt'>

export const Findings = defineClassState(
  'lesson.findings',
  v.nullable(v.object({ lab: Label, epoch: Count, findings: v.array(Finding) })),
  null,
)

/** They hold until the lab is reset, as its checks do. */
export function findingsIn(member: Member, lab: string): Finding[] {
  const found = member.classState(Findings)
  const holds = found?.lab === lab && found.epoch === member.room.settings.epochOf(lab)
  return holds ? found.findings : []
}

/** Puts together the mistakes that are alike. The most harmful come first, and then the commonest. */
export function findingsOf(mistakes: (Mistake & Consequence & { by: PeerId })[]): Finding[] {
  return [...groupBy(mistakes, ({ mistake, harm }) => `${harm} ${mistake}`).values()]
    .flatMap((alike) =>
      alike.slice(0, 1).map(({ mistake, harm, facts, why, cameOfIt }) => ({
        ...{ mistake, harm, facts, why, cameOfIt },
        by: alike.map(({ by }) => by),
      })),
    )
    .sort((a, b) => HARMS.indexOf(a.harm) - HARMS.indexOf(b.harm) || b.by.length - a.by.length)
}
