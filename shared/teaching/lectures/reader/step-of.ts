// What a step has decides its kind.

import type { Code, ListItem, RootContent } from 'mdast'
import { quote } from '../../../formats/input-error'
import { shorten } from '../../../helpers/wording'
import { demand } from '../../../protocol/decode'
import type { Course } from '../../course'
import type { Kind } from '../../problems/kind'
import { solve } from '../../problems/solve'
import { Source } from '../../workshop/source'
import type { Step } from '../lecture'
import { isHeading, plainText } from '../text'
import { everyNode, lineOf, type Section } from './markdown'
import { questionOf, takeAnswers } from './question'
import { remarkFrom } from './remarks'
import { textOf, type Context } from './text-of'

/** What a lecture can name. `catalogueOf` makes it from a course. */
export interface Catalogue {
  kinds: readonly Kind[]
  labs: readonly { id: string }[]
  lessons: readonly { lab: string; id: string; title: string }[]
  exercises: readonly { id: string; title: string }[]
}

export function catalogueOf(course: Course, kinds: readonly Kind[]): Catalogue {
  return { kinds, labs: course.labs, lessons: course.lessons, exercises: course.workshop.exercises }
}

const BLOCKS = ['problem', 'lesson', 'lab', 'exercise']
const STARTERS = ['js', 'javascript']
/** These are shown as code without a word. Any other name may be a slip, or another tool's block. */
const LANGUAGES =
  `${STARTERS.join(' ')} ts typescript json text txt plain plaintext pseudo pseudocode
  code c cpp c++ cs csharp java kotlin scala go rust swift python py ruby php erlang elixir haskell
  ocaml lisp clojure tla sh bash zsh shell console powershell sql html css xml yaml yml toml ini csv
  md markdown diff http proto protobuf dns zone ldif`.split(/\s+/)
const TITLE_CHARS = 120

const languageOf = ({ lang }: Code): string => lang?.toLowerCase() ?? ''
const isCodeIn =
  (languages: string[]) =>
  (node: RootContent): node is Code =>
    node.type === 'code' && languages.includes(languageOf(node))

function named<T>(block: Code, all: readonly T[], idOf: (one: T) => string): T {
  const typed = `${block.meta ?? ''} ${block.value}`.trim()
  const id = typed.toLowerCase().replace(/\s*[\\/]\s*/, '/')
  const found = all.find((one) => idOf(one) === id)
  if (found) return found
  const ids = all.map(idOf)
  const near = ids.filter((one) => one.split('/').some((part) => id.split('/').includes(part)))
  const what = languageOf(block)
  const cause = typed ? `There is no ${what} ${quote(typed)}.` : `This block names no ${what}.`
  throw new Error(`${cause} Try ${(near.length > 0 ? near : ids).join(', ')}.`)
}

/** The teacher may have written the answers in the problem's comments. */
const withoutComments = (problem: string): string => problem.replace(/^\s*#.*\n?/gm, '')

/** A step with a mistake comes back as a slide, so that an editor can still show it. */
export function stepOf({ nodes, notes }: Section, catalogue: Catalogue, context: Context): Step {
  const { remarks } = context
  const line = nodes[0] ? lineOf(nodes[0]) : 1
  const [block, ...moreBlocks] = nodes.filter(isCodeIn(BLOCKS))
  const kind = block && languageOf(block)
  const starter = kind === 'exercise' ? nodes.find(isCodeIn(STARTERS)) : undefined
  const items: ListItem[] = []
  const rest = takeAnswers(nodes, items).filter((node) => node !== block && node !== starter)
  const text = textOf(rest, context)
  const titled = (otherwise: string): Pick<Step, 'title' | 'line' | 'text' | 'notes'> => {
    const first = text.find(isHeading) ?? text.find((piece) => plainText([piece]))
    const title = shorten(plainText(first ? [first] : []) || otherwise, TITLE_CHARS)
    return { title, line, text, notes }
  }

  for (const other of moreBlocks)
    remarks.mistake(lineOf(other), `This step has its ${kind} already. Begin another with ---.`)
  if (items[0] && kind && kind !== 'problem')
    remarks.mistake(
      lineOf(items[0]),
      `A question cannot share a step with the ${kind}. Put --- between them.`,
    )
  for (const node of everyNode(rest)) {
    if (node.type !== 'code' || !node.lang || LANGUAGES.includes(languageOf(node))) continue
    if (moreBlocks.includes(node)) continue
    const cause = BLOCKS.includes(languageOf(node))
      ? `A ${quote(node.lang)} block does nothing inside a list or a quote`
      : `There is no block ${quote(node.lang)}. Cohort has ${BLOCKS.join(', ')}`
    remarks.warn(lineOf(node), `${cause}. It is shown as code.`)
  }
  const question = items.length > 0 ? questionOf(items, context) : undefined
  if (!block)
    return question
      ? { kind: 'question', ...titled('Question'), ...question }
      : { kind: 'slide', ...titled('Slide') }

  try {
    if (kind === 'problem') {
      const { title } = solve(catalogue.kinds, block.value, { needsNoAsk: Boolean(question) })
      const common = { ...titled(title), problem: withoutComments(block.value) }
      return question ? { kind: 'question', ...common, ...question } : { kind, ...common }
    }
    if (kind === 'lesson') {
      const { lab, id, title } = named(block, catalogue.lessons, (one) => `${one.lab}/${one.id}`)
      return { kind, ...titled(title), lab, lesson: id }
    }
    if (kind === 'lab') {
      const { id } = named(block, catalogue.labs, (one) => one.id)
      return { kind, ...titled(`Lab: ${id}`), lab: id }
    }
    const { id, title } = named(block, catalogue.exercises, (one) => one.id)
    const code = starter && { starter: `${demand(Source, starter.value)}\n` }
    return { kind: 'exercise', ...titled(title), exercise: id, ...code }
  } catch (error) {
    remarks.mistakes.push(remarkFrom(error, lineOf(block) - (block.value ? 0 : 1)))
    return { kind: 'slide', ...titled('Slide') }
  }
}
