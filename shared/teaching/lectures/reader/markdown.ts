// Cuts a file into steps, and takes the teacher's notes out before anything else sees them.

import type { Code, Definition, Nodes, RootContent } from 'mdast'
import { fromMarkdown } from 'mdast-util-from-markdown'
import { gfmFootnoteFromMarkdown } from 'mdast-util-gfm-footnote'
import { gfmStrikethroughFromMarkdown } from 'mdast-util-gfm-strikethrough'
import { gfmTableFromMarkdown } from 'mdast-util-gfm-table'
import { gfmTaskListItemFromMarkdown } from 'mdast-util-gfm-task-list-item'
import { gfm } from 'micromark-extension-gfm'
import { linesOf } from '../../../formats/decode-text'
import type { Remarks } from './remarks'

/** What stands between two lines of dashes. */
export interface Section {
  nodes: RootContent[]
  notes: string[]
}

export interface Sections {
  title?: string
  sections: Section[]
  definitions: Definition[]
}

/** A word processor turns three hyphens into a dash. */
const SEPARATOR = /^ {0,3}(-{3,}|—-*|–-+)\s*$/
const FENCE = /^\s*(`{3,}|~{3,})/
const YAML_LINE = /^(["']?[\w-]+["']?\s*:(\s.*)?|\s+.*|- .*|#.*|)$/
const MARP_DIRECTIVE =
  /^(_?(paginate|header|footer|class|color|background[A-Z]\w+|transition)|marp|theme|style|size|math|lang|headingDivider):/
const FOR_OTHER_TOOLS = /^(fit$|\.slide:|\.element:|prettier-ignore|markdownlint-)/
const BOX = /^(\s*(?:[-*+•]|\d+[.)]))\s*\\?\[\s*([xX]?)\s*\\?\](?![([])\s*/
const PICTURE_WITH_SPACES =
  /(!\[[^\]\n]*\])\(\s*((?:[^<>()"\n]|\([^<>()\n]*\))+?\.\w{3,4})(\s+"[^"\n]*")?\s*\)/g

export const lineOf = (node: Nodes): number => node.position?.start.line ?? 1

/** Without recursion, since a file can nest deeper than the stack. */
export function everyNode(roots: readonly Nodes[]): Nodes[] {
  const all = [...roots]
  for (const node of all) if ('children' in node) for (const child of node.children) all.push(child)
  return all
}

function parse(text: string, without: string[] = []): RootContent[] {
  // GFM's reader of bare addresses needs a lookbehind, which older phones lack.
  const disabled = [...without, 'wwwAutolink', 'protocolAutolink', 'emailAutolink']
  return fromMarkdown(text, {
    extensions: [gfm({ singleTilde: false }), { disable: { null: disabled } }],
    mdastExtensions: [
      gfmFootnoteFromMarkdown(),
      gfmStrikethroughFromMarkdown(),
      gfmTableFromMarkdown(),
      gfmTaskListItemFromMarkdown(),
    ],
  }).children
}

/** Blanks the front matter's lines, and returns its title. */
function takeFrontMatter(lines: string[]): string | undefined {
  const start = lines.findIndex((line) => line.trim())
  if (!SEPARATOR.test(lines[start] ?? '')) return undefined
  const end = lines.findIndex((line, at) => at > start && /^(-{3,}|\.{3})\s*$/.test(line))
  const matter = lines.slice(start + 1, Math.max(end, 0))
  const isYaml = matter.every((line) => YAML_LINE.test(line) && !BOX.test(line))
  if (!isYaml || !matter.some((line) => /^[\w-]+\s*:/.test(line))) return undefined
  lines.fill('', start, end + 1)
  const title = matter.flatMap((line) => /^title\s*:(.*)/i.exec(line)?.[1] ?? [])[0]
  return title?.trim().replace(/^(["'])(.*)\1$|^[|>]-?$/, '$2')
}

/** Which characters are code, in which dashes and comments mean nothing. */
function codeIn(text: string, remarks: Remarks): Uint8Array {
  const isCode = new Uint8Array(text.length)
  for (const node of everyNode(parse(text))) {
    const [start, end] = [node.position?.start.offset, node.position?.end.offset]
    if (node.type === 'inlineCode') isCode.fill(1, start, end)
    if (node.type === 'html' && /<(img|style)\b/i.test(node.value) && !/^\s*<!--/.test(node.value))
      remarks.warn(lineOf(node), 'HTML is shown as text. A picture is written ![words](file.png).')
    if (node.type !== 'code' || !FENCE.test(text.slice(start, end))) continue
    isCode.fill(1, start, end)
    requireClosed(node, text.slice(start, end), remarks)
  }
  return isCode
}

/** A block that is left open would put the notes and answers that follow it on the wall. */
function requireClosed(node: Code, source: string, remarks: Remarks): void {
  const [first = '', ...rest] = source.split('\n')
  const fence = FENCE.exec(first)?.[1] ?? ''
  const isClosed = new RegExp(`^[\\s>]*${fence}+\\s*$`).test(rest.at(-1) ?? '')
  const opensAnother = rest.some((line) => new RegExp(`^${fence}\\s*\\w+\\s*$`).test(line))
  const hasMore = rest.some((line) => SEPARATOR.test(line) || line.includes('<!--'))
  const text = `This block has no closing ${fence}.`
  if (hasMore && (!isClosed || opensAnother)) remarks.mistake(lineOf(node), text)
  else if (!isClosed) remarks.warn(lineOf(node), text)
}

function noteIn(comment: string): string {
  const lines = comment.split('\n').map((line) => line.trim())
  if (lines.some((line) => /^style:/.test(line))) return ''
  const isForTeacher = (line: string): boolean =>
    !MARP_DIRECTIVE.test(line) && !FOR_OTHER_TOOLS.test(line)
  return lines.filter(isForTeacher).join('\n').trim()
}

/** The text and the marks of its code come back with the same lines, and without the comments. */
function takeNotes(
  text: string,
  remarks: Remarks,
): { lines: { text: string; isCode: boolean }[]; notes: { line: number; text: string }[] } {
  const isCode = codeIn(text, remarks)
  const lines = [{ text: '', isCode: false }]
  const notes = []
  const marks = /\n|<!(?:--|[–—])/g
  let at = 0
  for (;;) {
    const mark = marks.exec(text)
    const line = lines[lines.length - 1] ?? { text: '' }
    if (mark && mark[0] !== '\n' && isCode[mark.index]) continue
    line.text += text.slice(at, mark?.index)
    if (!mark) return { lines, notes }
    if (mark[0] === '\n') lines.push({ text: '', isCode: isCode[mark.index] === 1 })
    else {
      const rest = text.slice(marks.lastIndex)
      const end = /-->|[–—]>|→(?=\s*$)/m.exec(mark[0] === '<!--' ? rest.replaceAll('→', ' ') : rest)
      const note = rest.slice(0, end?.index)
      if (!end || note.includes('<!--'))
        remarks.mistake(lines.length, 'This note has no closing -->.')
      notes.push({ line: lines.length, text: noteIn(note.replace(/^-+|-+$/g, '')) })
      for (let more = note.split('\n').length - 1; more > 0; more--)
        lines.push({ text: '', isCode: false })
      marks.lastIndex += note.length + (end?.[0].length ?? 0)
    }
    at = marks.lastIndex
  }
}

/** Writes what people plainly mean in the way that Markdown wants it. */
function mended(line: string): string {
  // Under a line of text, dashes would make it a heading.
  if (SEPARATOR.test(line)) return '___'
  const box = (_: string, bullet: string, tick: string): string =>
    `${bullet.replace('•', '-')} [${tick || ' '}] `
  return line
    .replace(/^\u00a0+/, (spaces) => ' '.repeat(spaces.length))
    .replace(/^(#+)\u00a0/, '$1 ')
    .replace(BOX, box)
    .replace(PICTURE_WITH_SPACES, '$1(<$2>$3)')
}

export function sectionsOf(markdown: string, remarks: Remarks): Sections {
  const typed = linesOf(markdown)
  const title = takeFrontMatter(typed)
  const { lines, notes } = takeNotes(typed.join('\n'), remarks)
  const text = lines.map((line) => (line.isCode ? line.text : mended(line.text))).join('\n')
  const nodes = parse(text, ['htmlFlow', 'htmlText'])
  const isCut = (node: Nodes): boolean =>
    node.type === 'thematicBreak' && SEPARATOR.test(lines[lineOf(node) - 1]?.text ?? '')
  const cuts = nodes.filter(isCut).map(lineOf)
  const sections = [0, ...cuts].map((): Section => ({ nodes: [], notes: [] }))
  let index = 0
  for (const node of nodes) {
    if (isCut(node)) index++
    else if (node.type !== 'definition') sections[index]?.nodes.push(node)
  }
  for (const { line, text } of notes)
    if (text) sections[cuts.filter((cut) => cut < line).length]?.notes.push(text)
  const definitions = everyNode(nodes).filter((node) => node.type === 'definition')
  return { title, sections, definitions }
}
