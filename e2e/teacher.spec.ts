import type { Page } from '@playwright/test'
import { attach, expect, test, waitForMesh, type Tab } from './fixture'
import { joinIn, launchThrottlingChromium } from './support/other-browsers'
import { press } from './support/page'

const topBar = ({ page }: Tab) => page.locator('.top-bar')

async function openWall(teacher: Tab, button: string): Promise<Page> {
  const [wall] = await Promise.all([teacher.page.waitForEvent('popup'), press(teacher, button)])
  return wall
}

test('a tab left over from the morning wakes as a newcomer in the afternoon @own-processes', async ({
  classroom,
  context,
}) => {
  const [morning, leftover] = await classroom.open(2)
  await morning.cohort.host.resetLab('chat')
  await leftover.cohort.chat.send('good morning')
  const devtools = await context.newCDPSession(leftover.page)
  await devtools.send('Debugger.enable')
  await devtools.send('Debugger.pause')
  await morning.page.close()
  await classroom.stopServer()
  await classroom.startServer()

  const afternoon = await classroom.join('Ada')
  await expect(topBar(afternoon)).toContainText('teacher')
  await afternoon.cohort.chat.send('good afternoon')
  // The pause itself may be too short to count as sleep, so the hours go on the tab's wall clock.
  await devtools.send('Runtime.evaluate', {
    expression: `{ const { now } = Date; Date.now = () => now() + 4 * 3_600_000 }`,
  })
  await devtools.send('Debugger.disable')
  await expect(leftover.page.getByText('Another class has this room code now')).toBeVisible()
  const ben = await attach(leftover.page)
  await waitForMesh([afternoon, ben])
  expect([ben.name, await ben.cohort.room.host()]).toEqual(['Ben', afternoon.id])
  for (const tab of [afternoon, ben]) {
    await expect.poll(() => tab.cohort.chat.messages()).toMatchObject([{ text: 'good afternoon' }])
    await expect.poll(() => tab.cohort.room.view()).toMatchObject({ majority: true })
  }
})

test('a class that outlived an outage takes its code back from a tab that got in first', async ({
  classroom,
  context,
}) => {
  let cutOff = false
  await context.routeWebSocket(/socket\.io/, (socket) =>
    cutOff ? socket.close() : socket.connectToServer(),
  )
  await context.route(/socket\.io/, (route) => route.abort())
  const [ada, ben] = await classroom.open(2)
  await ada.cohort.chat.send('before the outage')
  cutOff = true
  await classroom.stopServer()
  await classroom.startServer({ settleMs: 0 })

  const page = await context.newPage()
  await page.routeWebSocket(/socket\.io/, (socket) => socket.connectToServer())
  await page.goto(classroom.linkFor('Cleo'))
  await expect(topBar(await attach(page))).toContainText('teacher')
  cutOff = false
  await expect(page.getByText('Another class has this room code now')).toBeVisible()
  const cleo = await attach(page)
  await waitForMesh([ada, ben, cleo])
  expect(await cleo.cohort.room.host()).toBe(ada.id)
  await expect.poll(() => cleo.cohort.chat.messages()).toHaveLength(1)
})

test('the teacher gets a closed room back by name, and on another device by the private link', async ({
  classroom,
  browser,
}) => {
  const [first, ben] = await classroom.open(2)
  await first.page.close()
  await expect(topBar(ben)).toContainText('standing in as host')
  await expect(ben.page.getByRole('button', { name: 'private link' })).toHaveCount(0)
  await ben.cohort.host.setClosed(true)

  const laptop = await classroom.join('Ada')
  await expect(topBar(laptop)).toContainText('teacher host')
  await expect(topBar(ben)).not.toContainText('host')
  expect(await laptop.page.content()).not.toContain('teacher=')
  await press(laptop, 'Show the private link')
  const link = await laptop.page.getByLabel('Teacher’s private link').inputValue()
  await classroom.stopServer()
  await classroom.startServer()

  const device = await browser.newContext()
  try {
    const page = await device.newPage()
    await page.goto(link.slice(0, -5))
    await expect(page.getByRole('alert')).toContainText('link is damaged')
    await page.goto(link)
    const phone = await attach(page)
    expect([phone.name, new URL(page.url()).hash]).toEqual(['Ada', '#room'])
    await waitForMesh([phone, laptop, ben])
    for (const tab of [phone, laptop, ben])
      await expect.poll(() => tab.cohort.room.host()).toBe(phone.id)
    await expect(laptop.page.getByText('It carries on as a student')).toBeVisible()
    await expect(topBar(laptop)).toContainText('Ada (2)')
    await expect(topBar(laptop)).not.toContainText('teacher')
    await expect(laptop.page.getByLabel('Teacher’s private link')).toHaveCount(0)
    await expect(ben.page.getByRole('rowheader')).toHaveText([
      /Ada\s+teacher\s+host/,
      /Ben/,
      /Ada \(2\)/,
    ])

    await phone.cohort.host.setClosed(false)
    const another = await classroom.join('Ada')
    expect([another.name, await another.cohort.room.host()]).toEqual(['Ada (3)', phone.id])
  } finally {
    await device.close()
  }
})

