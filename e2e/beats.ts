// Takes a screenshot of every beat of some lessons, as the sandbox plays them.

import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { chromium, type Page } from '@playwright/test'
import { COURSE } from '../shared/cohort'
import { headlessShellOptions } from './support/chromium'
import { startCommand } from './support/command'

const USAGE = `Usage: npm run beats -- [--size 1920x1080] [--nodes 5] [--out DIR] [--sheet] [--code] LAB[/LESSON]…

Writes DIR/LAB-LESSON/01.png and so on, and with --sheet also DIR/LAB-LESSON.png, which has them all.
A size under 900 px wide shows a student's page, and not the projector. --code shows each beat's code.`
const WIDEST_PHONE = 900
const SHEET_WIDTH = 2_000

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    size: { type: 'string', default: '1920x1080' },
    nodes: { type: 'string', default: '5' },
    out: { type: 'string', default: 'test-results/beats' },
    sheet: { type: 'boolean' },
    code: { type: 'boolean' },
  },
})
const [width = 0, height = 0] = values.size.split('x').map(Number)
const isPhone = width < WIDEST_PHONE
const named = positionals.map((name) =>
  COURSE.lessons.filter(({ lab, id }) => name === lab || name === `${lab}/${id}`),
)
if (!width || !height || named.length === 0 || named.some(({ length }) => length === 0)) {
  console.error(USAGE)
  process.exit(2)
}

/** Runs in the page. Waits until the lesson needs a person again, and says for what. */
function restingAfter(last: string): string | false {
  const lesson = document.querySelector<HTMLElement>('[data-beat]')?.dataset
  const vote = document.querySelector<HTMLElement>('[aria-label="The vote"]')?.dataset
  const footer = document.querySelector('[data-beat] footer [role=status]')?.textContent
  const turn = document.querySelector<HTMLElement>('[data-turn]')?.dataset.turn
  const failure = document.querySelector('[data-outcome=failed]')?.textContent
  if (failure) return `failed ${failure}`
  // A student's own page puts the vote to her alone.
  const prompt = document.querySelector('[aria-live][tabindex]')?.textContent
  if (!vote && prompt?.includes('Run the experiment')) return last !== 'vote alone' && 'vote alone'
  if (!vote && (!lesson || lesson.awaits === 'tabs')) return false
  const now = vote ? `vote ${vote.phase}` : `${lesson?.awaits} ${lesson?.beat} ${turn} ${footer}`
  return now !== last && now
}

async function setSpeed(page: Page, label: string): Promise<void> {
  await page.locator('select[aria-label=Speed]').selectOption({ label }, { force: true })
}

async function shoot(page: Page, url: string, folder: string): Promise<string[]> {
  await page.goto(url)
  await page.getByLabel('Sandbox controls').evaluate(({ style }) => (style.display = 'none'))
  const files: string[] = []
  let [showsCode, hasVote] = [false, false]
  for (let state = ''; !state.startsWith('end');) {
    await setSpeed(page, '16×')
    if (state === 'vote alone') await page.getByText('Run the experiment').click()
    else if (state) await page.keyboard.press('PageDown')
    const resting = await page.waitForFunction(restingAfter, state, {
      polling: 30,
      timeout: 90_000,
    })
    state = String(await resting.jsonValue())
    if (state.startsWith('failed')) throw new Error(state)
    // A turn shows the beat before it again, and nobody has voted.
    if (state.startsWith('turn') || (state.startsWith('vote') && hasVote)) continue
    if (Number(state.split(' ')[1]) > files.length + 1)
      throw new Error(`Beat ${files.length + 1} went by unseen. Run this again.`)
    hasVote ||= state.startsWith('vote')
    await setSpeed(page, '0.01×')
    if (values.code && !showsCode && (await page.getByText('Show the code').isVisible())) {
      await page.keyboard.press('c')
      showsCode = true
      await page.locator('code.lit').first().waitFor()
    }
    if (state.startsWith('end')) await page.waitForLoadState('networkidle')
    files.push(join(folder, `${String(files.length + 1).padStart(2, '0')}.png`))
    await page.screenshot({ path: files.at(-1), fullPage: true })
  }
  return files
}

async function contactSheet(page: Page, files: string[], path: string): Promise<void> {
  const images = files.map(
    (file) => `<img src="data:image/png;base64,${readFileSync(file, 'base64')}" width="100%">`,
  )
  const columns = `repeat(${isPhone ? 6 : 3}, 1fr)`
  await page.goto('about:blank')
  await page.setViewportSize({ width: SHEET_WIDTH, height: 100 })
  await page.setContent(
    `<body style="display: grid; grid-template-columns: ${columns}; align-items: start; gap: 6px; margin: 0; background: #555">${images.join('')}`,
  )
  await page.screenshot({ path, fullPage: true })
}

const server = await startCommand(['--port', '0'])
const browser = await chromium.launch(headlessShellOptions())
for (const { lab, id, tabs } of named.flat()) {
  const folder = join(values.out, `${lab}-${id}`)
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  const page = await browser.newPage({
    viewport: { width, height },
    hasTouch: isPhone,
    reducedMotion: 'reduce',
  })
  const query = `sandbox=1&nodes=${Math.max(tabs, Number(values.nodes))}&lesson=${lab}/${id}`
  const url = `http://127.0.0.1:${server.port}/?${query}#${isPhone ? lab : 'projector'}`
  try {
    const files = await shoot(page, url, folder)
    if (values.sheet) await contactSheet(page, files, `${folder}.png`)
    console.log(`${folder}: ${files.length} beats`)
  } catch (error) {
    console.error(`${lab}/${id}: ${String(error)}`)
    process.exitCode = 1
  }
  await page.close()
}
await browser.close()
await server.stop()
