import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Page } from '@playwright/test'
import { unzipSync } from 'fflate'
import { lookup } from 'mrmime'
import { expect, test } from './fixture'
import { audit } from './support/audit'
import { CLI } from './support/command'
import { LECTURE, MARKUP, NOTE, writeLecture } from './support/lecture-files'
import { findFirefox, launchFirefox } from './support/other-browsers'
import { card, download, press } from './support/page'
import { solution } from './support/workshop'

const site = (...args: string[]) =>
  spawnSync(process.execPath, [CLI, 'site', ...args], { encoding: 'utf8' })

function writeSite(): string {
  const folder = test.info().outputPath('site')
  const { status, stderr } = site(folder, writeLecture(test.info().outputPath('own')))
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
  return folder
}

/** What Playwright's pages and Puppeteer's have in common. */
interface AnyPage {
  goto(url: string): Promise<unknown>
  reload(): Promise<unknown>
  evaluate<A, R>(run: (argument: A) => R, argument: A): Promise<Awaited<R>>
}

async function studyTheLecture(page: AnyPage, url: string) {
  const until = <A>(run: (argument: A) => unknown, argument: A) =>
    expect
      .poll(() => page.evaluate(run, argument), {
        message: String(argument),
        timeout: 60_000,
        intervals: [100],
      })
      .toBeTruthy()
  const sees = (text: string) => until((text) => document.body.innerText.includes(text), text)
  const choose = (text: string) =>
    until((text) => {
      const controls = [...document.querySelectorAll<HTMLElement>('button:enabled, a')]
      const control = controls.find(({ innerText }) => innerText.includes(text))
      control?.click()
      return Boolean(control)
    }, text)

  await page.goto(url)
  await choose('Order without a clock')
  await sees(MARKUP)
  await until(
    (alt) => document.querySelector<HTMLImageElement>(`[alt="${alt}"]`)?.naturalWidth,
    'Two clocks',
  )

  await choose('Continue')
  await choose('a happened before b')
  await sees('Not quite. It is B.')
  await page.reload()
  await sees('Two concurrent events have Lamport times too')

  await choose('Continue')
  for (const answer of ['3', '[1, 2]']) {
    await until((answer) => {
      const field = document.querySelector<HTMLInputElement>('label.field input')
      if (!field || field.value) return false
      field.value = answer
      return field.dispatchEvent(new Event('input', { bubbles: true }))
    }, answer)
    await choose('Check')
    if (answer === '3') await choose('Next question')
  }
  await sees('You have answered everything rightly.')

  await choose('Continue')
  const roles = new Set<string>()
  await expect
    .poll(
      async () => {
        const { step, role } = await page.evaluate(() => {
          const prompt = document.querySelector<HTMLElement>('[aria-live][tabindex]')
          const role = /You are (P\d)/.exec(prompt?.innerText ?? '')?.[1]
          const next = ':is([data-awaits=teacher], [data-awaits=end]) footer .primary'
          ;(prompt?.querySelector('button') ?? document.querySelector<HTMLElement>(next))?.click()
          return { role, step: document.querySelector<HTMLElement>('[data-step]')?.dataset.step }
        }, null)
        if (role) roles.add(role)
        return step
      },
      { timeout: 90_000, intervals: [250] },
    )
    .toBe('5')
  expect(roles.size).toBeGreaterThanOrEqual(3)

  await sees('Simulated: no real tabs')
  await sees('Delivered to you')

  await choose('Continue')
  await sees('Send no more than one message to each other node.')
  await until(
    (text) => document.querySelector('.editor')?.shadowRoot?.textContent?.includes(text),
    'The teacher’s starter',
  )
  await choose('Test')
  await until((selector) => Boolean(document.querySelector(selector)), '[data-status=fail]')
  await page.evaluate((code) => {
    const files = new DataTransfer()
    files.items.add(new File([code], 'causal.js'))
    const input = document.querySelector<HTMLInputElement>('input[aria-label=Open]')!
    input.files = files.files
    input.dispatchEvent(new Event('change', { bubbles: true }))
  }, solution('causal-vectors.js'))
  await sees('edited since the test')
  await choose('Test')
  await sees('all passed')

  await choose('Finish the lecture')
  await sees('Your own algorithms')
  await page.reload()
  await sees('Order without a clock')
  const done = await page.evaluate(
    () => [...document.querySelectorAll('a .good')].map((badge) => badge.closest('a')!.hash),
    null,
  )
  expect(done.sort()).toEqual([
    '#exercise/causal',
    '#lecture/order-without-a-clock/1',
    '#lesson/chat/by-hand',
    '#problem/events',
  ])
}

