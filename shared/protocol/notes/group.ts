import * as v from 'valibot'
import { Count, Label, PeerIds } from '../basics'
import { Condition } from '../faults'
import { defineNote } from '../trace'

export const ViewInstalled = defineNote(
  'view',
  v.object({
    key: Label,
    members: PeerIds,
    primary: v.boolean(),
    forced: v.boolean(),
    /** The number of the latest majority view that its members knew of. */
    follows: Count,
  }),
)

export const ConditionChanged = defineNote('condition', v.object({ condition: Condition }))

/** A reset by a stand-in host was undone, so this tab is back in the old run with no memory of it. */
export const Rewound = defineNote('rewound', v.null())
