// Cohort beside a bare simple-peer mesh and a PeerJS mesh, all tabs in one Chromium.
// Arguments: sizes (default 10,30), runs of each (default 3), and which (default all).

import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser, Page } from '@playwright/test'
import { median, quantile } from '../../shared/helpers/statistics'
import { shorten } from '../../shared/helpers/wording'
import { causeOf } from '../../shared/protocol/decode'
import { withClassroom, type Benchmark } from './harness'
import { baselineMesh, cohortMesh } from './meshes'

const KINDS = ['cohort', 'simple-peer', 'peerjs'] as const
const MOST_TRIES = 3
const BROADCASTS = 15
/** A crowded room takes this long to pass on the news that its links are direct. */
const SETTLE_MS_A_TAB = 1_000
const IDLE_MS = 10_000
const NOW = 'performance.timeOrigin + performance.now()'

type Kind = (typeof KINDS)[number]
type Figures = Record<'firstChatMs' | 'directMs' | 'drawnMs' | 'broadcastMs' | 'idleCores', number>

const threeDigits = (_: string, value: unknown): unknown =>
  typeof value === 'number' ? Number(value.toPrecision(3)) : value

function describe(runs: number[]): string {
  const [middle, least, most] = [0.5, 0, 1].map((at) => Number(quantile(runs, at).toPrecision(3)))
  return `${middle} (${least} to ${most})`
}

/** The moment at which the last page found the expression true. */
async function whenAll(pages: Page[], expression: string): Promise<number> {
  const wait = `new Promise((resolve, reject) => {
    const look = () => (${expression}) ? resolve(${NOW}) : setTimeout(look, 100)
    setTimeout(() => reject(new Error('Not true in two minutes: ' + ${JSON.stringify(expression)})), 120000)
    look()
  })`
  return Math.max(...(await Promise.all(pages.map((page) => page.evaluate<number>(wait)))))
}

async function cpuSeconds(browser: Browser): Promise<number> {
  const devtools = await browser.newBrowserCDPSession()
  const { processInfo } = await devtools.send('SystemInfo.getProcessInfo')
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0)
}

function measure(kind: Kind, size: number): Promise<Figures> {
  return withClassroom(async (classroom, browser) => {
    const mesh =
      kind === 'cohort'
        ? cohortMesh(classroom)
        : await baselineMesh(kind, new URL(classroom.url).hostname)
    const pages: Page[] = []
    while (pages.length < size) {
      const page = await classroom.context.newPage()
      await mesh.load(page)
      pages.push(page)
    }
    const [first, ...rest] = pages as [Page, ...Page[]]
    await sleep(2_000)

    const startedAt = Date.now()
    await Promise.all(pages.map((page) => page.evaluate(mesh.join)))
    const direct = whenAll(pages, `${mesh.links} === ${size - 1}`)
    // Cohort can talk before its links are direct. The others cannot.
    await (kind === 'cohort' ? whenAll([first], 'window.cohort') : direct)
    await first.evaluate(mesh.broadcast)
    const directMs = (await direct) - startedAt
    const drawnMs = (await whenAll(pages, mesh.drawn)) - startedAt

    await sleep(size * SETTLE_MS_A_TAB)
    const before = await cpuSeconds(browser)
    await sleep(IDLE_MS)
    const idleCores = ((await cpuSeconds(browser)) - before) / (IDLE_MS / 1_000)

    const sentAt: number[] = []
    while (sentAt.length < BROADCASTS) {
      sentAt.push(await first.evaluate<number>(`{ const at = ${NOW}; ${mesh.broadcast}; at }`))
      await sleep(430)
    }
    await whenAll(rest, `${mesh.heardAt}.length > ${BROADCASTS}`)
    const heard = await Promise.all(rest.map((page) => page.evaluate<number[]>(mesh.heardAt)))
    const lastMs = sentAt.map(
      (at, index) => Math.max(...heard.map((times) => times[index + 1] ?? NaN)) - at,
    )
    const firstChatMs = Math.max(...heard.map((times) => times[0] ?? NaN)) - startedAt
    await mesh.close()
    return { firstChatMs, directMs, drawnMs, idleCores, broadcastMs: median(lastMs) }
  })
}

/** The bare meshes never dial again, so one failed handshake spoils their run. Cohort has no excuse. */
async function measureOnceFormed(
  kind: Kind,
  size: number,
  report: Parameters<Benchmark>[0],
): Promise<Figures> {
  for (let tries = 1; ; tries++) {
    try {
      return await measure(kind, size)
    } catch (error) {
      if (kind === 'cohort' || tries === MOST_TRIES) throw error
      report({
        name: `${size} tabs, a run of ${kind} left out`,
        value: shorten(causeOf(error), 80),
      })
    }
  }
}

const benchmark: Benchmark = async (report, [sizes = '10,30', runs = '3', only]) => {
  for (const size of sizes.split(',').map(Number)) {
    const results = new Map(KINDS.map((kind) => [kind, [] as Figures[]]))
    for (let run = 0; run < Number(runs); run++) {
      for (const kind of KINDS.filter((kind) => !only || only === kind)) {
        const figures = await measureOnceFormed(kind, size, report)
        console.log(`    run ${run + 1}, ${kind}: ${JSON.stringify(figures, threeDigits)}`)
        results.get(kind)?.push(figures)
      }
    }
    const runsOf = (kind: Kind, figure: keyof Figures): number[] =>
      results.get(kind)?.map((figures) => figures[figure]) ?? []
    for (const [name, figure, rival, against, most] of [
      ['joining until a message reaches all (ms)', 'firstChatMs', 'peerjs', 'directMs', 0.5],
      ['joining until every link is direct (ms)', 'directMs', 'simple-peer', 'directMs', 1.5],
      ['joining until every page is drawn too (ms)', 'drawnMs', 'simple-peer', 'drawnMs', null],
      ['a broadcast to the last tab (ms)', 'broadcastMs', 'simple-peer', 'broadcastMs', 2],
      ['idle (cores)', 'idleCores', 'simple-peer', 'idleCores', 1.5],
    ] as const) {
      const ratio = median(runsOf('cohort', figure)) / median(runsOf(rival, against))
      const all = KINDS.map((kind) => `${kind} ${describe(runsOf(kind, figure))}`).join(', ')
      const judged = size === 30 && most ? { target: `${most} ×`, met: ratio <= most } : {}
      report({
        name: `${size} tabs, ${name}`,
        value: `${all}; ${ratio.toFixed(2)} × ${rival}`,
        ...judged,
      })
    }
  }
}

export default benchmark