function watchErrors(page: Page): string[] {
  const errors: string[] = []
  page.on('pageerror', (error) => errors.push(String(error)))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  return errors
}

test('a lecture is studied from start to end on a phone, from the one file and with no network', async ({
  page,
  context,
}) => {
  test.slow()
  const errors = watchErrors(page)
  page.on(
    'request',
    (request) => /^(file|blob|data):/.test(request.url()) || errors.push(request.url()),
  )
  await context.setOffline(true)
  await page.setViewportSize({ width: 390, height: 780 })
  await studyTheLecture(page, pathToFileURL(join(writeSite(), 'cohort.html')).href)
  await audit(page, 'Study')

  page.on('dialog', (dialog) => dialog.accept())
  await page.getByText('What this browser keeps', { exact: true }).click()
  await press({ page }, 'Clear this browser')
  await expect(card({ page }, 'Lectures')).toContainText('6 steps')
  await expect(page.getByText('✓ done')).toHaveCount(0)
  expect(errors).toEqual([])
})

test('Firefox studies it from the one file too', async () => {
  test.skip(!findFirefox(), 'No Firefox is on PATH, and COHORT_FIREFOX is not set.')
  test.slow()
  const firefox = await launchFirefox()
  try {
    const page = await firefox.newPage()
    const errors: string[] = []
    page.on('pageerror', (error) => errors.push(String(error)))
    await studyTheLecture(page as AnyPage, pathToFileURL(join(writeSite(), 'cohort.html')).href)
    expect(errors).toEqual([])
  } finally {
    await firefox.close()
  }
})

test('the site has no notes, and replaces no file that is not its own', () => {
  const folder = test.info().outputPath('site')
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'CNAME'), 'mine')
  writeSite()
  writeSite()
  expect(readFileSync(join(folder, 'CNAME'), 'utf8')).toBe('mine')
  expect(statSync(join(folder, 'cohort.html')).size).toBeLessThan(4_000_000)

  const ready = new URL('../lectures/', import.meta.url)
  const sources = readdirSync(ready)
    .filter((name) => name.endsWith('.md'))
    .map((name) => readFileSync(new URL(name, ready), 'utf8'))
  const notes = sources.flatMap((text) =>
    [...text.matchAll(/<!--\s*([\w ,.]{40})/g)].map(([, note]) => note),
  )
  expect(notes.length).toBeGreaterThan(0)
  for (const name of ['cohort.html', 'index.html']) {
    const page = readFileSync(join(folder, name), 'utf8')
    const packed = unzipSync(Buffer.from(/id="files".*?>(.*?)</.exec(page)![1], 'base64'))
    const all = page + Buffer.concat(Object.values(packed)).toString()
    expect(all).toContain('Two machines cannot agree on the time.')
    expect([NOTE, ...notes].filter((note) => all.includes(note))).toEqual([])
  }

  writeFileSync(join(folder, 'index.html'), 'my home page')
  expect(site(folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('index.html is there already'),
  })
  expect(readFileSync(join(folder, 'index.html'), 'utf8')).toBe('my home page')

  const broken = test.info().outputPath('broken.md')
  writeFileSync(broken, '# One\n\n---\n\n```lab\nnowhere\n```\n')
  const other = test.info().outputPath('other')
  expect(site(other, broken)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/broken\.md: Line [56]/),
  })
  expect(statSync(other, { throwIfNoEntry: false })).toBeUndefined()
})

