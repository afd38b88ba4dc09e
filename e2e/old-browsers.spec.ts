import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { servePages } from '../signaling-server/pages'
import { expect, test } from './fixture'
import { ageBrowser } from './support/age-browser'
import { scriptCoreLabs } from './support/core-labs'
import { drawEveryPage } from './support/every-page'
import { press } from './support/page'
import { solution } from './support/workshop'

test('without the newer built-ins, tabs run the labs, draw every page and run the workshop', async ({
  classroom,
  context,
}) => {
  await ageBrowser(context)
  const tabs = await classroom.open(2)
  const [{ page, cohort }] = tabs
  expect(await page.evaluate('[typeof structuredClone, typeof Object.groupBy]')).toEqual([
    'undefined',
    'undefined',
  ])
  await scriptCoreLabs(tabs)
  await drawEveryPage((code) => page.evaluate(code))
  await expect(page.locator('.cm-scroller')).toHaveCSS('display', 'flex')
  expect((await cohort.workshop.test('causal', solution('causal-vectors.js'))).failures).toEqual([])
  // The editor's own <style> is refused once, and its rules come in another way.
  const [refusal, ...others] = classroom.pageErrors.splice(0)
  expect([refusal, others]).toEqual([expect.stringContaining('inline style'), []])
})

test('under the content policy as Safari 15 reads it, workers run and the workshop says what it needs', async ({
  page,
}) => {
  const pages = servePages(fileURLToPath(new URL('../dist/client', import.meta.url)), () => ({}))
  const server = createServer((request, response) => {
    const setHeader = response.setHeader.bind(response)
    response.setHeader = (name, value) =>
      setHeader(name, String(value).replace(/'wasm-unsafe-eval'|worker-src[^;]*;/g, ''))
    pages(request, response)
  }).unref()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/?sandbox=1#workshop`)
  const reply = page.evaluate(() => {
    const worker = new Worker(URL.createObjectURL(new Blob(['postMessage("running")'])))
    return new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data)
      worker.onerror = () => resolve('refused')
    })
  })
  expect(await reply).toBe('running')

  const told = page.getByRole('alert').filter({ hasText: 'needs Safari 16' })
  await expect(told).toHaveCount(1)
  await press({ page }, 'Test')
  await expect(told).toHaveCount(2)
  server.close()
})

test('an older browser gets a notice, whether or not the page starts', async ({
  classroom,
  browser,
}) => {
  async function expectNotices(chrome: number, parses: boolean, notices: RegExp[]) {
    const page = await browser.newPage({ userAgent: `Mozilla/5.0 Chrome/${chrome}.0.0.0` })
    if (!parses)
      await page.route(/index-.*\.js/, (route) =>
        route.fulfill({ contentType: 'text/javascript', body: 'syntax of the future' }),
      )
    await page.goto(classroom.url)
    await expect(page.getByRole('alert')).toHaveText(notices)
    await page.close()
  }
  await expectNotices(100, true, [])
  await expectNotices(99, true, [/may fail.*Chrome 100/])
  await expectNotices(70, false, [/too old.*Safari 15/])
  await expectNotices(100, false, [/could not start/])
})

test('a page whose script was cut off reloads by itself once the server answers', async ({
  classroom,
  page,
}) => {
  let online = false
  await page.route('**', (route) =>
    online || route.request().isNavigationRequest() || route.request().url().includes('notice')
      ? route.continue()
      : route.abort('internetdisconnected'),
  )
  await page.goto(classroom.linkFor('Ada'))
  await expect(page.getByRole('alert')).toContainText('could not start')
  online = true
  await expect(page.getByRole('heading', { name: 'Who is here' })).toBeVisible()
})
