// A teacher's text as a small tree. It has no attributes and no HTML, so it is safe to draw.

import * as v from 'valibot'

export const TAGS = [
  ...['p', 'h1', 'h2', 'h3', 'h4', 'h5', 'h6', 'blockquote', 'pre', 'hr', 'ul', 'li'],
  ...['table', 'tr', 'th', 'td', 'strong', 'em', 'del', 'code', 'br'],
] as const

export const SAFE_LINK = /^(https?:\/\/|mailto:)\S+$/i

export type Piece =
  | string
  | { tag: (typeof TAGS)[number]; children: Text }
  | { tag: 'ol'; start: number; children: Text }
  | { tag: 'a'; href: string; children: Text }
  /** `id` is a key of the lecture's `pictures`, or null if the picture is missing. */
  | { tag: 'picture'; id: string | null; alt: string; widthPx?: number }
export type Text = Piece[]

export const Text: v.GenericSchema<unknown, Text> = v.lazy(() => v.array(Piece))
const Piece = v.union([
  v.string(),
  v.object({ tag: v.picklist(TAGS), children: Text }),
  v.object({ tag: v.literal('ol'), start: v.number(), children: Text }),
  v.object({ tag: v.literal('a'), href: v.pipe(v.string(), v.regex(SAFE_LINK)), children: Text }),
  v.object({
    tag: v.literal('picture'),
    id: v.nullable(v.string()),
    alt: v.string(),
    widthPx: v.optional(v.number()),
  }),
])

const WITHIN_A_LINE = ['strong', 'em', 'del', 'code', 'a']

/** On one line, with no marks. */
export function plainText(text: Text): string {
  function words(piece: Piece): string {
    if (typeof piece === 'string') return piece
    if (piece.tag === 'picture') return piece.alt
    return piece.children.map(words).join('') + (WITHIN_A_LINE.includes(piece.tag) ? '' : ' ')
  }
  return text.map(words).join('').replace(/\s+/g, ' ').trim()
}

export function picturesIn(text: Text): string[] {
  return text.flatMap((piece) => {
    if (typeof piece === 'string') return []
    return piece.tag === 'picture' ? (piece.id ?? []) : picturesIn(piece.children)
  })
}

export const isHeading = (piece: Piece): boolean =>
  typeof piece !== 'string' && /^h\d$/.test(piece.tag)