test('the site works under any path, and offers no room', async ({ page }) => {
  const [folder, base] = [writeSite(), '/~ada/distributed%20systems/']
  const server = createServer(({ url = '' }, response) => {
    const path = join(folder, url.split('?')[0].slice(base.length) || 'index.html')
    if (!url.startsWith(base) || !statSync(path, { throwIfNoEntry: false }))
      response.writeHead(404).end()
    else response.writeHead(200, { 'Content-Type': lookup(path) }).end(readFileSync(path))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const home = `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`
  const errors = watchErrors(page)
  try {
    await page.goto(`${home}?room=class&name=Ada`)
    const [saved] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Save for offline use').click(),
    ])
    expect(readFileSync(await saved.path()).equals(readFileSync(join(folder, 'cohort.html')))).toBe(
      true,
    )
    await expect(page.getByRole('button', { name: /room/i })).toHaveCount(0)
    await page.getByRole('link', { name: 'Order without a clock' }).click()
    await expect(page.getByAltText('Two clocks')).toHaveJSProperty('naturalWidth', 320)
    await page.getByLabel('Step of the lecture').selectOption('5')
    await page.getByRole('link', { name: 'in the sandbox' }).click()
    await page.getByRole('link', { name: 'Leave' }).click()
    await expect(card({ page }, 'Lectures')).toContainText('2 of 6 steps')
    expect(errors).toEqual([])
  } finally {
    server.closeAllConnections()
    server.close()
  }
})

test('in Study and in the sandbox, a lone student casts the vote herself', async ({
  classroom,
  page,
}) => {
  await page.goto(classroom.url)
  await page.getByRole('link', { name: 'Study at home' }).click()
  await card({ page }, 'Chat').getByRole('link', { name: 'experiment' }).first().click()
  for (const place of ['Study', 'the sandbox']) {
    if (place === 'the sandbox') await page.goto(`${classroom.url}/?sandbox=1&lesson=chat#chat`)
    await press({ page }, 'Next')
    const vote = card({ page }, 'What do you expect?')
    await vote.getByRole('button').nth(1).click()
    await page.reload()
    await expect(vote.getByRole('button').nth(1)).toHaveAttribute('aria-pressed', 'true')
    await expect(page.getByText('have answered')).toHaveCount(0)
    await press({ page }, 'Run the experiment')
    await expect(page.locator('[data-awaits=teacher]')).toHaveAttribute('data-beat', '3')
    await press({ page }, 'Back')
    await expect(page.locator('[data-beat]')).toHaveAttribute('data-beat', '2')
  }
})

test('a student takes home the steps shown so far, after the server has stopped', async ({
  classroom,
}) => {
  const [teacher, student] = await classroom.open(2)
  await teacher.cohort.lecture.open(LECTURE)
  await teacher.cohort.lecture.next()
  await expect(student.page.getByText('What follows?').first()).toBeVisible()
  await expect
    .poll(
      () =>
        student.page.evaluate(async () => {
          const rest = document
            .querySelector<HTMLMetaElement>('meta[name=rest]')!
            .content.split(' ')
          const kept = rest.map((file) =>
            fetch(file, { cache: 'only-if-cached', mode: 'same-origin' }),
          )
          return (await Promise.allSettled(kept)).every(({ status }) => status === 'fulfilled')
        }),
      { timeout: 60_000 },
    )
    .toBe(true)
  await classroom.stopServer()
  const file = await download(student, 'Take it home')
  for (const later of [NOTE, 'If it had, its time', 'Stamp it'])
    expect(file.includes(later)).toBe(false)

  const path = test.info().outputPath('cohort.html')
  writeFileSync(path, file)
  const { page } = student
  await page.goto(pathToFileURL(path).href)
  await expect(card({ page }, 'Lectures')).toContainText('2 steps')
  await page.getByRole('link', { name: 'Causal delivery' }).last().click()
  await press({ page }, 'Test')
  await expect(page.locator('[data-status=fail]').first()).toBeVisible()
})
