import type { Tab } from '../classroom'
import { showAll } from '../support/page'
import { withClassroom, type Benchmark } from './harness'
import { ldifFile, zoneFile } from './sample-data'

const TABS = 10
const RECORDS = 5_000
const TARGET_MS = 10_000

const FILES = { dns: zoneFile(RECORDS), directory: ldifFile(RECORDS) }

/** Runs in the page until the import has ended, and sees how alive the page stays. */
function watch({ page }: Tab): Promise<{ tookMs: number; longestStallMs: number; steps: number }> {
  return page.evaluate(
    () =>
      new Promise((resolve, reject) => {
        const shown = new Set<number>()
        const startedAt = performance.now()
        let [lastAt, longestStallMs] = [startedAt, 0]
        const timer = setInterval(() => {
          const now = performance.now()
          longestStallMs = Math.max(longestStallMs, now - lastAt)
          lastAt = now
          const bar = document.querySelector('progress')
          if (bar) shown.add(bar.position)
          const outcome = document.querySelector('details [role=status] > p.callout')?.textContent
          if (!outcome) return
          clearInterval(timer)
          if (!outcome.startsWith('Imported 5,000')) reject(new Error(outcome))
          resolve({ tookMs: now - startedAt, longestStallMs, steps: shown.size })
        }, 10)
      }),
  )
}

/** A zone file and an LDIF file, each imported through the page of one tab in a real room. */
const benchmark: Benchmark = (report) =>
  withClassroom(async (classroom) => {
    const tabs = await classroom.open(TABS)
    const tab = tabs.at(-1)
    if (!tab) return
    for (const [lab, text] of Object.entries(FILES)) {
      await showAll(tab, lab)
      const watching = watch(tab)
      const file = { name: 'file', mimeType: 'text/plain', buffer: Buffer.from(text) }
      await tab.page.locator('details:has(textarea) [type=file]').first().setInputFiles(file)
      const { tookMs, longestStallMs, steps } = await watching
      report({
        name: `${lab}: ${RECORDS} records into ${TABS} tabs`,
        value: `${(tookMs / 1_000).toFixed(1)} s`,
        target: '10 s',
        met: tookMs <= TARGET_MS,
      })
      report({ name: '  longest stall of the page', value: `${Math.round(longestStallMs)} ms` })
      report({ name: '  states of the progress bar seen', value: String(steps) })
    }
    const query = { base: 'o=School', scope: 'sub', filter: '(sn=*)' } as const
    let [copies, entries] = [0, 0]
    for (const { cohort } of tabs) {
      copies += (await cohort.dns.stored()).length
      entries += (await cohort.directory.search(query)).length
    }
    for (const [name, found, each] of [
      ['Copies of DNS records', copies, 3],
      ['Copies of directory entries', entries, TABS],
    ] as const) {
      report({
        name,
        value: String(found),
        target: String(each * RECORDS),
        met: found === each * RECORDS,
      })
    }
  })

export default benchmark
