// The sample lecture, given to real tabs with a clicker's keys.

import { readFileSync, writeFileSync } from 'node:fs'
import type { BrowserContext, Page } from '@playwright/test'
import { attach, expect, test, waitForMesh, type Tab } from './fixture'
import { startCommand } from './support/command'
import { findFirefox, joinIn, launchFirefox } from './support/other-browsers'
import { card, download, editor, inGroup, joinAt, press } from './support/page'
import { discard, joinOnPhone, lock } from './support/phone'

const SAMPLE = readFileSync(
  new URL('../shared/teaching/lectures/samples/lecture.md', import.meta.url),
  'utf8',
)
const NOTE = 'Ask who has seen a reply'
const REASON = 'its time would be the lower one'
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="300" height="200"><!-- ${'large '.repeat(60_000)} --><circle cx="150" cy="100" r="80"/></svg>`
const WITH_PICTURE = SAMPLE.replace('- [ ] a happened', '![A disc](disc.svg)\n\n$&')

type Seat = Pick<Tab, 'page' | 'cohort'>

// These use only what Playwright's pages and Puppeteer's have in common.
const textOn = (page: Page) => page.evaluate(() => document.body.innerText)
const shows = (page: Page, text: string) => expect.poll(() => textOn(page)).toContain(text)
const stepAt = async ({ cohort }: Seat) => (await cohort.lecture.shown())?.step

async function clickTo(teacher: Seat, step: number, click: 'next' | 'back' = 'next') {
  const state = async () =>
    JSON.stringify([
      await stepAt(teacher),
      await teacher.cohort.lessons.shown(),
      await teacher.cohort.poll.shown(),
    ])
  for (let clicks = 0; (await stepAt(teacher)) !== step; clicks++) {
    expect(clicks, await state()).toBeLessThan(150)
    await teacher.cohort.lecture[click]()
    const isAtWork = async () => (await teacher.cohort.lessons.shown())?.awaits === 'tabs'
    await expect.poll(isAtWork, { intervals: [50] }).toBe(false)
  }
}

function openWithPicture({ page }: Seat, markdown: string) {
  return page.evaluate(
    ([text, svg]) =>
      window.cohort!.lecture.open(text, { 'disc.svg': new TextEncoder().encode(svg) }),
    [markdown, SVG],
  )
}

const hasPicture = (page: Page) =>
  expect
    .poll(() =>
      page.evaluate(
        () => document.querySelector<HTMLImageElement>('img[alt="A disc"]')?.naturalWidth,
      ),
    )
    .toBe(300)

/**
 * Those of the texts that some tab has sent so far. Each tab looks for them itself: handing every
 * heartbeat to the test would swamp Playwright's one line to the browser on a busy machine.
 */
async function watchFor(context: BrowserContext, texts: string[]): Promise<string[]> {
  const sent: string[] = []
  await context.exposeFunction('onSent', (text: string) => void sent.push(text))
  await context.addInitScript((texts) => {
    const unseen = new Set(texts)
    for (const { prototype } of [RTCDataChannel, WebSocket]) {
      const send = prototype.send as (data: unknown) => void
      prototype.send = function (data: string | ArrayBuffer) {
        const frame = typeof data === 'string' ? data : new TextDecoder().decode(data)
        for (const text of unseen)
          if (frame.includes(text) && unseen.delete(text))
            void (window as unknown as { onSent(text: string): unknown }).onSent(text)
        send.call(this, data)
      } as never
    }
  }, texts)
  return sent
}

async function giveTheSample(teacher: Seat, [ada, ben]: Seat[]) {
  const click = () => teacher.page.keyboard.press('PageDown')
  await teacher.cohort.lecture.keepRecord(true)
  expect(await teacher.cohort.lecture.open(SAMPLE)).toEqual({ steps: 6, warnings: [] })
  await shows(teacher.page, NOTE)
  await shows(ada.page, 'They can agree on what led to what.')
  await shows(ada.page, 'The teacher is keeping a record')

  await click()
  await shows(ada.page, 'b did not happen before a')
  await ada.page.click('[aria-label=Answers] li:nth-child(2) button')
  await expect.poll(() => ben.cohort.poll.shown()).not.toBeNull()
  await ben.cohort.poll.vote(0)
  await shows(teacher.page, '2 of 2 have answered')
  await click()
  await shows(ada.page, 'Votes')
  expect(await textOn(ada.page)).not.toMatch(/✓|lower one/)
  await click()
  await shows(ada.page, REASON)

  await click()
  await shows(ada.page, 'Stamp it')
  await ada.page.type('[aria-label="Your answers"] label:nth-of-type(1) input', '3')
  await ada.page.type('[aria-label="Your answers"] label:nth-of-type(2) input', '[1 2]')
  await ada.page.keyboard.press('Enter')
  await shows(ada.page, 'Your answers are in')
  await ben.cohort.lecture.answer(['3', '0, 2'])
  await shows(teacher.page, '2 of 2 have answered')
  await click()
  await shows(ben.page, '1 of 2')
  await click()
  await shows(ben.page, 'Step 1 of')

  await clickTo(teacher, 4)
  await shows(ada.page, 'How Ricart–Agrawala works')
  await clickTo(teacher, 5)
  await shows(ada.page, 'Delay your own messages')
  await ada.page.waitForSelector('nav a[href="#chat"][aria-current]')
  await click()
  await shows(ada.page, 'Send no more than one message to each other node.')
  await ada.page.waitForSelector('nav a[href="#workshop"][aria-current]')
  await teacher.page.keyboard.press('PageUp')
  await expect.poll(() => stepAt(ben)).toBe(5)
  await clickTo(teacher, 1, 'back')
  await shows(ben.page, 'Two machines cannot agree')
  expect(await textOn(ben.page)).not.toContain(NOTE)
  expect((await teacher.cohort.lecture.record()).students).toMatchObject([
    { answered: 3, right: 3 },
    { answered: 3, right: 1 },
  ])
}

test('the sample lecture is given from start to end, and back', async ({ classroom }) => {
  const [teacher, ...students] = await classroom.open(3)
  await giveTheSample(teacher, students)
  const saved = String(await download(teacher, 'Save the record'))
  expect(saved).toMatch(/^\ufeff"Name","Date",.*\r\n"Ben","\d{4}-\d\d-\d\d",/)
})

test('the sample lecture is given in Firefox', async ({ classroom }) => {
  test.skip(!findFirefox(), 'No Firefox is on PATH, and COHORT_FIREFOX is not set.')
  test.slow()
  const firefox = await launchFirefox()
  try {
    const tabs = []
    for (const name of ['Teacher', 'Ada', 'Ben']) {
      // Each in a window of its own, since Firefox does not draw a tab that is behind another.
      const page = await (await firefox.createBrowserContext()).newPage({ type: 'window' })
      page.on('pageerror', (error) => classroom.pageErrors.push(`Firefox: ${error}`))
      tabs.push({ ...(await joinIn(page, classroom.linkFor(name))), page: page as unknown as Page })
    }
    await waitForMesh(tabs, 'direct')
    await giveTheSample(tabs[0], tabs.slice(1))
  } finally {
    await firefox.close()
  }
})

test('a lecture outlasts a reload, a lost phone and the server, and gives nothing away @own-processes', async ({
  classroom,
}) => {
  const sent = await watchFor(classroom.context, ['What follows', REASON, NOTE])
  let teacher = await classroom.join()
  const ben = await classroom.join()
  let phone = await joinOnPhone(classroom, 'Cleo')
  await waitForMesh([teacher, ben, phone], 'direct')
  await openWithPicture(teacher, `${WITH_PICTURE}\n\`\`\`js\n// my starter\n\`\`\``)
  const [wall] = await Promise.all([
    teacher.page.waitForEvent('popup'),
    press(teacher, 'Open the projector window'),
  ])
  await shows(wall, 'Two machines cannot agree')
  expect(await textOn(wall)).not.toMatch(/Ask who|What follows/)
  await wall.keyboard.press('PageDown')
  await hasPicture(phone.page)
  await phone.page.getByRole('button', { name: /Nothing/ }).click()
  await shows(wall, '1 of 2 have answered')

  await lock(phone)
  await discard(phone)
  phone = await joinOnPhone(classroom, 'Cleo')
  await expect(phone.page.getByRole('button', { name: /Nothing/, pressed: true })).toBeVisible()
  await hasPicture(phone.page)

  await teacher.page.reload()
  teacher = await attach(teacher.page)
  await shows(wall, '1 of 2 have answered')
  await teacher.cohort.lecture.next()
  await hasPicture(wall)
  expect(sent).toContain('What follows')
  expect(sent).not.toContain(REASON)
  await teacher.cohort.lecture.next()
  await shows(wall, REASON)
  expect(sent).toContain(REASON)

  await teacher.cohort.lecture.next()
  await phone.page.getByLabel(/Lamport/).fill('3')
  await lock(phone)
  await shows(wall, '1 of 2 have answered')
  await discard(phone)
  await wall.close()
  await teacher.page.close()
  teacher = await classroom.join('Ada')
  await shows(teacher.page, '1 of 2 have answered')
  phone = await joinOnPhone(classroom, 'Cleo')
  await expect(phone.page.getByLabel(/Lamport/)).toHaveValue('3')
  await expect.poll(() => phone.cohort.lecture.missing()).toBe(0)
  await waitForMesh([teacher, ben, phone], 'direct')

  await classroom.stopServer()
  await teacher.cohort.lecture.next()
  await shows(phone.page, 'Yours: 3')
  await teacher.page.getByLabel('Jump to a step').selectOption('6')
  await expect(editor(ben.page)).toHaveText('// my starter')
  expect(sent).not.toContain(NOTE)
})

