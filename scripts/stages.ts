// Cuts the page into the stages in which a tab fetches it, and holds the first two to a budget.

import { gzipSync } from 'node:zlib'
import type { Plugin, Rolldown } from 'vite'

/** In the order of fetching. Each has the files that its entry imports, and no earlier stage has. */
const STAGES = [
  { name: 'form', entry: /client\/main\.ts$/, budgetKb: 55 },
  { name: 'joining', entry: /client\/joining\.ts$/, budgetKb: 115 },
  { name: 'labs', entry: /client\/with-labs\.ts$/ },
  { name: 'panels', entry: /client\/labs\/.*Panel\.svelte$/ },
  // Only old browsers fetch these, and do so first.
  { name: 'polyfills', entry: /client\/polyfills\.ts$/ },
]

/** Folders that no stage with a budget may draw on, however much room it has left. */
const LATER_FEATURES =
  /(client|shared)\/(?:(?:ui|teaching)\/)?(labs|lessons?|workshop|formats|problems?|lectures?)\//

/** A few large files cost a class of thirty less than many small ones. */
export const CHUNKS = [
  { name: 'index', tags: ['$initial' as const] },
  { name: 'joining', test: /client.joining\.ts/ },
  { name: 'labs', test: /client.with-labs\.ts/ },
  {
    name: 'panels',
    test: /client.(labs|ui.(?!workshop.(?!WorkshopPicture)|practice|study|prepare|teach.source-files))/,
  },
]

type Chunk = Pick<Rolldown.OutputChunk, 'fileName' | 'imports' | 'moduleIds' | 'code'>

/** `styles` are fetched with the form. */
export function sortIntoStages(
  chunks: Chunk[],
  styles: string,
): { files: Map<string, string[]>; problems: string[] } {
  const idsOf = (chunk: Chunk): string[] => chunk.moduleIds.map((id) => id.replaceAll('\\', '/'))
  const left = new Set(chunks)
  const take = (chunk: Chunk): Chunk[] =>
    left.delete(chunk)
      ? [chunk, ...chunks.filter(({ fileName }) => chunk.imports.includes(fileName)).flatMap(take)]
      : []
  const files = new Map<string, string[]>()
  const problems: string[] = []
  for (const { name, entry, budgetKb } of STAGES) {
    const own = chunks.filter((chunk) => idsOf(chunk).some((id) => entry.test(id))).flatMap(take)
    if (own.length === 0) problems.push(`The ${name} stage has no file of its own.`)
    files.set(
      name,
      own.map(({ fileName }) => fileName),
    )
    if (!budgetKb) continue
    const texts = [...own.map(({ code }) => code), ...(name === 'form' ? [styles] : [])]
    const kb = Math.ceil(texts.reduce((sum, text) => sum + gzipSync(text).length, 0) / 1_000)
    if (kb > budgetKb)
      problems.push(`The ${name} stage is ${kb} KB gzipped, of ${budgetKb} allowed.`)
    for (const id of own.flatMap(idsOf).filter((id) => LATER_FEATURES.test(id)))
      problems.push(`The ${name} stage imports ${id}.`)
  }
  return { files, problems }
}

/** Names each stage's files in the page, so that a tab can fetch them ahead. */
export const listStages: Plugin = {
  name: 'cohort-stages',
  apply: 'build',
  transformIndexHtml: {
    order: 'post',
    handler(_, { bundle = {} }) {
      const all = Object.values(bundle)
      const styles = all.flatMap((file) =>
        file.type === 'asset' && file.fileName.endsWith('.css') ? String(file.source) : [],
      )
      const chunks = all.filter((file) => file.type === 'chunk')
      const { files, problems } = sortIntoStages(chunks, styles.join(''))
      if (problems.length > 0)
        throw new Error(
          [...problems, 'Import it from client/with-labs.ts, or with `later`.'].join('\n  '),
        )
      const staged = [...files.values()].flat()
      const isRest = (file: string): boolean => /\.(js|wasm)$/.test(file) && !staged.includes(file)
      files.set('rest', Object.keys(bundle).filter(isRest))
      return [...files].map(([name, list]) => ({
        tag: 'meta',
        injectTo: 'head',
        attrs: { name, content: list.join(' ') },
      }))
    },
  },
}
