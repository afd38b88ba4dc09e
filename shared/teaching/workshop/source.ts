import * as v from 'valibot'
import { linesOf, readText, type Decoded, type TextFile } from '../../formats/decode-text'
import { grouped } from '../../helpers/wording'
import { demand } from '../../protocol/decode'

const SOURCE_CHARS = 30_000
/** No file that is larger can be short enough, in any encoding. */
export const SOURCE_BYTES = 200_000

export const Source = v.pipe(
  v.string('The code must be text.'),
  v.maxLength(SOURCE_CHARS, `The code can have at most ${grouped(SOURCE_CHARS)} characters.`),
)

/** A student's file, as any editor saves it. */
export function readSource(file: TextFile): Decoded {
  const { text, warnings } = readText(file)
  return { text: demand(Source, linesOf(text).join('\n')), warnings }
}
