import { attach, expect, test, waitForMesh } from './fixture'
import { say } from './labs/chat.steps'
import { press } from './support/page'

test('a teacher starts a room, and a student joins by its code', async ({ classroom, context }) => {
  const requested = new Set<string>()
  context.on('request', (request) => requested.add(new URL(request.url()).origin))
  const [first, second] = [await context.newPage(), await context.newPage()]
  await first.goto(classroom.url)
  await first.getByRole('button', { name: 'Start a room' }).click()
  await expect(first.getByRole('alert')).toContainText('Enter a name')
  await first.getByLabel('Your name').fill('Ada')
  await first.getByRole('button', { name: 'Start a room' }).click()
  const teacher = await attach(first)
  const code = new URL(first.url()).searchParams.get('room')!
  expect(code).toMatch(/^[a-z]+-[a-z]+-\d\d$/)
  await expect(
    first.getByRole('img', { name: `QR code for ${classroom.url}/?room=${code}` }),
  ).toBeVisible()

  await second.goto(classroom.url)
  const tryJoining = async (name: string, room: string) => {
    await second.getByLabel('Your name').fill(name)
    await second.getByLabel('Room code').fill(room)
    await second.getByRole('button', { name: 'Join the room' }).click()
  }
  for (const [name, room, cause] of [
    ['x'.repeat(33), code, 'at most 32 characters'],
    ['Ben', '', 'Enter the room code'],
    ['Ben', 'no-such-room', 'No room "no-such-room" is open'],
  ]) {
    await tryJoining(name, room)
    await expect(second.getByRole('alert')).toContainText(cause)
  }
  const markup = '<img src=x onerror=alert(1)>'
  await tryJoining(markup, code.toUpperCase().replaceAll('-', ' '))
  const student = await attach(second)
  await waitForMesh([teacher, student], 'direct')

  for (const tab of [teacher, student]) await tab.show('chat')
  await say(student, 'x'.repeat(2_001))
  await expect(second.getByRole('alert')).toContainText('at most 2000 characters')
  await expect(second.getByRole('textbox', { name: 'Message' })).toHaveValue('x'.repeat(2_001))
  await say(student, `<b>${markup}</b>`)
  await expect(first.getByRole('log')).toContainText(`<b>${markup}</b>`)
  await expect(first.locator('img')).toHaveCount(0)
  expect([...requested]).toEqual([classroom.url])

  await second.goBack()
  await second.goBack()
  await expect(second.getByRole('heading', { name: 'Join your class' })).toBeVisible()
  await waitForMesh([teacher])
  await second.goForward()
  await waitForMesh([teacher, await attach(second)])
})

test('reloading, duplicating, twins and closing do what a person expects @own-processes', async ({
  classroom,
  context,
}) => {
  const [before, ben] = await classroom.open(2)
  await ben.cohort.chat.send('before the reload')
  await before.page.reload()
  const ada = await attach(before.page)
  await waitForMesh([ada, ben])
  expect([ada.name, await ben.cohort.room.host()]).toEqual(['Ada', ada.id])
  await expect.poll(async () => (await ben.cohort.room.view()).majority).toBe(true)
  await expect.poll(() => ada.cohort.chat.messages()).toMatchObject([{ text: 'before the reload' }])

  // A duplicated tab starts with a copy of its original's sessionStorage.
  const storage = await ada.page.evaluate(() => ({ ...sessionStorage }))
  const page = await context.newPage()
  await page.addInitScript((copy) => Object.assign(sessionStorage, copy), storage)
  await page.goto(ada.page.url())
  const copy = await attach(page)
  await waitForMesh([ada, ben, copy])
  expect([copy.name, await copy.cohort.room.host()]).toEqual(['Ada (2)', ada.id])

  await ada.page.close()
  await waitForMesh([ben, copy], 'direct')
  await expect.poll(() => copy.cohort.room.host()).toBe(ben.id)

  // With no server, the goodbye has only the data channel. Without it Ben would have no majority.
  await classroom.stopServer()
  await copy.page.close()
  await expect
    .poll(() => ben.cohort.room.view())
    .toMatchObject({ members: [ben.id], majority: true })
})

test("the host's controls work from the page, and only for the host", async ({
  classroom,
  context,
}) => {
  const tabs = await classroom.open(3)
  const [host, ben, cleo] = tabs
  await expect(ben.page.getByRole('region', { name: 'Split the room' })).toHaveCount(0)
  await expect(ben.cohort.faults.partition([[host.id]])).rejects.toThrow('Only the host (Ada)')

  await press(host, 'Crash Ben')
  await expect(ben.page.getByText('Your tab has crashed')).toBeVisible()
  await waitForMesh([host, cleo])
  await press(host, 'Revive Ben')
  await press(host, 'Pause Cleo')
  await expect(cleo.page.getByText('Your tab is paused')).toBeVisible()
  await press(host, 'Revive Cleo')
  await waitForMesh(tabs)

  const shaping = host.page.getByRole('region', { name: 'Shape any link' })
  await shaping.getByLabel('Messages from').selectOption(ben.id)
  await shaping.getByLabel('Loss %').fill('30')
  await shaping.getByRole('button', { name: 'Apply' }).click()
  await expect(ben.page.getByText('To everyone: 30% loss')).toBeVisible()

  await host.page.getByRole('checkbox', { name: 'Cleo' }).check()
  await press(host, 'Split')
  await expect(cleo.page.getByText('Your part of the room has no majority')).toBeVisible()
  const banner = cleo.page.getByRole('status').filter({ hasText: 'lost touch with' })
  await cleo.show('lock')
  await expect(banner).toContainText('Some work in this lab waits')
  await cleo.show('raft')
  await expect(banner).toContainText('goes on by its own rules')
  await expect(banner).not.toContainText('majority')
  for (const tab of tabs) await tab.cohort.chat.send(tab.name)
  await press(host, 'Heal')
  for (const tab of tabs) await expect.poll(() => tab.cohort.chat.messages()).toHaveLength(3)
  await host.show('chat')
  await press(host, 'Reset lab')
  await expect.poll(() => cleo.cohort.chat.messages()).toEqual([])

  await host.show('room')
  await press(host, 'Close the room to newcomers')
  await expect(ben.page.getByText('closed to newcomers')).toBeVisible()
  const late = await context.newPage()
  await late.goto(classroom.linkFor('Dev'))
  await expect(late.getByRole('alert')).toContainText('closed this room')

  host.page.once('dialog', (dialog) => dialog.accept())
  await press(host, 'Remove Cleo')
  await expect(cleo.page.getByRole('heading', { name: 'removed this tab' })).toBeVisible()
  await waitForMesh([host, ben])
  await cleo.page.reload()
  await expect(cleo.page.getByRole('alert')).toContainText('removed this tab')
})

test('a message is drawn as a moving dot', async ({ classroom }) => {
  const [host, student] = await classroom.open(2)
  await host.page.emulateMedia({ reducedMotion: 'no-preference' })
  await expect(host.page.getByRole('navigation').first()).toBeVisible()
  // A dot may be gone before the next frame, so the page watches its elements and not their events.
  await host.page.evaluate(() =>
    new MutationObserver(() => {
      const dot = document.querySelector('circle.message')
      if (dot?.getAnimations().length) document.body.dataset.dot = 'flew'
    }).observe(document.body, { childList: true, subtree: true }),
  )
  await student.cohort.chat.send('hello')
  await expect(host.page.locator('body')).toHaveAttribute('data-dot', 'flew')
})
