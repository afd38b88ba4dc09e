import { readdirSync, readFileSync } from 'node:fs'
import type { Browser } from '@playwright/test'

/** Seconds of processor time. The parts are known only on Linux. */
export type ProcessorTime = Record<'all' | 'pages' | 'compiling and drawing', number>

/** The rest is WebRTC, the network and the browser's own process. */
function partOf(thread: string, isMain: boolean): keyof ProcessorTime | undefined {
  if (isMain) return 'pages'
  return /^(ThreadPool|Compositor)/.test(thread) ? 'compiling and drawing' : undefined
}

function threadsOf(pid: number): { name: string; isMain: boolean; seconds: number }[] {
  try {
    return readdirSync(`/proc/${pid}/task`).map((id) => {
      const read = (file: string): string => readFileSync(`/proc/${pid}/task/${id}/${file}`, 'utf8')
      const seconds = parseInt(read('schedstat')) / 1e9
      return { name: read('comm'), isMain: Number(id) === pid, seconds }
    })
  } catch {
    return []
  }
}

async function usedSoFar(browser: Browser): Promise<ProcessorTime> {
  const devtools = await browser.newBrowserCDPSession()
  const { processInfo } = await devtools.send('SystemInfo.getProcessInfo')
  await devtools.detach()
  const used = { all: 0, pages: 0, 'compiling and drawing': 0 }
  for (const { id, type, cpuTime } of processInfo) {
    used.all += cpuTime
    for (const { name, isMain, seconds } of type === 'renderer' ? threadsOf(id) : []) {
      const part = partOf(name, isMain)
      if (part) used[part] += seconds
    }
  }
  return used
}

/** What the whole browser spends while `work` goes on. */
export async function processorTime(
  browser: Browser,
  work: () => Promise<unknown>,
): Promise<ProcessorTime> {
  const before = await usedSoFar(browser)
  await work()
  const after = await usedSoFar(browser)
  for (const part of Object.keys(after) as (keyof ProcessorTime)[]) after[part] -= before[part]
  return after
}
