// The whole lecture with its notes and keys, and how far each step has got. Only the teacher has it.

import * as v from 'valibot'
import { Count, Label } from '../../../protocol/basics'
import type { KeptHandle } from '../../../runtime/kept/keeper'
import type { Member } from '../../../runtime/member'
import { Poll } from '../../votes/poll'
import { Lecture } from '../lecture'
import { Place } from './shown'

const Visit = v.object({ ...Place.entries, poll: v.optional(Poll) })
export type Visit = v.InferOutput<typeof Visit>

const Text = v.object({ version: v.literal(1), id: Label, lecture: v.nullable(Lecture) })
const Pictures = v.object({ version: v.literal(1), pictures: Lecture.entries.pictures })
/** By the number of the step. */
const Visits = v.object({ version: v.literal(1), run: Count, visits: v.record(Label, Visit) })

/** Three copies, so that a click does not store the pictures again, nor their size endanger the rest. */
export class Script {
  id = ''
  lecture: Lecture | null = null
  private run = 0
  private visits: Record<string, Visit> = {}
  private readonly kept: KeptHandle<unknown>[]
  private readonly keptVisits: KeptHandle<unknown>

  constructor({ kept: { keeper } }: Member) {
    const version = 1 as const
    const text = keeper.keep('lecture.text', { schema: Text, policy: 'own' }, () => ({
      ...{ version, id: this.id },
      lecture: this.lecture && { ...this.lecture, pictures: {} },
    }))
    const pictures = keeper.keep('lecture.pictures', { schema: Pictures, policy: 'own' }, () => ({
      version,
      pictures: this.lecture?.pictures ?? {},
    }))
    const visits = keeper.keep('lecture.visits', { schema: Visits, policy: 'own' }, () => ({
      ...{ version, run: this.run, visits: this.visits },
    }))
    this.kept = [text, pictures]
    this.keptVisits = visits
    if (!text.copy?.lecture) return
    this.id = text.copy.id
    this.lecture = { ...text.copy.lecture, pictures: pictures.copy?.pictures ?? {} }
    this.run = visits.copy?.run ?? 0
    this.visits = visits.copy?.visits ?? {}
  }

  replace(id: string, lecture: Lecture | null): void {
    this.id = id
    this.lecture = lecture
    for (const copy of this.kept) copy.changed()
  }

  visitOf(run: number, number: number): Visit | undefined {
    return run === this.run ? this.visits[number] : undefined
  }

  note(run: number, number: number, visit: Visit): void {
    if (run !== this.run) this.visits = {}
    this.run = run
    this.visits[number] = visit
    this.keptVisits.changed()
  }
}