test('the projector window follows the teacher, is no node, and outlives reloads', async ({
  classroom,
}) => {
  const [ada, ben] = await classroom.open(2)
  await ada.page.evaluate(() => (window.open = () => null))
  await press(ada, 'Open the projector window')
  await expect(ada.page.getByRole('alert')).toContainText('Allow pop-ups')
  await ada.page.reload()
  await waitForMesh([await attach(ada.page), ben], 'direct')

  await classroom.stopServer()
  const wall = await openWall(ada, 'Open the projector window')
  const title = wall.getByRole('heading', { level: 1 })
  await expect(title).toHaveText('The room')
  await expect(wall.getByRole('main')).toHaveCSS('display', 'grid')
  await ada.show('election')
  await expect(title).toContainText(/election/i)
  await ada.show('room')
  await ada.cohort.election.start('bully')
  await ben.cohort.election.setWeight(77)
  await expect(wall.locator('.picture')).toContainText('77')
  await ada.cohort.pace.set('hold')
  await expect(wall.getByText('The host is holding messages')).toBeVisible()
  await ada.show('diagram')
  await expect(wall.locator('canvas')).toBeVisible()
  await expect(wall.locator('button, select, input, a').filter({ visible: true })).toHaveCount(0)
  await press(ada, 'Switch to the dark theme')
  await expect(wall.locator('html')).toHaveCSS('color-scheme', 'dark')

  await classroom.startServer({ settleMs: 0 })
  await expect.poll(() => classroom.server!.stats().tabs).toBe(2)
  await wall.reload()
  await expect(title).toContainText(/election/i)
  expect([classroom.server!.stats().tabs, (await ben.cohort.peers()).length]).toEqual([2, 1])

  const address = ada.page.url()
  await ada.page.goto(`${classroom.url}/healthz`)
  await expect(title).toContainText('Waiting for the teacher’s tab')
  await ada.page.goto(address)
  await expect(wall.getByText('2 tabs', { exact: true })).toBeVisible()
  await ada.show('chat')
  await ada.page.reload()
  await attach(ada.page)
  await expect(title).toContainText(/chat/i)

  await wall.close()
  // As if the server were away and the styles not cached.
  await classroom.context.route('**/*.css', (route) => route.abort())
  await ada.page.getByRole('link', { name: 'Projector' }).click()
  const second = await openWall(ada, 'Open in its own window')
  await expect(second.getByRole('heading', { level: 1 })).toContainText(/chat/i)
  await expect(second.getByRole('main')).toHaveCSS('display', 'grid')
  await press(ada, 'Leave')
  await expect.poll(() => second.isClosed()).toBe(true)
})

test("the projector window keeps drawing while the teacher's tab is hidden", async ({
  classroom,
}) => {
  const browser = await launchThrottlingChromium(1)
  try {
    const page = await browser.newPage()
    const slides = await browser.newPage()
    await page.bringToFront()
    const ada = await joinIn(page, classroom.linkFor('Ada'))
    const opened = new Promise<typeof page | null>((resolve) => page.once('popup', resolve))
    await page.locator('::-p-text(Open the projector window)').click()
    const wall = (await opened)!
    await slides.bringToFront()
    await expect.poll(() => page.evaluate('document.hidden')).toBe(true)

    await classroom.join('Ben')
    await expect.poll(() => wall.evaluate('document.body.innerText')).toContain('2 tabs')
    await ada.cohort.host.show('clocks')
    await expect.poll(() => wall.evaluate('document.body.innerText')).toContain('Spread')
    const chartWidth = () =>
      wall.$eval('.picture svg', (svg) => (svg as SVGSVGElement).getBBox().width)
    const before = await chartWidth()
    await wall.setViewport({ width: 1920, height: 1080 })
    await expect.poll(chartWidth).toBeGreaterThan(before + 200)
    expect(await page.evaluate('document.hidden')).toBe(true)
  } finally {
    await browser.close()
  }
})
