import * as v from 'valibot'
import { Count } from '../basics'
import { defineNote } from '../trace'

/** The master has told a tab that the `seq`th update is done. */
export const UpdateConfirmed = defineNote('confirmed', v.object({ round: Count, seq: Count }))

/** A replica starts under a new master with `seq` updates. It was in every majority from `since`. */
export const MasterFollowed = defineNote(
  'follow',
  v.object({ round: Count, seq: Count, since: Count }),
)
