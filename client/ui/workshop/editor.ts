// CodeMirror, set up for the workshop.

import {
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  type CompletionSource,
} from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands'
import { javascriptLanguage, localCompletionSource } from '@codemirror/lang-javascript'
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  syntaxHighlighting,
  syntaxTree,
} from '@codemirror/language'
import { linter, lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint'
import { EditorView, keymap, lineNumbers } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import { placeEditor } from './editor-root'
import type { Help } from './node-help'

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--good)' },
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: [tags.string, tags.number, tags.bool, tags.null], color: 'var(--warn)' },
  { tag: tags.definition(tags.name), fontWeight: '600' },
])

export const LOOK = EditorView.theme({
  '&': { height: '100%', color: 'var(--text)', backgroundColor: 'var(--surface)' },
  '&.cm-focused': { outline: '2px solid var(--accent)' },
  '.cm-scroller': { fontFamily: 'var(--mono)' },
  '.cm-content': { caretColor: 'var(--text)' },
  // The rest of a wrapped line is set in, so that it does not pass for a line of its own.
  '.cm-line': { paddingLeft: 'calc(4ch + 4px)', textIndent: '-4ch' },
  '.cm-gutters': { color: 'var(--muted)', backgroundColor: 'var(--sunken)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { padding: '0 2px' },
  '.cm-gutter-lint': { width: '1em' },
  '.cm-gutter-lint .cm-gutterElement': { padding: '0.2em 0' },
  '.cm-tooltip': { backgroundColor: 'var(--sunken)', border: '1px solid var(--line-strong)' },
})

function completeNode(help: Help[]): CompletionSource {
  const options = help.map(({ name, takes, does }) => ({ label: name, detail: takes, info: does }))
  return (context) => {
    const typed = context.matchBefore(/\bnode\.\w*/)
    return typed && { from: typed.from + 'node.'.length, options, validFor: /^\w*$/ }
  }
}

/** What a test found, by the text that it ran. The check for syntax may come later, and keeps it. */
const marks = new WeakMap<object, Diagnostic[]>()

/** The first place at which the code cannot be parsed. Later ones are usually its echoes. */
function syntaxError({ state }: EditorView): Diagnostic[] {
  for (const cursor = syntaxTree(state).cursor(); cursor.next();) {
    if (!cursor.type.isError) continue
    const message = 'Something is missing or out of place here.'
    return [{ from: cursor.from, to: cursor.to, severity: 'error', message }]
  }
  return []
}

/** Left to replace a selection itself, Chromium adds inline styles, which the content policy bars. */
export function typeOverSelection(event: InputEvent, view: EditorView): boolean {
  const { state } = view
  const { from, to, empty } = state.selection.main
  const text = event.data
  if (empty || event.inputType !== 'insertText' || !event.cancelable || text === null) return false
  const typed = state.update(state.replaceSelection(text), {
    userEvent: 'input.type',
    scrollIntoView: true,
  })
  const handlers = state.facet(EditorView.inputHandler)
  if (!handlers.some((handle) => handle(view, from, to, text, () => typed))) view.dispatch(typed)
  return true
}

export interface EditorSetup {
  source: string
  help: Help[]
  onchange(source: string): void
  ontest(): void
}

export function createEditor(host: HTMLElement, setup: EditorSetup): EditorView {
  const test = (): boolean => (setup.ontest(), true)
  return new EditorView({
    doc: setup.source,
    ...placeEditor(host),
    extensions: [
      LOOK,
      syntaxHighlighting(COLOURS),
      lineNumbers(),
      EditorView.lineWrapping,
      lintGutter(),
      linter((view) => marks.get(view.state.doc) ?? syntaxError(view)),
      javascriptLanguage,
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({ override: [completeNode(setup.help), localCompletionSource], icons: false }),
      keymap.of([
        { key: 'Mod-Enter', run: test },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        indentWithTab,
      ]),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      EditorView.contentAttributes.of({ 'aria-label': 'Your code', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) setup.onchange(state.doc.toString())
      }),
    ],
  })
}

/** The mark stays until the code is changed. */
export function markLine(view: EditorView, number: number, message: string): void {
  const { doc } = view.state
  const { from, to } = doc.line(Math.max(1, Math.min(number, doc.lines)))
  const mark: Diagnostic[] = [{ from, to, severity: 'error', message }]
  marks.set(doc, mark)
  view.dispatch(setDiagnostics(view.state, mark), {
    effects: EditorView.scrollIntoView(from, { y: 'nearest' }),
  })
}
