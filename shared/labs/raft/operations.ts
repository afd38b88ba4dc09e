// What a client may ask of the store.

import * as v from 'valibot'
import { Label, messageType } from '../../protocol/basics'

const KEY_CHARS = 64
const VALUE_CHARS = 200

export const Key = v.pipe(
  v.string('A key must be text.'),
  v.nonEmpty('The key is empty.'),
  v.maxLength(KEY_CHARS, `A key can have at most ${KEY_CHARS} characters.`),
)
export const Text = v.pipe(
  v.string('A value must be text.'),
  v.maxLength(VALUE_CHARS, `A value can have at most ${VALUE_CHARS} characters.`),
)

/** A value names the put that wrote it, so that a check can tell two puts of one text apart. */
export const Value = v.object({ text: Text, put: Label })
export type Value = v.InferOutput<typeof Value>

export const Operation = v.variant('type', [
  messageType('put', { key: Key, value: Value }),
  messageType('get', { key: Key }),
])
export type Operation = v.InferOutput<typeof Operation>
