import { attach, expect, test, waitForMesh } from './fixture'

test('the server restarts in mid-class, and a newcomer joins the same room', async ({
  classroom,
}) => {
  const [ada, ben] = await classroom.open(2)
  await classroom.stopServer()
  await expect(ben.page.getByText('server offline')).toBeVisible()
  await ada.cohort.chat.send('while it was down')
  await expect.poll(() => ben.cohort.chat.messages()).toHaveLength(1)

  await classroom.startServer()
  const cleo = await classroom.join()
  await waitForMesh([ada, ben, cleo], 'direct')
  await expect(ben.page.getByText('server offline')).toBeHidden()
  expect(await cleo.cohort.room.host()).toBe(ada.id)
  await expect
    .poll(() => cleo.cohort.chat.messages())
    .toMatchObject([{ text: 'while it was down' }])
})

test('a frozen tab rejoins and catches up, and a dead coordinator is replaced @own-processes', async ({
  classroom,
  context,
}) => {
  const [ada, ben, cleo] = await classroom.open(3)
  const devtools = await context.newCDPSession(cleo.page)
  await devtools.send('Debugger.enable')
  await devtools.send('Debugger.pause')
  await waitForMesh([ada, ben])
  await ada.cohort.chat.send('while you were frozen')
  await devtools.send('Debugger.disable')
  await waitForMesh([ada, ben, cleo], 'direct')
  await expect.poll(() => cleo.cohort.chat.messages()).toHaveLength(1)

  await cleo.cohort.election.setWeight(99)
  await ada.cohort.election.start('bully')
  await expect.poll(() => ada.cohort.election.coordinator()).toBe(cleo.id)
  devtools.send('Page.crash').catch(() => undefined)
  await waitForMesh([ada, ben])
  await expect
    .poll(async () => [ada.id, ben.id].includes((await ada.cohort.election.coordinator())!))
    .toBe(true)
})

test('a socket that only looks open is replaced, and a newer server asks for a reload', async ({
  classroom,
  context,
}) => {
  const page = await context.newPage()
  const sockets: { dead: boolean }[] = []
  let outdated = false
  await page.routeWebSocket(/socket\.io/, (toPage) => {
    const state = { dead: false }
    sockets.push(state)
    const toServer = toPage.connectToServer()
    toPage.onMessage((message) => {
      // Pongs still pass, so that nothing but the probe can find this socket out.
      if (state.dead && message !== '3') return
      toServer.send(outdated ? String(message).replace(/"protocol":\d+/, '"protocol":0') : message)
    })
  })
  await page.goto(classroom.linkFor('Ada'))
  await attach(page)
  sockets[0].dead = outdated = true
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))
  await expect(page.getByRole('alert')).toContainText('different versions')

  outdated = false
  await page.getByRole('button', { name: 'Reload' }).click()
  await expect.poll(() => classroom.server!.stats().tabs).toBe(1)
})

test('a history far larger than one data channel message reaches a latecomer', async ({
  classroom,
}) => {
  const [ada] = await classroom.open(1)
  await ada.page.evaluate(() => {
    for (let index = 0; index < 150; index++) window.cohort!.chat.send('漢'.repeat(2_000))
  })
  await ada.cohort.faults.shape({ lossRate: 1 })
  const ben = await classroom.join()
  await waitForMesh([ada, ben], 'direct')
  await classroom.stopServer()
  await ada.cohort.faults.shape({})
  await expect.poll(async () => (await ben.cohort.chat.messages()).length).toBe(150)
})
