// From Markdown's tree to ours.

import type { Definition, Nodes } from 'mdast'
import { causeOf } from '../../../protocol/decode'
import { LECTURE_LIMITS } from '../lecture'
import { SAFE_LINK, type Piece, type Text } from '../text'
import { lineOf } from './markdown'
import type { Pictures } from './pictures'
import type { Remarks } from './remarks'

export interface Context {
  definitions: Definition[]
  pictures: Pictures
  remarks: Remarks
}

const PLAIN_TAGS = {
  paragraph: 'p',
  blockquote: 'blockquote',
  listItem: 'li',
  thematicBreak: 'hr',
  strong: 'strong',
  emphasis: 'em',
  delete: 'del',
  break: 'br',
} as const

/** Marp takes a picture's size and place from among the words that describe it. */
const MARP_WORDS =
  /^bg(\s+(left|right|fit|contain|cover|auto|vertical)(:\S+)?|\s+\d+%)*(?!\S)|(^|\s)(w|width|h|height):\S+/g

const withLinks = (words: string): Text =>
  words
    .split(/(https?:\/\/[^\s<>"']*[^\s<>"'.,;:!?)])/)
    .map((part, at): Piece => (at % 2 ? { tag: 'a', href: part, children: [part] } : part))
    .filter(Boolean)

export function textOf(nodes: readonly Nodes[], context: Context, depth = 0): Text {
  const { definitions, pictures, remarks } = context
  const inside = (node: Nodes): Text =>
    'children' in node ? textOf(node.children, context, depth + 1) : []
  const urlOf = (node: { url: string } | { identifier: string }): string =>
    'url' in node
      ? node.url
      : (definitions.find(({ identifier }) => identifier === node.identifier)?.url ?? '')

  function picture(url: string, words: string, line: number): Piece {
    const alt = words.replace(MARP_WORDS, '').trim()
    const [, width] = /(?:^|\s)(?:w|width):(\d+)(?:px)?(?!\S)/.exec(words) ?? []
    try {
      const id = pictures.take(url)
      return { tag: 'picture', id, alt, ...(width && { widthPx: Number(width) }) }
    } catch (error) {
      remarks.warn(line, causeOf(error))
      return { tag: 'picture', id: null, alt }
    }
  }

  function convert(node: Nodes): Piece | Text {
    switch (node.type) {
      case 'text':
        return withLinks(node.value)
      case 'inlineCode':
      case 'code':
        return { tag: node.type === 'code' ? 'pre' : 'code', children: [node.value] }
      case 'heading':
        return { tag: `h${node.depth}`, children: inside(node) }
      case 'list':
        return node.ordered
          ? { tag: 'ol', start: node.start ?? 1, children: inside(node) }
          : { tag: 'ul', children: inside(node) }
      case 'table': {
        const rows = node.children.map(({ children }, row): Piece => {
          const tag = row === 0 ? 'th' : 'td'
          return { tag: 'tr', children: children.map((cell) => ({ tag, children: inside(cell) })) }
        })
        return { tag: 'table', children: rows }
      }
      case 'link':
      case 'linkReference': {
        const href = urlOf(node)
        return SAFE_LINK.test(href) ? { tag: 'a', href, children: inside(node) } : inside(node)
      }
      case 'image':
      case 'imageReference':
        return picture(urlOf(node), node.alt ?? '', lineOf(node))
      case 'footnoteReference':
        return `[${node.label}]`
      case 'footnoteDefinition':
        return { tag: 'blockquote', children: [`[${node.label}] `, ...inside(node)] }
      default: {
        const [, tag] = Object.entries(PLAIN_TAGS).find(([type]) => type === node.type) ?? []
        return tag ? { tag, children: inside(node) } : []
      }
    }
  }

  if (depth <= LECTURE_LIMITS.depth) return nodes.flatMap(convert)
  if (nodes[0]) remarks.mistake(lineOf(nodes[0]), 'Lists or quotes are nested too deeply here.')
  return []
}
