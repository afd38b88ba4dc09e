import * as v from 'valibot'
import { Entry } from '../account'
import { Count, Label } from '../basics'
import { defineNote } from '../trace'

export const UpdateApplied = defineNote('apply', v.object({ history: Label, entry: Entry }))

/** A tab goes on in a new view, named by `view`, with this much applied or queued. */
export const ReplicaResumed = defineNote('resume', v.object({ view: Label, updates: Count }))
