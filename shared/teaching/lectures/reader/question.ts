// A task list is a question's answers, and a quote under an answer is the reason.

import type { Blockquote, List, ListItem, RootContent } from 'mdast'
import { quote } from '../../../formats/input-error'
import { MOST_ANSWERS } from '../../votes/poll'
import type { StepOf } from '../lecture'
import { plainText, type Text } from '../text'
import { lineOf } from './markdown'
import { textOf, type Context } from './text-of'

/** Markdown takes a box with nothing after it for text. */
function isAnswer({ checked, children: [first] }: ListItem): boolean {
  const [only, other] = first?.type === 'paragraph' ? first.children : []
  const isEmptyBox = only?.type === 'text' && !other && /^\[[ xX]\]$/.test(only.value)
  return typeof checked === 'boolean' || isEmptyBox
}

/** Moves the answers into `answers`, wherever they stand, and returns what is left. */
export function takeAnswers<N extends RootContent>(nodes: N[], answers: ListItem[]): N[] {
  let above: ListItem | undefined
  function keeps(node: RootContent): boolean {
    // A reason that was not indented must not stay on the wall.
    if (node.type === 'blockquote' && above) return !above.children.push(node)
    above = undefined
    if (node.type === 'listItem' && isAnswer(node)) {
      answers.push(node)
      node.children = takeAnswers(node.children, answers)
      return false
    }
    if (node.type !== 'list' && node.type !== 'listItem' && node.type !== 'blockquote') return true
    const parent: List | ListItem | Blockquote = node
    const last = parent.children.at(-1)
    Object.assign(parent, { children: takeAnswers<RootContent>(parent.children, answers) })
    if (last?.type === 'listItem' && isAnswer(last)) above = last
    return !last || parent.children.length > 0
  }
  return nodes.filter(keeps)
}

export function questionOf(
  items: ListItem[],
  context: Context,
): Pick<StepOf<'question'>, 'answers' | 'key'> {
  const { remarks } = context
  const answers = items.map(({ checked, children }): Text => {
    const words = children.filter(({ type }) => type !== 'blockquote')
    return typeof checked === 'boolean' ? textOf(words, context) : []
  })
  const reasons = items.map(({ children }) =>
    children.flatMap((node) => (node.type === 'blockquote' ? textOf(node.children, context) : [])),
  )
  const right = items.findIndex(({ checked }) => checked)
  const written = answers.map((answer) => JSON.stringify(answer))
  for (const [index, item] of items.slice(0, MOST_ANSWERS + 1).entries()) {
    const answer = answers[index] ?? []
    const complain = (text: string): void => remarks.mistake(lineOf(item), text)
    if (items.length === 1) complain('A question needs at least 2 answers.')
    if (index === MOST_ANSWERS) complain(`A question can have at most ${MOST_ANSWERS} answers.`)
    if (item.checked && index > right) complain('Only one answer can be marked [x].')
    if (answer.length === 0) complain('This answer is empty.')
    else if (written.indexOf(JSON.stringify(answer)) < index)
      complain(`The answer ${quote(plainText(answer))} is there twice.`)
  }
  return { answers, key: { right: right < 0 ? null : right, reasons } }
}
