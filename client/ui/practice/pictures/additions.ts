import type { Drawing } from '../../../../shared/teaching/problems/picture'
import type { Worked } from '../../../../shared/teaching/problems/solve'
import type { Additions } from './figure'
import { textWidth } from './labels'

const NARROWEST_FIELD = 46

export type Drawn = { steps: readonly Drawing[]; questions?: Worked['questions'] }

export function additionsOf({ steps, questions = [] }: Drawn): Additions {
  const drawings = [...questions.flatMap(({ shows }) => shows ?? []), ...steps]
  const texts = new Map<string, string[]>()
  for (const [place, text] of drawings.flatMap(({ writes }) => writes ?? [])) {
    if (!texts.get(place)?.push(text)) texts.set(place, [text])
  }
  const fields = new Map<string, number>()
  for (const { at, form, answer } of questions) {
    if (at === undefined) continue
    const width = textWidth(form.write(answer)) + 14
    fields.set(at, Math.max(width, fields.get(at) ?? NARROWEST_FIELD))
  }
  const dots = drawings.flatMap(({ dots }) => dots ?? [])
  return { texts, fields, dots, arrows: drawings.flatMap(({ arrows }) => arrows ?? []) }
}

/** The width that a place needs for whatever is written or typed there. */
export const roomAt = ({ texts, fields }: Additions, place = ''): number =>
  Math.max(fields.get(place) ?? 0, ...(texts.get(place) ?? []).map((text) => textWidth(text)))
