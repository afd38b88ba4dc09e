// The promise of an async function is made inside QuickJS, where the prelude cannot watch it. So
//   async function f(a) { … }   becomes   function f(a) { return WATCH((async () => { … })()) }
// So is that of `import(…)`, which is wrapped in the same way. No line moves.

import type { AnyNode, Function as FunctionNode, Program, Token } from 'acorn'
import { fullAncestor } from 'acorn-walk'

export const WATCH = '__cohortWatch'

interface Edit {
  at: number
  text: string
  replaces?: number
}

/** A method's `async` stands before its name, which is outside the function's own node. */
function startOf(node: FunctionNode, parent?: AnyNode): number {
  const isMethod =
    (parent?.type === 'MethodDefinition' || (parent?.type === 'Property' && parent.method)) &&
    parent.value === node
  return isMethod ? parent.start : node.start
}

export function watchAsync(source: string, program: Program, tokens: Token[]): string {
  const keywords = tokens.filter(({ start, end }) => source.slice(start, end) === 'async')
  const edits: Edit[] = []
  // Inner functions come first, so where two end together the inner one is closed first.
  fullAncestor(program, (node, _state, ancestors) => {
    if (node.type === 'ImportExpression')
      edits.push(
        { at: node.start, text: `${WATCH}(import`, replaces: 'import'.length },
        { at: node.end, text: ')' },
      )
    if (!('async' in node && node.async) || node.generator) return
    const from = startOf(node, ancestors.at(-2))
    const keyword = keywords.find(({ start }) => start >= from) as Token
    edits.push(
      { at: keyword.start, text: '', replaces: 'async'.length },
      { at: node.body.start, text: `{ return ${WATCH}((async () => ` },
      { at: node.body.end, text: ')()) }' },
    )
  })
  let [code, done] = ['', 0]
  const inOrder = edits.sort((a, b) => a.at - b.at || (a.replaces ?? 0) - (b.replaces ?? 0))
  for (const { at, text, replaces = 0 } of inOrder) {
    code += source.slice(done, at) + text
    done = at + replaces
  }
  return code + source.slice(done)
}
