// Finds what the oldest browsers could not run, and the build cannot rewrite.

import { NEWER, OLD_NAMES, type BuiltIn } from './built-ins.ts'
import { newerColours } from './check-styles.ts'
import { isTooNew, mdn } from './oldest-browsers.ts'
import type { ScriptUses, Use } from './script-uses.ts'

/** By a part of a file's path, the names that it uses and can do without. */
const GUARDED: Record<string, string[]> = {
  '@codemirror/language/': ['requestIdleCallback', 'cancelIdleCallback', 'scheduling'],
  '@codemirror/view/': ['EditContext', 'editContext', 'getComposedRanges'],
  '@noble/hashes/': ['toHex', 'fromHex'],
  'client/ui/workshop/marking.svelte.ts': ['hardwareConcurrency'],
  'client/phone.ts': ['wakeLock'],
  'client/ui/practice/Wall.svelte': ['requestFullscreen', 'fullscreenElement', 'exitFullscreen'],
  'client/ui/projector/page.ts': ['replaceSync', 'adoptedStyleSheets'],
  'engine.io-client/': ['WebTransport'],
  'fflate/': ['captureStackTrace'],
  'simple-peer/': ['exception', 'peerIdentity'],
  'style-mod/': ['adoptedStyleSheets'],
}

const { regular_expressions: patterns, builtins } = mdn.javascript
const PATTERN_FEATURES = [
  { name: 'a lookbehind', sign: /\(\?<[=!]/, data: patterns?.lookbehind_assertion },
  { name: 'a modifier', sign: /\(\?[-ims]+:/, data: patterns?.modifier },
  { name: 'the v flag', sign: /^\/.*\/[dgimsy]*v[dgimsy]*$/, data: builtins?.RegExp?.unicodeSets },
].filter(({ data }) => isTooNew(data))

function newerInPattern(text: string): string[] {
  const unescaped = text.replace(/\\./g, '_')
  const found = PATTERN_FEATURES.filter(({ sign }) => sign.test(unescaped))
  return found.map(({ name }) => `${name} in a regular expression`)
}

const BY_NAME = new Map<string, BuiltIn[]>()
for (const each of NEWER) BY_NAME.set(each.name, [...(BY_NAME.get(each.name) ?? []), each])

const squash = (text: string): string => text.replace(/[^a-z\d]/gi, '').toLowerCase()

/** `es.array.to-sorted.js` is `array.to-sorted`. */
function polyfillsIn(moduleIds: string[]): string[] {
  const names = moduleIds.map((id) =>
    /core-js\/modules\/\w+\.(.*?)(-alternative|\.v2)?\.js$/.exec(id),
  )
  return names.map((match) => match?.[1] ?? '')
}

/** With no types to go by, a member is known by its global, or by a name that nothing else has. */
function meantBy({ kind, text, of }: Use, defined: Set<string>): BuiltIn[] {
  const named = BY_NAME.get(text) ?? []
  if (kind === 'global') return named.filter(({ owner }) => owner === 'Window')
  const exact = named.filter(({ owner }) => of && squash(owner) === squash(of))
  if (exact.length > 0) return exact
  const unmistakable = !OLD_NAMES.has(text) && !defined.has(text)
  return unmistakable ? named.filter(({ owner }) => owner !== 'Window') : []
}

/** `scripts` are the chunks of one page or worker, and `moduleIds` all that is bundled in them. */
export function checkScripts(scripts: ScriptUses[], moduleIds: string[]): string[] {
  const defined = new Set(scripts.flatMap((script) => [...script.defined]))
  const supplied = new Set(
    [...polyfillsIn(moduleIds), ...scripts.flatMap((script) => script.supplied)].map(squash),
  )

  function tooNewIn(use: Use): string[] {
    if (use.kind === 'pattern') return newerInPattern(use.text)
    // A string may become part of a pattern, or a colour. A listing of source is only shown.
    if (use.kind === 'text')
      return use.file.endsWith('?raw')
        ? []
        : [newerInPattern, newerColours].flatMap((find) => find(use.text))
    const guarded = Object.entries(GUARDED).some(
      ([path, names]) => use.file.includes(path) && names.includes(use.text),
    )
    if (guarded) return []
    return meantBy(use, defined)
      .map(({ owner, name }) => (owner === 'Window' ? name : `${owner}.${name}`))
      .filter((name) => !supplied.has(squash(name)))
  }

  return scripts.flatMap(({ uses }) =>
    uses.flatMap((use) => tooNewIn(use).map((name) => `${use.file}: ${name}`)),
  )
}
