import { attach, expect, expectCheck, test, waitForMesh } from './fixture'
import { card, press, showAll } from './support/page'

test('all but one tab reload together, and nothing is lost', async ({ classroom }) => {
  const before = await classroom.open(5)
  const [host, ben] = before
  for (const lab of ['chat', 'account', 'dns']) await host.cohort.host.resetLab(lab)
  await host.cohort.host.setClosed(true)
  await ben.cohort.chat.send('before the reload')
  await ben.cohort.account.deposit(500)
  const names = Array.from({ length: 12 }, (_, index) => `n${index}.example`)
  for (const name of names) await ben.cohort.dns.put({ name, type: 'A', data: '192.0.2.1' })
  await expect.poll(() => host.cohort.account.balance()).toBe(1_500)

  const reloading = before.slice(0, 4)
  await Promise.all(reloading.map(({ page }) => page.reload()))
  const tabs = [...(await Promise.all(reloading.map(({ page }) => attach(page)))), before[4]]
  await waitForMesh(tabs)
  for (const { cohort, page } of tabs) {
    await expect.poll(() => cohort.account.balance()).toBe(1_500)
    await expect.poll(() => cohort.chat.messages()).toMatchObject([{ text: 'before the reload' }])
    await expect(page.getByText('closed to newcomers')).toBeVisible()
  }
  for (const name of names)
    expect((await tabs[0].cohort.dns.resolve(name, 'A')).status).toBe('NOERROR')
})

test('a host that slept keeps what its stand-in did, and one that reloads calls its lesson off @own-processes', async ({
  classroom,
  context,
}) => {
  const tabs = await classroom.open(3)
  const [host, ben, cleo] = tabs
  const devtools = await context.newCDPSession(host.page)
  await devtools.send('Debugger.enable')
  await devtools.send('Debugger.pause')
  await expect.poll(() => cleo.cohort.room.host()).toBe(ben.id)
  await expect.poll(() => ben.cohort.room.host()).toBe(ben.id)
  await ben.cohort.host.resetLab('account')
  await cleo.cohort.account.deposit(500)
  await devtools.send('Debugger.disable')
  await waitForMesh(tabs)
  await expect.poll(() => cleo.cohort.room.host()).toBe(host.id)
  for (const { cohort } of tabs) await expect.poll(() => cohort.account.balance()).toBe(1_500)

  await showAll(cleo, 'chat')
  // Held messages keep the lesson from ending before the reload.
  await host.cohort.pace.set('hold')
  await host.page.evaluate(
    () => void window.cohort!.lessons.play('chat', 'anomaly').catch(() => {}),
  )
  const safeguard = cleo.page.locator('label', { hasText: 'Causal delivery' })
  await expect(safeguard).toHaveText(/\soff\s*$/)
  await host.page.reload()
  await expect(cleo.page.locator('[data-outcome="failed"]')).toContainText('called off')
  await expect(safeguard).toHaveText(/\son\s*$/)
})

test('when the host of two tabs crashes, the other is told why it waits, and goes on', async ({
  classroom,
}) => {
  const [host, ben] = await classroom.open(2)
  await press(host, 'Crash')
  await expect(
    ben.page.getByText(/lost touch with Ada\.\s+That\s+leaves\s+1\s+of\s+2,\s+which is not more/),
  ).toBeVisible()
  await press(ben, 'Go on without them')
  await expect.poll(() => ben.cohort.room.view()).toMatchObject({ majority: true })
  await ben.cohort.account.deposit(5)
  await press(host, 'Recover')
  await expect.poll(() => host.cohort.account.balance()).toBe(1_005)
  await expectCheck(host, 'one-majority', 'pass')
})

test('the host sees who holds the class up, and deals with it from the page', async ({
  classroom,
}) => {
  const [host, ben] = await classroom.open(2)
  const rude = await classroom.join('Rudeword')
  await waitForMesh([host, ben, rude])
  await card(rude, 'Break your tab').getByLabel('Delay ms').fill('60000')
  await press(rude, 'Apply')
  await ben.cohort.account.deposit(5)
  await expect(host.page.getByText(/Waiting for\s+Rudeword/)).toBeVisible()
  await press(host, 'Switch students’ faults off')
  await expect.poll(() => ben.cohort.account.balance()).toBe(1_005)
  await expect(card(rude, 'Break your tab')).toContainText('switched students’ faults off')

  await rude.cohort.lock.acquire()
  const granted = ben.cohort.lock.acquire()
  await press(host, 'Take the lock')
  await granted

  await ben.cohort.chat.send('A fair question')
  await expect.poll(() => rude.cohort.chat.messages()).toHaveLength(1)
  await rude.page.evaluate(() => {
    for (let count = 0; count < 100; count++) window.cohort!.chat.send('Badword')
  })
  await press(host, 'Mute Rudeword')
  await press(host, 'Hide name: Rudeword')
  await expect(rude.page.getByText('The host has muted this tab')).toBeVisible()
  for (const tab of [host, ben]) await tab.show('chat')
  await expect(ben.page.getByRole('log')).toContainText(/A fair question.*Show 90 more messages/s)
  await host.page.getByRole('button', { name: 'Hide', exact: true }).last().click()
  await expect(ben.page.getByRole('log')).toContainText('hidden by the host')
  for (const page of ['chat', 'room', 'directory', 'lock']) {
    await ben.show(page)
    await expect(ben.page.locator('body')).not.toContainText(/Badword|Rudeword/)
  }
})

test('the page’s snapshot starts again when a tab falls asleep, and says so', async ({
  classroom,
}) => {
  const [host, , cleo] = await classroom.open(3)
  await host.show('snapshot')
  await cleo.cohort.faults.shape({ delayMs: 60_000 })
  await press(host, 'Take snapshot')
  await expect(host.page.getByText(/waits for the parts of/)).toBeVisible()
  await cleo.cohort.faults.pause()
  await expect(
    host.page.getByText(/started again by itself, after losing touch with\s+Cleo/),
  ).toBeVisible()
})