test('a class in groups follows the lecture, with its pictures and a latecomer', async ({
  classroom,
}) => {
  const [teacher, ...before] = await classroom.open(3)
  await teacher.cohort.host.breakOut({ size: 2 })
  const ben = await inGroup(before[0], '1')
  await openWithPicture(teacher, WITH_PICTURE)
  await teacher.cohort.lecture.next()
  await hasPicture(ben.page)
  const late = await classroom.join()
  await hasPicture(late.page)
  await teacher.cohort.lecture.jump(3)
  await late.cohort.lecture.answer(['3'])
  await ben.cohort.lecture.answer(['3'])
  await teacher.cohort.lecture.next()
  await shows(ben.page, '2 of 2')
})

test('--lecture is offered to the teacher, and to no student', async ({ browser }, info) => {
  writeFileSync(info.outputPath('disc.svg'), SVG)
  writeFileSync(info.outputPath('week.md'), WITH_PICTURE)
  const command = await startCommand(['--port', '0', '--lecture', info.outputPath('week.md')])
  try {
    const base = `http://localhost:${command.port}/`
    const [teacher, ben] = [await joinAt(browser, base, 'Ada'), await joinAt(browser, base, 'Ben')]
    const fetchAt = ({ page }: Pick<Tab, 'page'>) =>
      page.evaluate(async () => {
        const { key = '' } = JSON.parse(sessionStorage.getItem('cohort.lecture-key') ?? '{}')
        return (await fetch('lecture.json', { headers: { 'X-Lecture-Key': key } })).status
      })
    expect([await fetchAt(teacher), await fetchAt(ben)]).toEqual([200, 404])
    const offer = card(teacher, 'Give a lecture')
      .getByRole('listitem')
      .filter({ hasText: '--lecture' })
    await offer.getByRole('button', { name: 'Give' }).click()
    await shows(ben.page, 'Two machines cannot agree')
    await teacher.cohort.lecture.next()
    await hasPicture(ben.page)

    await teacher.page.getByRole('link', { name: 'Prepare' }).click()
    const [rehearsal] = await Promise.all([
      teacher.page.context().waitForEvent('page'),
      teacher.page.getByRole('link', { name: 'Rehearse' }).first().click(),
    ])
    await shows(rehearsal, NOTE)
    await rehearsal.close()

    const elsewhere = await browser.newPage()
    await elsewhere.goto(base + /#room&lecture-key=\w+/.exec(command.output)![0])
    await expect(elsewhere).not.toHaveURL(/lecture-key/)
    expect(await fetchAt({ page: elsewhere })).toBe(200)
  } finally {
    await command.stop()
  }
})
