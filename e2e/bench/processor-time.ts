import { readdirSync, readFileSync } from 'node:fs'
import type { Browser, CDPSession } from '@playwright/test'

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

async function usedSoFar(devtools: CDPSession): Promise<ProcessorTime> {
  const { processInfo } = await devtools.send('SystemInfo.getProcessInfo')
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

/**
 * Returns a function that gives what the whole browser spends while `work` goes on. Its one session
 * stays open, because closing a session makes Chromium paint every page again.
 */
export async function processorMeter(
  browser: Browser,
): Promise<(work: () => Promise<unknown>) => Promise<ProcessorTime>> {
  const devtools = await browser.newBrowserCDPSession()
  return async (work) => {
    const before = await usedSoFar(devtools)
    await work()
    const after = await usedSoFar(devtools)
    for (const part of Object.keys(after) as (keyof ProcessorTime)[]) after[part] -= before[part]
    return after
  }
}
