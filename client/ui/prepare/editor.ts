// CodeMirror, set up for a lecture's Markdown.

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint'
import { EditorView, keymap, lineNumbers } from '@codemirror/view'
import type { Reading, Remark } from '../../../shared/teaching/lectures/read'
import { LOOK, typeOverSelection } from '../workshop/editor'
import { placeEditor } from '../workshop/editor-root'

export interface EditorSetup {
  source: string
  onchange(source: string): void
  /** The cursor is now on that line. */
  online(line: number): void
}

const hasFiles = (transfer: DataTransfer | null): boolean =>
  Boolean(transfer?.files.length && !transfer.getData('text/plain'))

export function createEditor(host: HTMLElement, setup: EditorSetup): EditorView {
  return new EditorView({
    doc: setup.source,
    ...placeEditor(host),
    extensions: [
      LOOK,
      lineNumbers(),
      lintGutter(),
      history(),
      EditorView.lineWrapping,
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.domEventHandlers({
        beforeinput: typeOverSelection,
        // The page takes files, which the editor would put into the text.
        drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
        paste: ({ clipboardData }) => hasFiles(clipboardData),
      }),
      EditorView.contentAttributes.of({ 'aria-label': 'The lecture’s text', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) setup.onchange(state.doc.toString())
        if (docChanged || selectionSet)
          setup.online(state.doc.lineAt(state.selection.main.head).number)
      }),
    ],
  })
}

const lineOf = ({ state: { doc } }: EditorView, number: number): { from: number; to: number } =>
  doc.line(Math.max(1, Math.min(number, doc.lines)))

export function markRemarks(view: EditorView, { mistakes, warnings }: Reading): void {
  const marks = (remarks: Remark[], severity: Diagnostic['severity']): Diagnostic[] =>
    remarks.map(({ line, text }) => {
      const { from, to } = lineOf(view, line)
      return { from, to, severity, message: text }
    })
  view.dispatch(
    setDiagnostics(view.state, [...marks(mistakes, 'error'), ...marks(warnings, 'warning')]),
  )
}

export function goToLine(view: EditorView, number: number): void {
  const { from } = lineOf(view, number)
  view.dispatch({
    selection: { anchor: from },
    effects: EditorView.scrollIntoView(from, { y: 'nearest', yMargin: 120 }),
  })
}

/** Puts a step before the one that begins on that line, or else at the end. */
export function insertStep(view: EditorView, step: string, beforeLine?: number): void {
  const text = view.state.doc.toString()
  const before = beforeLine === undefined ? text : text.slice(0, lineOf(view, beforeLine).from)
  const { at, insert, start } = placeStep(before, step, beforeLine === undefined)
  view.dispatch({
    changes: { from: at, insert },
    selection: { anchor: start },
    effects: EditorView.scrollIntoView(start, { y: 'center' }),
  })
  view.focus()
}

/** The next step may begin with notes, so the place is just after the last rule before it. */
function placeStep(
  before: string,
  step: string,
  isLast: boolean,
): { at: number; insert: string; start: number } {
  const rule = [...before.matchAll(/^ {0,3}-{3,}[ \t]*\n/gm)].at(-1)
  if (rule && !isLast) {
    const at = rule.index + rule[0].length
    return { at, insert: `\n${step}\n\n---\n`, start: at + 1 }
  }
  const gap = before.trim() === '' ? '' : `${before.endsWith('\n') ? '' : '\n'}\n---\n\n`
  return { at: before.length, insert: `${gap}${step}\n`, start: before.length + gap.length }
}

/** As a paragraph of its own, after the cursor's line. */
export function insertParagraph(view: EditorView, text: string): void {
  const { to } = view.state.doc.lineAt(view.state.selection.main.head)
  view.dispatch({
    changes: { from: to, insert: `\n\n${text}\n` },
    selection: { anchor: to + 2 + text.length },
    scrollIntoView: true,
  })
  view.focus()
}
